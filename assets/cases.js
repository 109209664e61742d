// The cases that this browser keeps, and their list on the Cases tab. Each is the query of its link,
// with the id of its battery. One without a battery is listed under all.
"use strict";

(() => {
  const { batteries, make, nameOf, words, wordsN } = cokesim;
  let kept = { version: 1, cases: [], sliders: true };

  const own = () => kept.cases.filter(({ battery }) => !battery || battery === batteries.shownId());
  const find = (name) => own().find(({ link }) => nameOf(link) === name);
  const most = () => Number(document.getElementById("case-list")?.dataset.most ?? Infinity);
  cokesim.keptCase = (name) => find(name)?.link;

  function renamed(link, name) {
    const query = new URLSearchParams(link);
    query.set("name", name);
    return query.toString();
  }

  function save() {
    const shown = own().filter((each) => each.shown);
    const baseline = shown.find((each) => each.baseline) ?? shown[0];
    for (const each of own()) each.baseline = each === baseline;
    cokesim.setProps("cases", { data: structuredClone(kept) });
  }

  cokesim.forgetCases = (id) => {
    kept.cases = kept.cases.filter(({ battery }) => battery !== id);
    save();
  };

  // Leaves a battery's cases without one, so that they outlive it.
  cokesim.releaseCases = (id) => {
    for (const each of kept.cases.filter(({ battery }) => battery === id)) {
      Object.assign(each, { battery: "", shown: false });
    }
    save();
  };

  function hasRoom() {
    const forBattery = batteries.shownId() ? 1 : 0;
    return own().filter((each) => each.shown).length + forBattery < most();
  }
  const withValues = (link, use) => cokesim.ask("case_values", () => [link], use);

  // Adds a case and returns it. If another case has its name, it gets a number.
  function add(link) {
    const name = nameOf(link);
    if (find(name)?.link === renamed(link, name)) return find(name);
    let free = name;
    for (let number = 2; find(free); number++) free = `${name.slice(0, 72)} (${number})`;
    kept.cases.push({ link: renamed(link, free), battery: batteries.shownId(), shown: hasRoom(), baseline: false });
    return kept.cases.at(-1);
  }

  function keep(given) {
    const link = renamed(given, nameOf(given)); // spelt as this script spells it
    const old = find(nameOf(link));
    const question = words("Replace the case “{name}”? Cancel keeps both.", { name: nameOf(link) });
    if (old && old.link !== link && confirm(question)) old.link = link;
    return add(link);
  }

  function keepAs(name, values) {
    cokesim.ask(
      "case_link",
      () => [{ ...values(), name }],
      (link) => {
        const keptAs = nameOf(keep(link).link);
        cokesim.forms.change("scenario", { ...values(), name: keptAs });
        cokesim.tell(words("“{name}” is kept. The Cases tab compares it, and makes the report.", { name: keptAs }));
        document.getElementById("new-case").value = "";
        save();
      },
    );
  }

  // The result is the sliders or, if an output is wanted, the remedy that gives it.
  function keepResult(name) {
    if (!name) return cokesim.say(words("Give the case a name first."));
    const remedy = cokesim.forms.entries.wanted.coke_t_day && document.querySelector("#what-if-view a.case");
    if (remedy) withValues(remedy.search.slice(1), (values) => keepAs(name, () => values));
    else keepAs(name, () => cokesim.forms.entries.scenario);
  }

  function choice(type, label, ariaLabel, checked, change) {
    const box = make("input", { type, checked, name: type, ariaLabel });
    box.addEventListener("change", () => {
      change(box.checked);
      save();
      render();
    });
    return make("label", {}, box, label);
  }

  function sayFull() {
    const text = wordsN(
      "Up to {n} case stands side by side. Untick one first.",
      "Up to {n} cases stand side by side. Untick one first.",
      most(),
    );
    cokesim.say(text);
  }

  function row(each) {
    const name = nameOf(each.link);
    const box = make("input", { type: "text", value: name, maxLength: 80, ariaLabel: words("Name of {name}", { name }) });
    box.addEventListener("change", () => {
      const wanted = box.value.trim();
      const isTaken = find(wanted) && find(wanted) !== each;
      if (!wanted || isTaken) return cokesim.say(words("Each case needs a name of its own."));
      each.link = renamed(each.link, wanted);
      if (cokesim.forms.entries.scenario.name === name) cokesim.forms.change("scenario", { name: wanted });
      save();
    });
    const show = (wanted) => {
      if (wanted && !each.shown && !hasRoom()) sayFull();
      else each.shown = wanted;
    };
    const pin = () => {
      show(true);
      if (!each.shown) return;
      for (const other of own()) other.baseline = other === each;
      withValues(each.link, (values) => cokesim.setProps("baseline", { data: values }));
    };
    const open = () => withValues(each.link, (values) => cokesim.forms.change("scenario", values));
    const remove = () => {
      if (!confirm(words("Delete the case “{name}”?", { name: nameOf(each.link) }))) return;
      kept.cases = kept.cases.filter((other) => other !== each);
      save();
    };
    const baseline = choice("radio", words("Baseline"), words("Baseline: {name}", { name }), each.baseline, pin);
    baseline.hidden = Boolean(batteries.shownId()); // the battery is the baseline
    const parts = [
      choice("checkbox", words("Compare"), words("Compare: {name}", { name }), each.shown, show),
      baseline,
      make("button", { ariaLabel: words("Open {name}", { name }), onclick: open }, words("Open")),
      make("button", { ariaLabel: words("Delete {name}", { name }), onclick: remove }, words("Delete")),
    ];
    return make("div", { className: "row" }, box, ...parts);
  }

  function slidersRow() {
    const show = (wanted) => (kept.sliders = wanted);
    const label = words("Compare the sliders too");
    return make("div", { className: "row" }, choice("checkbox", label, label, kept.sliders, show));
  }

  function offerKeeping(place) {
    const label = words("Name of the new case");
    const box = make("input", { type: "text", maxLength: 80, id: "new-case", placeholder: label, ariaLabel: label });
    const act = () => keepResult(box.value.trim());
    box.addEventListener("keydown", ({ key }) => key === "Enter" && act());
    place.append(box, make("button", { onclick: act }, words("Keep as a case")));
  }

  function render() {
    const list = document.getElementById("case-list");
    if (!list) return;
    const focused = document.activeElement.ariaLabel;
    list.replaceChildren(...own().map(row), slidersRow());
    if (focused) [...list.querySelectorAll("input, button")].find((each) => each.ariaLabel === focused)?.focus();
  }

  cokesim.adopt("#case-list", render);
  cokesim.adopt("#keeping", offerKeeping);
  cokesim.provide("cases", {
    follow(stored) {
      kept = structuredClone(stored) ?? kept;
      cokesim.setProps("own-cases", { data: structuredClone({ ...kept, cases: own() }) });
      render();
    },
    // Adds the battery and the cases of a file.
    take({ battery, links }) {
      if (battery && !batteries.keep(battery)) return;
      links.forEach(add);
      save();
    },
  });
})();
