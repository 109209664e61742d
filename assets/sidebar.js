// The scenario's way to the server, and what the server's answer changes in the sidebar and the URL.
"use strict";

(() => {
  const { forms, words } = cokesim;
  const heldPresses = [];
  let baseline = null;
  let request = null; // the latest scenario and baseline
  let answered = null; // the latest request that has its answer
  let lastSent = 0; // requests are numbered, so that an answer that was overtaken can be dropped
  let lastShown = 0;
  let asNamed = null; // the entries when they got their name, so that a caption can say what has changed since

  cokesim.scenarioChanged = (gesture) => {
    const entries = forms.entries.scenario;
    if (!entries) return;
    document.getElementById("preset").selectedIndex = 0;
    cokesim.remember({ entries, baseline }, gesture);
    if (entries.name !== asNamed?.name) asNamed = entries;
    const kept = cokesim.batteries.linkOf(entries.name) ?? cokesim.keptCase(entries.name);
    request = { entries, baseline, battery: cokesim.batteries.shownLink(), named: entries.name ? (kept ?? asNamed) : null };
    cokesim.solve();
  };

  // Asks the server about the latest request. This is also needed when the units or the charts in view have changed.
  cokesim.solve = () => {
    if (request) cokesim.whenFree(() => exchange(request));
  };

  async function exchange(asked) {
    await send(asked).catch(() => cokesim.say(words("The server did not get that.")));
    afterCharts(() => {
      if (asked === request) answered = asked;
      // A press may itself change the scenario. The presses after it then wait again.
      while (answered === request && heldPresses.length) heldPresses.shift().click();
    });
  }

  // A press waits for the answer to the last entry, or it would save, export or study the oven from before.
  function holdPress(event) {
    const button = event.target.closest("button:not(.cancel, .upload *, .question *)");
    if (!button || answered === request) return;
    event.stopImmediatePropagation();
    heldPresses.push(button);
  }
  window.addEventListener("click", holdPress, true);

  async function send(asked) {
    lastSent += 1;
    const number = lastSent;
    const response = await cokesim.post("calls/solve", [asked, cokesim.lastGood ?? null, cokesim.oven.chartsInView()]);
    const { answer, error } = response.ok ? await response.json() : {};
    if (number < lastShown) return;
    lastShown = number;
    if (error) cokesim.say(error, "sidebar");
    if (!answer) return;
    if (answer.oven) cokesim.oven.show(answer.oven);
    cokesim.say(answer.error ?? "", "sidebar");
    forms.markRefused(document.querySelectorAll('[data-form="scenario"] .field'), answer.invalid);
    if (answer.accepted) accept(answer.accepted, asked);
    if (answer.bar) cokesim.batteries.showState(answer.bar);
    if (answer.smallPrint) showSmallPrint(answer.smallPrint);
    forms.showAll();
  }

  // Runs Dash's share of the work once the charts are on the screen. Before that, it would delay them by a fifth.
  function afterCharts(work) {
    if (cokesim.oven.chartsInView()?.length) requestAnimationFrame(() => setTimeout(work));
    else work();
  }

  function accept({ values, captions, query, inEffect, whenEmpty, sliders }, { baseline }) {
    const changed = JSON.stringify(values) !== JSON.stringify(cokesim.lastGood?.entries);
    cokesim.lastGood = { entries: values, baseline };
    cokesim.sliderCaptions = captions;
    if (changed) afterCharts(() => cokesim.setProps("scenario", { data: cokesim.lastGood.entries }));
    cokesim.showQuery(query);
    Object.assign(forms, { inEffect, sliders });
    Object.assign(forms.whenEmpty, whenEmpty);
  }

  function showSmallPrint({ notes, verdict, alarm, baselineCaption }) {
    const className = alarm ? "verdict alarm" : "verdict";
    Object.assign(document.getElementById("sidebar-verdict"), { textContent: verdict, className });
    cokesim.baselineCaption = baselineCaption;
    for (const each of document.querySelectorAll('aside [data-form="scenario"] .field')) {
      each.querySelector(".note").textContent = notes[each.field.name] ?? "";
    }
  }

  // The sliders and the baseline, as `restore` takes them.
  cokesim.state = () => ({ entries: forms.entries.scenario, baseline });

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
      return pinned ? words("Drop baseline") : words("Pin baseline");
    },
  });
})();
