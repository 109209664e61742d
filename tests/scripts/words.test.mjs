import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

test("a field is put in as it is, and never read as a template", () => {
  const sentence = cokesim.words("{name} is case {number}.", { name: "{number} $&", number: 0 });
  assert.equal(sentence, "{number} $& is case 0.");
});

test("a count chooses the template", () => {
  const late = (n) => cokesim.wordsN("{n} oven is late.", "{n} ovens are late.", n);
  assert.deepEqual([0, 1, 2].map(late), ["0 ovens are late.", "1 oven is late.", "2 ovens are late."]);
});

test("what is not sent for a unit is the metric one", () => {
  const texts = { c: "450 mm", us: "" };
  assert.equal(cokesim.inUnit(texts, "kcal"), "450 mm");
  assert.equal(cokesim.inUnit(texts, "us"), "");
});
