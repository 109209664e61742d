// The scenario's way to the server, and what the server's answer changes in the sidebar and the URL.
"use strict";

(() => {
  const fields = () => document.querySelectorAll("aside .field");
  let baseline = null;

  cokesim.sendScenario = () => {
    const entries = cokesim.forms.entries.scenario;
    if (entries) cokesim.whenFree(() => cokesim.setProps("request", { data: { entries, baseline } }));
  };

  function markInvalid(error = "") {
    for (const element of fields()) {
      const invalid = new RegExp(`\\(${element.field.name}\\)|${element.field.name} is`).test(error);
      element.querySelector("input, select").ariaInvalid = invalid;
      for (let fold = element; invalid && (fold = fold.parentElement.closest("details"));) fold.open = true;
    }
  }

  function showControls({ notes, idle, gasSlider }) {
    for (const element of document.querySelectorAll("aside .field:has(.note)")) {
      const { name } = element.field;
      const [box, slider] = element.querySelectorAll("input");
      element.querySelector(".note").textContent = notes[name] ?? "";
      box.disabled = slider.disabled = Boolean(idle[name]);
      if (name === "gas_flow_mol_s" && Number(slider.max) !== gasSlider.max) {
        Object.assign(slider, gasSlider, { value: cokesim.forms.entries.scenario[name] });
      }
    }
  }

  function choosePreset(index) {
    const presets = document.getElementById("preset");
    cokesim.forms.change("scenario", JSON.parse(presets.options[index].value));
    presets.selectedIndex = index;
  }
  document.addEventListener(
    "change",
    ({ target }) => target.id === "preset" && target.value && choosePreset(target.selectedIndex),
  );
  cokesim.onClick("#reset", () => choosePreset(1)); // the reference oven

  cokesim.provide("sidebar", {
    showAccepted(accepted) {
      if (!accepted) return;
      cokesim.say(accepted.error ?? "", "sidebar");
      markInvalid(accepted.error);
      if (accepted.error) return;
      [cokesim.caption, cokesim.baselineCaption] = accepted.captions;
      cokesim.showQuery(accepted.query);
      showControls(accepted);
    },

    pin: (_clicks, scenario, pinned) => (pinned ? null : scenario),

    showPinned(pinned) {
      baseline = pinned ?? null;
      cokesim.sendScenario();
      return pinned ? "Drop baseline" : "Pin baseline";
    },
  });
})();
