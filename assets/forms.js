// Builds the forms that layouts/forms.py describes, and keeps each one's entries. They are held in °C.
"use strict";

(() => {
  const SCALES = {
    "°C": { k: [1, 273.15, "K"], f: [1.8, 32, "°F"] },
    K: { f: [1.8, 0, "°F"] },
    "K/min": { f: [1.8, 0, "°F/min"] },
  };
  const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d{1,2})?$/i;
  const tidy = (number) => Number(number.toPrecision(12));
  const scale = ({ listUnit, unit = listUnit }) => SCALES[unit]?.[cokesim.unit] ?? [1, 0, unit];
  const eachNumber = (text, convert) =>
    text.replace(/\d*[.,]?\d+(e[+-]?\d+)?/gi, (number) => tidy(convert(Number(number.replace(",", ".")))));
  const { make } = cokesim;

  const entries = {};
  const fieldsOf = (form) => document.querySelectorAll(`[data-form="${form}"] .field`);

  // What is not a number stays text, for the server to explain. That is why boxes are not of type "number".
  function parse(text, field) {
    const [factor, offset] = scale(field);
    if (field.listUnit && factor !== 1) return eachNumber(text, (number) => number / factor);
    const isNumber = "unit" in field && NUMBER.test(text.trim());
    return isNumber ? tidy((Number(text.replace(",", ".")) - offset) / factor) : text.trim();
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
    const [factor, offset, unit] = scale(field);
    const [box, slider] = element.querySelectorAll("input, select");
    const idle = !acts(form, field) && box.ariaInvalid !== "true";
    if (form === "scenario") for (const control of [box, slider ?? box]) control.disabled = idle;
    else element.hidden = idle;
    const value = (idle && form === "scenario" ? cokesim.forms.inEffect[field.name] : null) ?? entries[form][field.name];
    let text =
      typeof value === "number"
        ? String(offset ? Number((value * factor + offset).toPrecision(6)) : tidy(value * factor))
        : (value ?? "");
    if (field.listUnit) text = eachNumber(text, (number) => Number((number * factor).toPrecision(9)));
    if (box.shown !== text) box.value = box.shown = text; // leaves half-typed text alone
    if (unit !== undefined) element.querySelector(".unit").textContent = unit;
    if (slider && typeof value === "number") {
      slider.value = value;
      slider.setAttribute("aria-valuetext", `${text} ${unit}`);
    }
  }

  // Changes with the same `gesture`, such as one drag, are undone together.
  function change(form, changes, gesture) {
    entries[form] = { ...entries[form], ...changes };
    for (const element of fieldsOf(form)) show(form, element);
    if (form === "scenario") return cokesim.scenarioChanged(gesture);
    sessionStorage.setItem(`form:${form}`, JSON.stringify(entries[form]));
    const hidden = [...fieldsOf(form)].filter((element) => element.hidden).map(({ field }) => field.name);
    const acting = Object.entries(entries[form]).filter(([name]) => !hidden.includes(name));
    cokesim.setProps({ values: form }, { data: Object.fromEntries(acting) });
  }

  function build(form, field) {
    const id = `${form}-${field.name}`;
    const box = field.options
      ? make("select", { id }, ...field.options.map(([value, label]) => new Option(label, value)))
      : make("input", { id, type: "text", autocomplete: "off", maxLength: 1000 });
    box.addEventListener("change", () => {
      box.shown = null;
      const changes = { [field.name]: parse(box.value, field) };
      if (box.closest(`[data-modes~="${field.name}"]`)) cokesim.switchMode(changes);
      else change(form, changes);
    });
    const label = make("label", { htmlFor: id }, field.label, make("i", {}, field.symbol));
    const element = make(
      "div",
      { className: "unit" in field ? "field number" : "field", title: field.help, field },
      label,
      box,
    );
    element.dataset.field = field.name;
    if (field.listUnit) label.append(" ", make("span", { className: "unit" }));
    if ("unit" in field) element.append(make("span", { className: "unit" }));
    if (field.slider) {
      const [min, max, step] = field.slider;
      const slider = make("input", { type: "range", min, max, step, ariaLabel: field.label });
      slider.addEventListener("input", () => change(form, { [field.name]: Number(slider.value) }, field.name));
      element.append(slider);
    }
    if (form === "scenario") element.append(make("span", { className: "note" }));
    return element;
  }

  cokesim.adopt("[data-form]", (container) => {
    const { form, fields, defaults, forget } = container.dataset;
    container.append(...JSON.parse(fields).map((field) => build(form, field)));
    if (!defaults) return entries[form] && change(form, {});
    const kept = JSON.parse((!forget && sessionStorage.getItem(`form:${form}`)) || "{}");
    entries[form] = Object.fromEntries(
      Object.entries(JSON.parse(defaults)).map(([name, value]) => [name, kept[name] ?? value]),
    );
    if (JSON.stringify(entries[form]) === JSON.stringify(JSON.parse(defaults)))
      fieldsOf(form).forEach((element) => show(form, element));
    else change(form, {});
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
