// From what is typed in a box to an entry, and back. An entry is metric, and a box shows the units of the menu.
//
// What cannot be read stays text, for the server to explain. The server takes a bare number for metric, so all that
// it reads as a number must be read here too: see cokesim/inputs/typed.py, and tests/dashboard/test_boxes.py.
"use strict";

(() => {
  const SHOWN_DIGITS = 5;
  const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
  const GROUPED = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/; // with commas between thousands
  const WITH_UNIT = /^([-+−\d.,]+)\s*([^-+\d.,\s].*)$/;
  const FEET_AND_INCHES = /^(\d+) ?(?:ft|')[ -]*(\d+(?:\.\d+)?) ?(?:in|")$/;
  // Each round step of a slider, from 1 to 10, and the multiples at which such a slider ends.
  const ROUND_STEPS = [
    { step: 1, ends: 5 },
    { step: 2, ends: 10 },
    { step: 2.5, ends: 5 },
    { step: 5, ends: 10 },
    { step: 10, ends: 50 },
  ];

  // Without the noise of floating point: 536 °F is 280 °C and not a hair more.
  const tidy = (number) => Number(number.toPrecision(12));
  // Where the language has a decimal comma, a comma is never anything else.
  const hasDecimalComma = () => cokesim.language.decimalMark === ",";
  const isGrouped = (text) => !hasDecimalComma() && GROUPED.test(text);
  const converts = ({ factor, offset }) => factor !== 1 || offset !== 0;
  const toMetric = (shown, scale) => (converts(scale) ? tidy((shown - scale.offset) / scale.factor) : shown);
  const toShown = (metric, scale) => metric * scale.factor + scale.offset;

  // A number as text, to so many significant digits. Digits before the point are never given up.
  function significant(number, digits = SHOWN_DIGITS) {
    if (Math.abs(number) >= 10 ** digits) return String(Math.round(number));
    return String(Number(number.toPrecision(digits)));
  }

  // The rules of a field's box: its kind, its metric limits, the `scale` that it shows, and all `scales` that it knows.
  // `field` is from layouts/forms.py. The form's `entries` count where a choice decides the unit.
  function rulesOf(field, entries, unit) {
    const { kind, whole, most, measureBy } = field;
    const { scales, low, high } = measureBy?.measures[entries[measureBy.choice]] ?? field.measure;
    return { kind, whole, most, low, high, scales, scale: cokesim.inUnit(scales, unit) };
  }

  function fits(metric, { low, high, whole }) {
    return low <= metric && metric <= high && (!whole || Number.isInteger(metric));
  }

  // The number that a text spells with a decimal point or comma, or else NaN.
  function decimal(text) {
    const plain = text.trim().replace("−", "-");
    return NUMBER.test(plain) ? Number(plain.replace(",", ".")) : NaN;
  }

  // Each metric number that a text may mean. "1,330" has two, of which the limits often leave one.
  function meanings(text, scale, rules) {
    const shown = [decimal(text)];
    if (isGrouped(text.trim())) shown.unshift(Number(text.replaceAll(",", "")));
    const all = shown.map((number) => toMetric(number, scale)).filter(Number.isFinite);
    return all.length > 1 ? all.filter((metric) => fits(metric, rules)) : all;
  }

  // The scale whose unit was typed after a number. "F", "lb/ft3" and "short ton" are understood as well.
  function namedScale(typed, scales) {
    const spelling = (unit) =>
      unit.toLowerCase().replace(/[° ]/g, "").replaceAll("²", "2").replaceAll("³", "3").replace("tons", "ton");
    const namesIt = (scale, name) => {
      const basis = spelling(scales.c[name].split(" ").slice(1).join("")); // such as "wet", which may be left out
      return [spelling(typed), spelling(typed) + basis].includes(spelling(scale[name]));
    };
    return Object.values(scales).find((scale) => ["unit", "english"].some((name) => scale[name] && namesIt(scale, name)));
  }

  function readNumber(text, rules) {
    const inFeet = text.replace(FEET_AND_INCHES, (_, feet, inches) => `${Number(feet) + inches / 12} ft`);
    const [, number, unit] = inFeet.match(WITH_UNIT) ?? [];
    const named = unit && namedScale(unit, rules.scales);
    const found = named ? meanings(number, named, rules) : meanings(text, rules.scale, rules);
    if (found.length === 1) {
      const needsShowing = Boolean(named) || isGrouped(text);
      return { entry: found[0], text: needsShowing ? write(found[0], rules, 8) : text, choices: [] };
    }
    // Without its unit, the server would hold such a number against the metric limits, and might accept it.
    const needsUnit = isGrouped(text) && converts(rules.scale);
    return { entry: needsUnit ? `${text} ${rules.scale.unit}` : text, text, choices: found };
  }

  // The items of "3; 30" or of "0:900; 6:1100", split as the server splits them. Null if it is no such list.
  function itemsOf(text, kind) {
    if (kind === "several") {
      if (/^\d+(,\d+)+$/.test(text) && !hasDecimalComma()) return null; // two numbers, or one with a decimal comma?
      const parts = text.split(/,?\s+|;/).filter((part) => part);
      return parts.map((value) => ({ prefix: "", value }));
    }
    const parts = text.split(/;|,\s|,(?=[A-Za-z])/).filter((part) => part.trim());
    const pairs = parts.map((part) => part.split(/[:=]/));
    if (pairs.some((pair) => pair.length !== 2 || Number.isNaN(decimal(pair[0])))) return null;
    return pairs.map(([position, value]) => ({ prefix: `${decimal(position)}:`, value }));
  }

  const listed = (items, values) => items.map(({ prefix }, i) => prefix + values[i]).join("; ");

  function readList(text, rules) {
    const items = itemsOf(text, rules.kind);
    if (!items) return { entry: text, text, choices: [] };
    const found = items.map(({ value }) => meanings(value, rules.scale, rules));
    const [larger, smaller] = [found.map((each) => each[0]), found.map((each) => each.at(-1))];
    // A list that ends in a unit is one that the server refuses, and quotes as it was typed.
    const refused = { entry: `${text} ${rules.scale.unit}`, text, choices: [] };
    if (found.some((each) => !each.length)) return refused;
    if (found.some((each) => each.length > 1)) {
      return { ...refused, choices: [listed(items, larger), listed(items, smaller)] };
    }
    const allowed = larger.every((metric) => fits(metric, rules)) && new Set(larger).size <= rules.most;
    if (rules.kind === "several" && converts(rules.scale) && !allowed) return refused;
    const entry = listed(items, larger);
    return { entry, text: text.includes(",") ? write(entry, rules, 8) : text, choices: [] };
  }

  // A Chinese or Japanese keyboard types full-width digits and signs, and 。 for the point.
  function plainSigns(text) {
    return text.replace(/[！-～℃℉]/g, (sign) => sign.normalize("NFKC")).replaceAll("。", ".");
  }

  // What was typed, as { entry, text, choices }. `text` is for the box: as typed, or else as it was understood.
  // Where it may mean two things, `choices` holds both, and the entry is one that the server refuses.
  function read(typed, rules) {
    let text = plainSigns(typed).trim();
    if (rules.kind === "number" && hasDecimalComma()) text = text.replace(/(?<=\d)\s(?=\d{3}\b)/g, ""); // 1 330
    return rules.kind === "number" ? readNumber(text, rules) : readList(text, rules);
  }

  // An entry as its box shows it.
  function write(entry, rules, digits = SHOWN_DIGITS) {
    const inBox = (metric) => cokesim.inLanguage(significant(tidy(toShown(metric, rules.scale)), digits));
    if (typeof entry === "number") return inBox(entry);
    const items = rules.kind === "number" ? null : itemsOf(entry, rules.kind);
    const numbers = items?.map(({ value }) => decimal(value));
    return numbers?.every(Number.isFinite) ? listed(items, numbers.map(inBox)) : entry;
  }

  // A slider in the unit shown: the round step nearest to the metric one, and round ends within the metric ones.
  function sliderOf([from, to, metricStep], { low, high, scale }) {
    const exact = metricStep * scale.factor;
    const size = 10 ** Math.floor(Math.log10(exact));
    const distance = ({ step }) => Math.abs(Math.log((step * size) / exact));
    const [nearest] = [...ROUND_STEPS].sort((a, b) => distance(a) - distance(b));
    const grid = nearest.ends * size;
    const inGrids = (metric) => tidy(toShown(metric, scale) / grid);
    return {
      min: tidy(Math.ceil(inGrids(Math.max(from, low))) * grid),
      max: tidy(Math.floor(inGrids(Math.min(to, high))) * grid),
      step: tidy(nearest.step * size),
    };
  }

  cokesim.numbers = { read, rulesOf, significant, sliderOf, toMetric, toShown, write };
})();
