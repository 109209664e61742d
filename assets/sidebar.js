// The scenario's way to the server, and what the server's answer changes in the sidebar and the URL.
"use strict";

(() => {
  const last = { idle: {}, gasSlider: {} };
  const slider = (name) => ({ form: "scenario", slider: name });

  function markInvalid(error) {
    for (const field of document.querySelectorAll("aside [data-field]")) {
      const invalid = Boolean(error) && new RegExp(`\\(${field.dataset.field}\\)|${field.dataset.field} is`).test(error);
      field.classList.toggle("invalid", invalid);
      field.querySelector("input")?.setAttribute("aria-invalid", invalid);
      for (let fold = field; invalid && (fold = fold.parentElement.closest("details")); ) fold.open = true;
    }
  }

  // Each change of props makes Dash go through the whole page, so only real changes are sent.
  function showControls({ idle, gasSlider }) {
    for (const [name, disabled] of Object.entries(idle)) {
      if (disabled === Boolean(last.idle[name])) continue;
      const box = document.querySelector(`aside [data-field="${name}"] input`);
      cokesim.setProps(slider(name), { disabled });
      cokesim.setProps(JSON.parse(box.id), { disabled });
    }
    if (gasSlider.max !== last.gasSlider.max) cokesim.setProps(slider("gas_flow_mol_s"), gasSlider);
    Object.assign(last, { idle, gasSlider });
  }

  cokesim.provide("sidebar", {
    send(entries, baseline) {
      document.getElementById("pin").textContent = baseline ? "Drop baseline" : "Pin baseline";
      if (entries) cokesim.whenFree(() => cokesim.setProps("request", { data: { entries, baseline } }));
    },

    showAccepted(accepted) {
      if (!accepted) return;
      cokesim.say(accepted.error ?? "", "sidebar");
      markInvalid(accepted.error);
      if (accepted.error) return;
      cokesim.caption = accepted.caption;
      cokesim.showQuery(accepted.query);
      for (const note of document.querySelectorAll("aside .note")) {
        note.textContent = accepted.notes[note.parentElement.dataset.field] ?? "";
      }
      showControls(accepted);
    },

    pin: (_clicks, scenario, baseline) => (baseline ? null : scenario),
  });
})();
