// The cases that this browser keeps, and their list on the Cases page. Each is the query of its link.
"use strict";

(() => {
  const { make } = cokesim;
  let kept = { version: 1, cases: [], sliders: true };

  const nameOf = (link) => new URLSearchParams(link).get("name");
  const find = (name) => kept.cases.find(({ link }) => nameOf(link) === name);
  const most = () => Number(document.getElementById("case-list")?.dataset.most ?? Infinity);
  cokesim.keptCase = (name) => find(name)?.link;

  function renamed(link, name) {
    const query = new URLSearchParams(link);
    query.set("name", name);
    return query.toString();
  }

  function save() {
    const shown = kept.cases.filter((each) => each.shown);
    const baseline = shown.find((each) => each.baseline) ?? shown[0];
    for (const each of kept.cases) each.baseline = each === baseline;
    cokesim.setProps("cases", { data: structuredClone(kept) });
  }

  const hasRoom = () => kept.cases.filter((each) => each.shown).length < most();
  const withValues = (link, use) => cokesim.ask("case_values", () => [link], use);

  // A case whose name is taken gets a number, unless it is that very case.
  function add(link) {
    const name = nameOf(link);
    if (find(name)?.link === renamed(link, name)) return find(name);
    let free = name;
    for (let number = 2; find(free); number++) free = `${name.slice(0, 72)} (${number})`;
    kept.cases.push({ link: renamed(link, free), shown: hasRoom(), baseline: false });
    return kept.cases.at(-1);
  }

  function keep(given) {
    const link = renamed(given, nameOf(given)); // spelt as this script spells it
    const old = find(nameOf(link));
    if (old && old.link !== link && confirm(`Replace the case “${nameOf(link)}”? Cancel keeps both.`)) old.link = link;
    return add(link);
  }

  function keepSliders(name) {
    if (!name) return cokesim.say("Give the case a name first.");
    const entries = () => [{ ...cokesim.forms.entries.scenario, name }];
    cokesim.ask("case_link", entries, (link) => {
      cokesim.forms.change("scenario", { name: nameOf(keep(link).link) });
      document.getElementById("new-case").value = "";
      save();
    });
  }

  function button(label, name, onclick) {
    return make("button", { ariaLabel: `${label} ${name}`, onclick }, label);
  }

  function choice(type, label, name, checked, change) {
    const box = make("input", { type, checked, name: type, ariaLabel: `${label}: ${name}` });
    box.addEventListener("change", () => {
      change(box.checked);
      save();
      render();
    });
    return make("label", {}, box, label);
  }

  function row(each) {
    const name = nameOf(each.link);
    const box = make("input", { type: "text", value: name, maxLength: 80, ariaLabel: `Name of ${name}` });
    box.addEventListener("change", () => {
      const wanted = box.value.trim();
      if (!wanted || (find(wanted) ?? each) !== each) return cokesim.say("Each case needs a name of its own.");
      each.link = renamed(each.link, wanted);
      if (cokesim.forms.entries.scenario.name === name) cokesim.forms.change("scenario", { name: wanted });
      save();
    });
    const show = (wanted) => {
      if (wanted && !each.shown && !hasRoom()) cokesim.say(`Up to ${most()} cases stand side by side. Untick one first.`);
      else each.shown = wanted;
    };
    const pin = () => {
      show(true);
      if (!each.shown) return;
      for (const other of kept.cases) other.baseline = other === each;
      withValues(each.link, (values) => cokesim.setProps("baseline", { data: values }));
    };
    const open = () => withValues(each.link, (values) => cokesim.forms.change("scenario", values));
    const remove = () => {
      if (!confirm(`Delete the case “${nameOf(each.link)}”?`)) return;
      kept.cases = kept.cases.filter((other) => other !== each);
      save();
    };
    const parts = [
      choice("checkbox", "Compare", name, each.shown, show),
      choice("radio", "Baseline", name, each.baseline, pin),
      button("Open", name, open),
      button("Delete", name, remove),
    ];
    return make("div", { className: "row" }, box, ...parts);
  }

  function slidersRow() {
    const box = make("input", { type: "text", maxLength: 80, placeholder: "A name for the sliders", id: "new-case" });
    const act = () => keepSliders(box.value.trim());
    box.ariaLabel = "Name of the new case";
    box.value = document.getElementById("new-case")?.value ?? "";
    box.addEventListener("keydown", ({ key }) => key === "Enter" && act());
    const compare = choice("checkbox", "Compare", "the sliders", kept.sliders, (wanted) => (kept.sliders = wanted));
    return make("div", { className: "row" }, box, compare, make("button", { onclick: act }, "Keep as a case"));
  }

  function render() {
    const list = document.getElementById("case-list");
    const focused = document.activeElement.ariaLabel;
    list?.replaceChildren(...kept.cases.map(row), slidersRow());
    [...(list?.querySelectorAll("input, button") ?? [])].find((each) => focused && each.ariaLabel === focused)?.focus();
  }

  cokesim.adopt("#case-list", render);
  cokesim.provide("cases", {
    follow(stored) {
      kept = structuredClone(stored) ?? kept;
      render();
    },
    // From a file; or with `first`, a battery that was just set up.
    take({ links, first }) {
      const added = links.map((link) => (first ? keep(link) : add(link)));
      if (first) {
        kept.cases = [added[0], ...kept.cases.filter((each) => each !== added[0])];
        for (const each of kept.cases) each.baseline = each.shown = each === added[0];
      }
      save();
    },
  });
})();
