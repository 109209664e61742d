// The cases that this browser keeps, and their list on the Cases page. Each is the query of its link.
"use strict";

(() => {
  const { make, words, wordsN } = cokesim;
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

  // Adds a case and returns it. If another case has its name, it gets a number.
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
    const question = words("Replace the case “{name}”? Cancel keeps both.", { name: nameOf(link) });
    if (old && old.link !== link && confirm(question)) old.link = link;
    return add(link);
  }

  function keepSliders(name) {
    if (!name) return cokesim.say(words("Give the case a name first."));
    const entries = () => [{ ...cokesim.forms.entries.scenario, name }];
    cokesim.ask("case_link", entries, (link) => {
      cokesim.forms.change("scenario", { name: nameOf(keep(link).link) });
      document.getElementById("new-case").value = "";
      save();
    });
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
      for (const other of kept.cases) other.baseline = other === each;
      withValues(each.link, (values) => cokesim.setProps("baseline", { data: values }));
    };
    const open = () => withValues(each.link, (values) => cokesim.forms.change("scenario", values));
    const remove = () => {
      if (!confirm(words("Delete the case “{name}”?", { name: nameOf(each.link) }))) return;
      kept.cases = kept.cases.filter((other) => other !== each);
      save();
    };
    const parts = [
      choice("checkbox", words("Compare"), words("Compare: {name}", { name }), each.shown, show),
      choice("radio", words("Baseline"), words("Baseline: {name}", { name }), each.baseline, pin),
      make("button", { ariaLabel: words("Open {name}", { name }), onclick: open }, words("Open")),
      make("button", { ariaLabel: words("Delete {name}", { name }), onclick: remove }, words("Delete")),
    ];
    return make("div", { className: "row" }, box, ...parts);
  }

  function slidersRow() {
    const box = make("input", { type: "text", maxLength: 80, id: "new-case" });
    const act = () => keepSliders(box.value.trim());
    box.placeholder = words("A name for the sliders");
    box.ariaLabel = words("Name of the new case");
    box.value = document.getElementById("new-case")?.value ?? "";
    box.addEventListener("keydown", ({ key }) => key === "Enter" && act());
    const show = (wanted) => (kept.sliders = wanted);
    const compare = choice("checkbox", words("Compare"), words("Compare: the sliders"), kept.sliders, show);
    return make("div", { className: "row" }, box, compare, make("button", { onclick: act }, words("Keep as a case")));
  }

  function render() {
    const list = document.getElementById("case-list");
    if (!list) return;
    const focused = document.activeElement.ariaLabel;
    list.replaceChildren(...kept.cases.map(row), slidersRow());
    if (focused) [...list.querySelectorAll("input, button")].find((each) => each.ariaLabel === focused)?.focus();
  }

  cokesim.adopt("#case-list", render);
  cokesim.provide("cases", {
    follow(stored) {
      kept = structuredClone(stored) ?? kept;
      render();
    },
    // Adds the cases of a file. With `first` it is a battery that was just set up, which becomes the only one shown.
    take({ links, first }) {
      const added = links.map((link) => (first ? keep(link) : add(link)));
      if (first) {
        kept.cases = [added[0], ...kept.cases.filter((each) => each !== added[0])];
        for (const each of kept.cases) {
          each.shown = each === added[0];
          each.baseline = each.shown;
        }
      }
      save();
    },
  });
})();
