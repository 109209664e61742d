// Builds the forms that layouts/forms.py describes, and keeps each one's entries. They are held in °C.
"use strict";

(() => {
  const SCALES = {
    "°C": { k: [1, 273.15, "K"], f: [1.8, 32, "°F"] },
    K: { f: [1.8, 0, "°F"] },
    "K/min": { f: [1.8, 0, "°F/min"] },
  };
  const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})?$/i;
  const THOUSANDS = /^[1-9]\d{0,2},\d{3}$/; // or a decimal comma: the field's limits may tell
  const { make } = cokesim;
  const entries = {};
  const storages = {}; // where each form's entries are kept
  const fieldsOf = (form) => [...document.querySelectorAll(`[data-form="${form}"] .field`)];
  const tidy = (number, digits = 12) => Number(number.toPrecision(digits));
  const eachNumber = (text, convert) =>
    text.replace(/\d*[.,]?\d+(e[+-]?\d+)?/gi, (number) => convert(Number(number.replace(",", "."))));

  // The factor and offset from an entry to what its box shows, and the unit there.
  function scale(form, { unit = "", unit_by: by }) {
    const own = by ? (by[1][entries[form][by[0]]] ?? "") : unit;
    return SCALES[own]?.[cokesim.unit] ?? [1, 0, own];
  }

  // What is not a number stays text, for the server to explain. That is why boxes are not of type "number".
  function read(form, field, box) {
    const [factor, offset] = scale(form, field);
    const text = box.value.trim();
    if (field.kind === "tick") return box.checked ? "yes" : "no";
    if (field.kind === "several" && factor !== 1) return eachNumber(text, (number) => tidy(number / factor));
    if (field.kind !== "number" || !NUMBER.test(text)) return text;
    const [decimal, grouped] = [".", ""].map((mark) => tidy((Number(text.replace(",", mark)) - offset) / factor));
    const fits = (number) => field.low <= number && number <= field.high;
    if (!THOUSANDS.test(text) || !fits(grouped)) return decimal;
    if (!fits(decimal)) return grouped;
    cokesim.tell(`${field.label}: the comma in ${text} is read as a decimal mark. For ${text.replace(",", "")}, leave it out.`);
    return decimal;
  }

  // As `When` in cokesim/inputs.py. What is not a number yet leaves the fields that depend on it open.
  const holds = (value, { options, above, up_to: upTo }) =>
    options.length
      ? options.includes(value)
      : typeof value !== "number" || (value > (above ?? -Infinity) && value <= (upTo ?? Infinity));
  const acts = (form, field) => !field.acts.length || field.acts.some((when) => holds(entries[form][when.name], when));

  // A field without effect is hidden. In the sidebar it is greyed instead, and shows the value in effect.
  function show(form, element) {
    const { field } = element;
    const [factor, offset, unit] = scale(form, field);
    const [box, slider] = element.querySelectorAll("input, select");
    const idle = !acts(form, field) && box.ariaInvalid !== "true";
    if (form === "scenario") for (const control of [box, slider ?? box]) control.disabled = idle;
    else element.hidden = idle;
    const value = (box.disabled ? cokesim.forms.inEffect[field.name] : null) ?? entries[form][field.name] ?? "";
    let text = typeof value === "number" ? String(tidy(value * factor + offset, offset ? 6 : 12)) : value;
    if (field.kind === "several") text = eachNumber(text, (number) => tidy(number * factor, 9));
    if (field.kind === "tick") box.checked = value === "yes";
    else if (box.shown !== text) box.value = box.shown = text; // leaves half-typed text alone
    element.querySelector(".unit")?.replaceChildren(unit);
    if (slider && typeof value === "number") Object.assign(slider, { value, ariaValueText: `${text} ${unit}` });
  }

  // Changes with the same `gesture`, such as one drag, are undone together.
  function change(form, changes, gesture) {
    entries[form] = { ...entries[form], ...changes };
    for (const element of fieldsOf(form)) show(form, element);
    if (form === "scenario") return cokesim.scenarioChanged(gesture);
    storages[form].setItem(`form:${form}`, JSON.stringify(entries[form]));
    const data = { ...entries[form] };
    for (const { hidden, field } of fieldsOf(form)) if (hidden) delete data[field.name];
    cokesim.setProps({ values: form }, { data });
  }

  function build(form, field) {
    const { name, kind } = field;
    const id = `${form}-${name}${document.getElementById(`${form}-${name}`) ? "-again" : ""}`;
    const box =
      kind === "choice"
        ? make("select", { id }, ...field.options.map(([value, label]) => new Option(label, value)))
        : make("input", { id, type: kind === "tick" ? "checkbox" : "text", autocomplete: "off", maxLength: 1000 });
    box.addEventListener("change", () => {
      box.shown = null;
      const changes = { [name]: read(form, field, box) };
      if (box.closest(`[data-modes~="${name}"]`)) cokesim.switchMode(changes);
      else change(form, changes);
    });
    if (field.optional === false && form !== "scenario") box.placeholder = "needed";
    const label = make("label", { htmlFor: id }, field.label, make("i", {}, field.symbol));
    const element = make("div", { className: `field ${kind}`, title: field.help, field }, label, box);
    element.dataset.field = name;
    if ("unit" in field) element.append(make("span", { className: "unit" }));
    if (field.slider) {
      const [min, max, step] = field.slider;
      const slider = make("input", { type: "range", min, max, step, ariaLabel: field.label });
      slider.addEventListener("input", () => change(form, { [name]: Number(slider.value) }, name));
      element.append(slider);
    }
    element.append(make("span", { className: "note" }, form === "scenario" ? "" : field.help));
    return element;
  }

  function grouped(form, fields, folded) {
    return [...new Set(fields.map(({ group }) => group))].flatMap((group) => {
      const built = fields.filter((field) => field.group === group).map((field) => build(form, field));
      const [outer, heading] = folded.includes(group) ? ["details", "summary"] : ["fieldset", "legend"];
      return group ? make(outer, { className: "group" }, make(heading, {}, group), ...built) : built;
    });
  }

  cokesim.adopt("[data-form]", (container) => {
    const { form, defaults, folded, forget, lasting } = container.dataset;
    const fields = JSON.parse(container.dataset.fields);
    container.append(...(folded ? grouped(form, fields, JSON.parse(folded)) : fields.map((each) => build(form, each))));
    if (!defaults) return entries[form] && cokesim.forms.showAll();
    storages[form] = lasting ? localStorage : sessionStorage;
    const kept = JSON.parse((!forget && storages[form].getItem(`form:${form}`)) || "{}");
    const start = Object.entries(JSON.parse(defaults));
    entries[form] = Object.fromEntries(start.map(([name, value]) => [name, kept[name] ?? value]));
    if (start.some(([name, value]) => entries[form][name] !== value)) change(form, {});
    else for (const element of fieldsOf(form)) show(form, element);
  });

  cokesim.forms = {
    entries,
    change,
    inEffect: {}, // by name, for the inputs of the scenario that are not read
    showAll: () => Object.keys(entries).forEach((form) => fieldsOf(form).forEach((element) => show(form, element))),
  };

  cokesim.provide("forms", {
    load(changes) {
      if (changes) change(window.dash_clientside.callback_context.inputs_list[0].id.load, changes, "load");
    },
  });
})();
