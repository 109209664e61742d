// The factors follow from 1 in = 25.4 mm, 1 short ton = 0.90718474 t, and °F = 1.8 × °C + 32.
import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

const { read, rulesOf, significant, sliderOf, write } = cokesim.numbers;
const scale = (unit, factor = 1, offset = 0) => ({ unit, factor, offset });
const TEMPERATURE = { c: scale("°C"), k: scale("K", 1, 273.15), us: scale("°F", 1.8, 32) };
const field = (kind, low, high, scales, more) => ({ kind, measure: { low, high, scales }, ...more });
const FIELDS = {
  preheat: field("number", 0, 280, TEMPERATURE),
  flue: field("number", 800, 1600, TEMPERATURE),
  width: field("number", 75, 400, { c: scale("mm"), us: scale("in", 1 / 25.4) }),
  length: field("number", 0.3, 25, { c: scale("m"), us: scale("ft", 1 / 0.3048) }),
  price: field("number", 0, 1e9, { c: scale("/t dry"), us: scale("/short ton dry", 0.90718474) }),
  samples: field("number", 1, 2500, { c: scale("") }, { whole: true }),
  rates: field("several", 0.001, 6000, { c: scale("K/min"), us: scale("°F/min", 1.8) }, { most: 5 }),
  programme: field("points", 20, 1600, TEMPERATURE),
};
const box = (name, unit = "c") => rulesOf(FIELDS[name], {}, unit);
const clear = (entry, text) => ({ entry, text, choices: [] });

test("a number becomes metric, and its box keeps what was typed", () => {
  assert.deepEqual(read(" 536 ", box("preheat", "us")), clear(280, "536"));
  assert.deepEqual(read("273.15", box("preheat", "k")), clear(0, "273.15"));
  assert.deepEqual(read("8,50", box("width", "us")), clear(215.9, "8,50"));
  assert.deepEqual(read("−4e1", box("preheat", "us")), clear(-40, "−4e1"));
  assert.equal(read("3.400796491234567", box("preheat")).entry, 3.400796491234567);
});

test("full-width digits and signs are read, in the units shown", () => {
  assert.deepEqual(read("１２．５", box("width")), clear(12.5, "12.5"));
  assert.deepEqual(read("9。5", box("width", "us")), clear(241.3, "9.5"));
  assert.deepEqual(read("１００℃", box("preheat", "us")), clear(100, "212"));
  assert.equal(read("０：９００；６：１１００", box("programme")).entry, "0:900; 6:1100");
});

test("with a decimal comma, a comma is never unclear, and boxes show one", () => {
  cokesim.language.decimalMark = ",";
  assert.deepEqual(read("1,330", box("price")), clear(1.33, "1,330"));
  assert.equal(read("1 330,5", box("price")).entry, 1330.5);
  assert.equal(read("2,5", box("rates")).entry, "2.5");
  assert.equal(write("0:900; 6:1100.5", box("programme")), "0:900; 6:1100,5");
  cokesim.language.decimalMark = ".";
});

test("what is no number stays text, for the server to explain", () => {
  for (const text of ["", "wet", "1 330", "1,2,3", "1e999", "18 lb", "0x10"]) {
    assert.deepEqual(read(text, box("width", "us")), clear(text, text));
  }
});

test("a typed unit counts, and the box shows the number in its own", () => {
  assert.deepEqual(read("9 in", box("width")), clear(228.6, "228.6"));
  assert.deepEqual(read("254mm", box("width", "us")), clear(254, "10"));
  assert.deepEqual(read("2,372 F", box("flue")), clear(1300, "1300"));
  assert.equal(read("90.718474 /short ton", box("price")).entry, 100);
});

test("where the limits tell what a comma means, the box shows it", () => {
  assert.deepEqual(read("2,372", box("flue", "us")), clear(1300, "2372"));
  assert.deepEqual(read("8,125", box("width", "us")), clear(206.375, "8.125"));
  assert.deepEqual(read("1,024", box("samples")), clear(1024, "1024"));
  assert.deepEqual(read("1,330.5", box("price")), clear(1330.5, "1330.5"));
  assert.deepEqual(read("1,330,000", box("price")), clear(1330000, "1330000"));
});

test("where they do not, nothing is guessed", () => {
  assert.deepEqual(read("1,330", box("price")), { entry: "1,330", text: "1,330", choices: [1330, 1.33] });
  const { entry, text, choices } = read("1,330", box("price", "us"));
  assert.deepEqual([entry, text], ["1,330 /short ton dry", "1,330"]);
  assert.deepEqual(
    choices.map((choice) => write(choice, box("price", "us"))),
    ["1330", "1.33"],
  );
  assert.deepEqual(read(entry, box("price")).choices, choices);
});

test("a number that fits neither way keeps its unit, so that the server cannot take it for metric", () => {
  assert.deepEqual(read("1,300", box("flue", "us")), clear("1,300 °F", "1,300"));
});

test("a box shows five digits, but all that stand before the point", () => {
  const shown = [3.400796491, 0.000123456, 20, 73500.4, 123456789, -0].map((number) => significant(number));
  assert.deepEqual(shown, ["3.4008", "0.00012346", "20", "73500", "123456789", "0"]);
  assert.equal(write(225, box("width", "us")), "8.8583");
  assert.equal(write("wet", box("width", "us")), "wet");
});

test("lists are converted number by number, and the positions of points stay", () => {
  assert.deepEqual(read("9 1,8; 18", box("rates", "us")), clear("5; 1; 10", "9; 1.8; 18"));
  assert.equal(write("3; 30", box("rates", "us")), "5.4; 54");
  assert.deepEqual(read("0:1652; 6,5=2,012", box("programme", "us")), clear("0:900; 6.5:1100", "0:1652; 6.5:2012"));
  assert.equal(write("0:900; 6.5:1100", box("programme", "k")), "0:1173.2; 6.5:1373.2");
  assert.deepEqual(read("", box("programme", "us")), clear("", ""));
});

test("a list that is unclear or out of range goes to the server as typed, with its unit", () => {
  const unclear = { entry: "1,330; 5 K/min", text: "1,330; 5", choices: ["1330; 5", "1.33; 5"] };
  assert.deepEqual(read("1,330; 5", box("rates")), unclear);
  assert.equal(read("20000", box("rates", "us")).entry, "20000 °F/min");
  assert.equal(read("1 2 3 4 5 6", box("rates", "us")).entry, "1 2 3 4 5 6 °F/min");
  assert.equal(read("2,5", box("rates", "us")).entry, "2,5");
});

test("a choice may decide a box's unit and limits", () => {
  const measures = { flue: FIELDS.flue.measure, width: FIELDS.width.measure };
  const end = field("number", -1e6, 1e6, { c: scale("") }, { measureBy: { choice: "first", measures } });
  assert.equal(read("2,372", rulesOf(end, { first: "flue" }, "us")).entry, 1300);
  assert.equal(read("10", rulesOf(end, { first: "width" }, "us")).entry, 254);
  assert.equal(read("10", rulesOf(end, { first: "fuel" }, "us")).entry, 10);
});

test("a slider has round steps and round ends in the unit shown", () => {
  assert.deepEqual(sliderOf([150, 325, 2.5], box("width")), { min: 150, max: 325, step: 2.5 });
  assert.deepEqual(sliderOf([150, 325, 2.5], box("width", "us")), { min: 6, max: 12.5, step: 0.1 });
  assert.deepEqual(sliderOf([0, 250, 1], box("preheat", "us")), { min: 40, max: 480, step: 2 });
  assert.deepEqual(sliderOf([-50, 999, 1], box("preheat", "k")), { min: 275, max: 550, step: 1 });
});

test("feet and inches are read as drawings give them", () => {
  for (const text of ["49 ft 6 in", `49'-6"`, `49' 6"`]) {
    assert.deepEqual(read(text, box("length", "us")), clear(15.0876, "49.5"));
  }
});
