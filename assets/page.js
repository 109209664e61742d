// Small duties on every page: the unit, messages and tabs.
"use strict";

(() => {
  cokesim.provide("page", {
    setUnit(unit) {
      cokesim.unit = unit;
      cokesim.forms.showAll();
      cokesim.solve();
    },

    showProblem(problem) {
      if (problem) (problem.news ? cokesim.tell : cokesim.say)(problem.text);
    },

    showPanel(chosen) {
      return window.dash_clientside.callback_context.outputs_list.map(({ id }) => id.panel !== chosen);
    },
  });

  // A message has done its work once the user tries something else.
  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, (event) => {
      if (event.target.closest?.("button, input, select, a") && event.key !== "Tab") cokesim.say("");
    });
  }

  // Dash calls its radio buttons and check boxes a list box, and leaves its file inputs nameless.
  cokesim.adopt(".dash-options-list", (list) => {
    list.role = "group";
    list.ariaLabel = { unit: "Temperature unit", semicolon: "CSV format", footer: "PNG format" }[list.id] ?? "View";
  });
  cokesim.adopt(".dash-options-list [role=option]", (option) => {
    const strip = () => option.hasAttribute("aria-selected") && option.removeAttribute("aria-selected");
    option.removeAttribute("role");
    new MutationObserver(strip).observe(option, { attributeFilter: ["aria-selected"] });
    strip();
  });
  cokesim.adopt(".upload input", (input) => (input.hidden = true)); // its button does the work

  // Dash does not send a file that is too large, and says nothing.
  for (const kind of ["change", "drop"]) {
    const check = ({ target, dataTransfer }) => {
      const file = target.closest?.(".upload") && (dataTransfer ?? target).files?.[0];
      if (file?.size > 20e6) cokesim.say(`${file.name} is over 20 MB, which is the limit.`);
    };
    document.addEventListener(kind, check, true);
  }
})();
