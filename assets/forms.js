// Builds the forms that layouts/forms.py describes, and keeps each one's entries. These are always metric:
// assets/_numbers.js converts what is typed and what is shown.
"use strict";

(() => {
  const { inUnit, make, numbers, storage, words } = cokesim;
  const CHOICE_DIGITS = 8; // enough to give back all that was typed
  const entries = {}; // by form, and then by name
  const started = {}; // by form: its defaults, and for how long its entries are kept
  const lastTyped = new Map(); // by form and name: what `numbers.read` made of it, and the unit then shown
  const fieldsOf = (form) => [...document.querySelectorAll(`[data-form="${form}"] .field`)];
  const rulesOf = ({ form, field }) => numbers.rulesOf(field, entries[form], cokesim.unit);

  // As `When` in cokesim/inputs/kinds.py. What is not a number yet leaves the fields that depend on it open.
  function holds(value, { options, above, up_to: upTo }) {
    if (options.length) return options.includes(value);
    if (typeof value !== "number") return true;
    return value > (above ?? -Infinity) && value <= (upTo ?? Infinity);
  }

  function acts({ form, field }) {
    return !field.acts.length || field.acts.some((when) => holds(entries[form][when.name], when));
  }

  // Writes a field's own texts, which may hold quantities.
  function showTexts(element) {
    const { form, field, box } = element;
    element.wordedIn = cokesim.unit;
    element.title = inUnit(field.help);
    element.querySelector("label").replaceChildren(inUnit(field.label), make("i", {}, field.symbol));
    if (element.slider) element.slider.ariaLabel = inUnit(field.label);
    if (field.kind === "choice") field.options.forEach(([, label], i) => (box.options[i].text = inUnit(label)));
    if (form !== "scenario") element.querySelector(".note").textContent = inUnit(field.help);
    element.parentElement.querySelector(":scope > :is(legend, summary)")?.replaceChildren(inUnit(field.groupTitle));
  }

  // Leaves half-typed text alone, as long as there is nothing new to show.
  function showInBox(box, text) {
    if (box.shown === text) return;
    box.value = text;
    box.shown = text;
  }

  // What a box shows for an entry, as { text, choices }: see `numbers.read`.
  function readingOf({ form, field }, entry, rules) {
    const typed = lastTyped.get(`${form}:${field.name}`);
    if (typed?.entry === entry && typed.unit === rules.scale.unit) return typed;
    const text = numbers.write(entry, rules);
    if (typeof entry === "number" || rules.kind !== "number") return { text, choices: [] };
    // It was typed in other units or before a reload, and may still be unclear.
    return { text, choices: numbers.read(entry, { ...rules, scale: rules.scales.c }).choices };
  }

  // Asks which of two meanings was meant. Without choices, takes the question away.
  function ask(element, choices, rules) {
    const texts = choices.map((entry) => numbers.write(entry, rules, CHOICE_DIGITS));
    if (texts.join() === element.asked) return;
    element.asked = texts.join();
    element.querySelector(".question")?.remove();
    if (!texts.length) return;
    const buttons = texts.map((text) => {
      const onclick = () => {
        element.box.value = text;
        element.box.dispatchEvent(new Event("change", { bubbles: true }));
        element.box.focus();
      };
      return make("button", { onclick }, text);
    });
    element.closest("details")?.setAttribute("open", "");
    const question = words("The comma is unclear. Which do you mean?");
    element.append(make("div", { className: "question", role: "alert" }, make("span", {}, question), ...buttons));
  }

  function showSlider({ field, slider }, entry, text, rules) {
    const ends = numbers.sliderOf(cokesim.forms.sliders[field.name] ?? field.slider, rules);
    for (const [name, value] of Object.entries(ends)) if (slider[name] !== String(value)) slider[name] = value;
    if (typeof entry !== "number") return;
    slider.value = numbers.toShown(entry, rules.scale);
    slider.ariaValueText = `${text} ${rules.scale.unit}`;
  }

  function placeholderOf({ form, field }, rules) {
    const inEffect = cokesim.forms.whenEmpty[form]?.[field.name] ?? null;
    if (inEffect !== null) return numbers.write(inEffect, rules);
    return field.needed && form !== "scenario" ? words("needed") : "";
  }

  // Shows a number or a list of numbers, with its unit and its slider. Returns whether it is unclear.
  function showNumbers(element, entry) {
    const rules = rulesOf(element);
    const { text, choices } = readingOf(element, entry, rules);
    showInBox(element.box, text);
    const placeholder = placeholderOf(element, rules);
    if (element.box.placeholder !== placeholder) element.box.placeholder = placeholder;
    const unit = element.querySelector(".unit");
    if (unit.textContent !== rules.scale.unit) {
      Object.assign(unit, { textContent: rules.scale.unit, title: rules.scale.fullUnit });
    }
    if (element.slider) showSlider(element, entry, text, rules);
    ask(element, choices, rules);
    return choices.length > 0;
  }

  // A field without effect is hidden. In the scenario it is greyed instead, and shows the value in effect.
  // One that the server has refused stays open, or it could not be mended.
  function show(element) {
    const { form, field, box, slider, refused } = element;
    if (element.wordedIn !== cokesim.unit) showTexts(element);
    const idle = !acts(element) && !refused;
    let entry = entries[form][field.name] ?? "";
    if (form === "scenario") {
      box.disabled = idle;
      if (slider) slider.disabled = idle;
      if (idle) entry = cokesim.forms.inEffect[field.name] ?? entry;
    } else {
      element.hidden = idle;
    }
    let unclear = false;
    if (field.measure) unclear = showNumbers(element, entry);
    else if (field.kind === "tick") box.checked = entry === "yes";
    else showInBox(box, String(entry));
    const invalid = String(refused || unclear);
    if (box.ariaInvalid !== invalid) box.ariaInvalid = invalid;
  }

  // Marks those of these fields that an error of the server names, and opens the folds that hide them.
  function markRefused(elements, names = []) {
    for (const element of elements) {
      element.refused = names.includes(element.field.name);
      let fold = element.refused && element.closest("details");
      while (fold) {
        fold.open = true;
        fold = fold.parentElement.closest("details");
      }
    }
  }

  // The same for the settings of an analysis, which stand with it on a tab or a page, and for the prices above.
  function markSettings(answer, names) {
    const panel = answer?.closest(".panel, #content");
    const fields = [...(panel?.querySelectorAll(".field") ?? []), ...document.querySelectorAll("#prices .field")];
    const elements = fields.filter(({ form }) => form !== "scenario");
    markRefused(elements, names);
    elements.forEach(show);
  }

  // The storage and the key under which a form's entries are kept.
  function placeOf(form) {
    const key = `form:${form}`;
    const lasting = started[form]?.lasting;
    if (lasting === "battery") return [storage.local, storage.batteryKey(key)];
    return [lasting ? storage.local : storage.session, key];
  }

  // Shows a form's entries and hands them to the callbacks, if it is on the page.
  function publish(form) {
    const elements = fieldsOf(form);
    if (!elements.length) return;
    markRefused(elements, []);
    elements.forEach(show);
    const data = { ...entries[form] };
    for (const { hidden, field } of elements) if (hidden) delete data[field.name];
    cokesim.setProps({ values: form }, { data });
  }

  // Sets some of a form's entries. Changes with the same `gesture`, such as one drag, are undone together.
  function change(form, changes, gesture) {
    entries[form] = { ...entries[form], ...changes };
    if (form === "scenario") {
      fieldsOf(form).forEach(show);
      cokesim.scenarioChanged(gesture);
      return;
    }
    if (Object.keys(changes).length) storage.writeEntries(...placeOf(form), entries[form], changes);
    publish(form);
  }

  function readBox(element) {
    const { form, field, box } = element;
    if (field.kind === "tick") return box.checked ? "yes" : "no";
    if (!field.measure) return box.value.trim();
    const rules = rulesOf(element);
    const reading = numbers.read(box.value, rules);
    lastTyped.set(`${form}:${field.name}`, { ...reading, unit: rules.scale.unit });
    return reading.entry;
  }

  // Boxes for numbers are of type "text", since one of type "number" would not pass on what it cannot read.
  function buildBox(form, { name, kind, options }) {
    let id = `${form}-${name}`;
    if (document.getElementById(id)) id += "-again"; // an input of the scenario may also stand on the page
    if (kind === "choice") return make("select", { id }, ...options.map(([value]) => new Option("", value)));
    return make("input", { id, type: kind === "tick" ? "checkbox" : "text", autocomplete: "off", maxLength: 1000 });
  }

  // A field's element, which `show` then fills.
  function build(form, field) {
    const { name, kind } = field;
    const box = buildBox(form, field);
    const element = make("div", { className: `field ${kind}`, form, field, box, refused: false, asked: "" });
    element.dataset.field = name;
    element.append(make("label", { htmlFor: box.id }), box);
    box.addEventListener("change", () => {
      box.shown = null;
      const changes = { [name]: readBox(element) };
      if (box.closest(`[data-modes~="${name}"]`)) cokesim.switchMode(changes);
      else change(form, changes);
    });
    if (field.measure) element.append(make("span", { className: "unit" }));
    if (field.slider) {
      element.slider = make("input", { type: "range" });
      element.slider.addEventListener("input", () => {
        const metric = numbers.toMetric(Number(element.slider.value), rulesOf(element).scale);
        change(form, { [name]: metric }, name);
      });
      element.append(element.slider);
    }
    element.append(make("span", { className: "note" }));
    return element;
  }

  function buildGroups(form, fields, folded) {
    const groups = new Set(fields.map(({ group }) => group));
    return [...groups].flatMap((group) => {
      const built = fields.filter((field) => field.group === group).map((field) => build(form, field));
      if (!group) return built;
      const [outer, heading] = folded.includes(group) ? ["details", "summary"] : ["fieldset", "legend"];
      return make(outer, { className: "group" }, make(heading, {}), ...built);
    });
  }

  // An entry that the user made earlier must not act from out of sight.
  function openFilledFolds(form) {
    const { usual } = started[form];
    for (const element of fieldsOf(form)) {
      const { name } = element.field;
      if ((entries[form][name] ?? "") !== (usual[name] ?? "")) element.closest("details.group")?.setAttribute("open", "");
    }
  }

  // Takes up what is kept for a form now: another tab has changed it, or another battery is shown.
  function catchUp(form) {
    const kept = storage.readEntries(...placeOf(form), started[form].usual);
    if (JSON.stringify(kept) === JSON.stringify(entries[form])) return;
    entries[form] = kept;
    publish(form);
    openFilledFolds(form);
  }

  const lastingForms = () => Object.keys(started).filter((form) => started[form].lasting);
  storage.on("switched", () => lastingForms().forEach(catchUp));
  storage.on("changed", (key) => lastingForms().forEach((form) => placeOf(form)[1] === key && catchUp(form)));

  // Gives a form the entries that the browser has kept for it.
  function start({ form, defaults, forget, lasting, whenEmpty }) {
    const usual = JSON.parse(defaults);
    started[form] = { usual, lasting };
    entries[form] = forget ? usual : storage.readEntries(...placeOf(form), usual);
    cokesim.forms.whenEmpty[form] ??= JSON.parse(whenEmpty ?? "{}"); // the server may have sent them already
    const differs = Object.keys(usual).some((name) => entries[form][name] !== usual[name]);
    if (differs) publish(form);
    else fieldsOf(form).forEach(show);
    openFilledFolds(form);
  }

  cokesim.adopt("[data-form]", (container) => {
    const { form, defaults, folded } = container.dataset;
    const fields = JSON.parse(container.dataset.fields);
    if (folded) container.append(...buildGroups(form, fields, JSON.parse(folded)));
    else container.append(...fields.map((field) => build(form, field)));
    // The scenario has no defaults here: its entries come with the link, perhaps later.
    if (defaults) start(container.dataset);
    else if (entries[form]) fieldsOf(form).forEach(show);
    else container.querySelectorAll(".field").forEach(showTexts);
  });

  cokesim.forms = {
    entries,
    change,
    markRefused,
    markSettings,
    showAll: () => Object.keys(entries).flatMap(fieldsOf).forEach(show),
    inEffect: {}, // by name, the values of the scenario's inputs that have no effect
    sliders: {}, // by name, metric ranges that take the place of the declared ones
    whenEmpty: {}, // by form and name, the values that are in effect for empty boxes
  };

  cokesim.provide("forms", {
    load(changes) {
      if (changes) change(window.dash_clientside.callback_context.inputs_list[0].id.load, changes, "load");
    },
  });
})();
