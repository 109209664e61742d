// Does for tests/dashboard/test_boxes.py what the page does with its boxes. Reads a list of requests as JSON from the
// standard input, and writes a list of answers.
import { readFileSync } from "node:fs";
import { cokesim } from "./load.mjs";

const { numbers } = cokesim;

function answer({ field, unit, entries = {}, typed, slider }) {
  const rules = numbers.rulesOf(field, entries, unit);
  if (!slider) return numbers.read(typed, rules);
  const ends = numbers.sliderOf(slider, rules);
  return { ...ends, metricEnds: [ends.min, ends.max].map((shown) => numbers.toMetric(shown, rules.scale)) };
}

console.log(JSON.stringify(JSON.parse(readFileSync(0, "utf8")).map(answer)));
