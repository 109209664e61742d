// Small duties on every page: the unit, messages, tabs, and which of the Oven's charts are in view.
"use strict";

(() => {
  cokesim.provide("page", {
    setUnit(unit) {
      cokesim.unit = unit;
      cokesim.forms.showAll();
    },

    showProblem(problem) {
      if (problem) cokesim.say(problem.text);
    },

    showPanel(chosen) {
      return window.dash_clientside.callback_context.outputs_list.map(({ id }) => id.panel !== chosen);
    },
  });

  // A message has done its work once the user tries something else.
  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, (event) => {
      if (event.target.closest?.("button, input, select, a, .upload") && event.key !== "Tab") cokesim.say("");
    });
  }

  const SHOWING = 0.13; // less of a card is only its heading
  const inView = new Set();

  function report(changes) {
    for (const { target, intersectionRatio } of changes) inView[intersectionRatio >= SHOWING ? "add" : "delete"](target);
    for (const card of inView) if (!card.isConnected) inView.delete(card);
    if (inView.size) cokesim.setProps("in-view", { data: [...inView].map((card) => card.dataset.name) });
  }
  const watcher = new IntersectionObserver(report, { threshold: SHOWING });
  cokesim.adopt(".watched .card", (card) => watcher.observe(card));
})();
