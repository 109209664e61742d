// The scenario's way to the server, and what the server's answer changes in the sidebar and the URL.
"use strict";

(() => {
  const fields = () => document.querySelectorAll("aside .field");
  const { forms } = cokesim;
  let baseline = null;
  let [request, answered] = [null, null];
  const held = [];
  let [sent, shown] = [0, 0]; // answers that were overtaken are dropped
  let asNamed = null; // the entries when they got their name, so that a caption can say what has changed since

  cokesim.scenarioChanged = (gesture) => {
    const entries = forms.entries.scenario;
    if (!entries) return;
    document.getElementById("preset").selectedIndex = 0;
    cokesim.remember({ entries, baseline }, gesture);
    if (entries.name !== asNamed?.name) asNamed = entries;
    request = { entries, baseline, named: entries.name ? (cokesim.keptCase(entries.name) ?? asNamed) : null };
    cokesim.solve();
  };

  // Also when the unit or the charts in view have changed.
  cokesim.solve = () => request && cokesim.whenFree(() => exchange(request));

  async function exchange(asked) {
    await send(asked).catch(() => cokesim.say("The server did not get that."));
    afterCharts(() => {
      if (asked === request) answered = asked;
      while (answered === request && held.length) held.shift().click(); // a press may itself change the scenario
    });
  }

  // A press waits for the answer to the last entry, or it would save, export or study the oven from before.
  const hold = (event) => {
    const button = event.target.closest("button:not(.cancel, .upload *)");
    if (!button || answered === request) return;
    event.stopImmediatePropagation();
    held.push(button);
  };
  window.addEventListener("click", hold, true);

  async function send(asked) {
    const number = ++sent;
    const response = await cokesim.post("calls/solve", [asked, cokesim.lastGood ?? null, cokesim.oven.chartsInView()]);
    const { answer, error } = response.ok ? await response.json() : {};
    if (number < shown) return;
    shown = number;
    if (!answer) return error && cokesim.say(error, "sidebar");
    if (answer.oven) cokesim.oven.show(answer.oven);
    cokesim.say(answer.error ?? "", "sidebar");
    markInvalid(answer.invalid);
    if (answer.accepted) accept(answer.accepted, asked);
    forms.showAll();
  }

  // Dash takes a fifth as long as the charts do, so it waits until they are on the screen.
  function afterCharts(work) {
    if (cokesim.oven.chartsInView()?.length) requestAnimationFrame(() => setTimeout(work));
    else work();
  }

  function accept({ values, captions, query, inEffect, gasSlider, notes }, { baseline }) {
    const changed = JSON.stringify(values) !== JSON.stringify(cokesim.lastGood?.entries);
    cokesim.lastGood = { entries: values, baseline };
    [cokesim.caption, cokesim.baselineCaption] = captions;
    if (changed) afterCharts(() => cokesim.setProps("scenario", { data: cokesim.lastGood.entries }));
    cokesim.showQuery(query);
    forms.inEffect = inEffect;
    Object.assign(document.querySelector('aside [data-field="gas_flow_mol_s"] [type="range"]'), gasSlider);
    for (const each of fields()) each.querySelector(".note").textContent = notes[each.field.name] ?? "";
  }

  cokesim.restore = (state) => {
    baseline = state.baseline;
    cokesim.setProps("baseline", { data: baseline });
    forms.change("scenario", state.entries);
  };

  // The server knows what was solved for, and so what the new mode must be set to.
  cokesim.switchMode = (modes) =>
    cokesim.ask(
      "switch_mode",
      () => [forms.entries.scenario, modes],
      ({ changes, news }) => {
        forms.change("scenario", changes);
        cokesim.tell(news);
      },
    );

  function markInvalid(names = []) {
    for (const element of fields()) {
      const invalid = names.includes(element.field.name);
      element.querySelector("input, select").ariaInvalid = invalid;
      let fold = element;
      while (invalid && (fold = fold.parentElement.closest("details"))) fold.open = true;
    }
  }

  function choosePreset(index) {
    const presets = document.getElementById("preset");
    forms.change("scenario", JSON.parse(presets.options[index].value));
    presets.selectedIndex = index;
  }

  document.addEventListener("change", ({ target }) => {
    if (target.id === "preset" && target.value) choosePreset(target.selectedIndex);
  });
  cokesim.onClick("#reset", () => choosePreset(1)); // the reference oven

  cokesim.provide("sidebar", {
    pin: (_clicks, scenario, pinned) => (pinned ? null : scenario),

    showPinned(pinned) {
      baseline = pinned ?? null;
      cokesim.scenarioChanged("load");
      return pinned ? "Drop baseline" : "Pin baseline";
    },
  });
})();
