// Small duties on every page: the unit, messages, tabs, names for screen readers, and which charts are in view.
"use strict";

(() => {
  cokesim.provide("page", {
    setUnit(unit) {
      cokesim.unit = document.body.dataset.unit = unit;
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
      if (event.target.closest?.("button, input, a, [role=slider]") && event.key !== "Tab") {
        setTimeout(() => cokesim.say(""), 0);
      }
    });
  }

  const SHOWING = 0.13; // less of a card is only its heading
  const inView = new Set();
  const watcher = new IntersectionObserver((entries) => {
    for (const { target, intersectionRatio } of entries) inView[intersectionRatio >= SHOWING ? "add" : "delete"](target);
    if (document.getElementById("oven-charts")) {
      const names = [...inView].filter((plot) => plot.isConnected).map((plot) => plot.closest(".card").dataset.name);
      cokesim.setProps("in-view", { data: names });
    }
  }, { threshold: SHOWING });

  function adopt() {
    for (const plot of document.querySelectorAll(".watched .card:not([data-watched])")) {
      plot.dataset.watched = "";
      watcher.observe(plot);
    }
    // Dash's sliders and menus take no label of their own.
    for (const control of document.querySelectorAll("[data-label] [role=slider]:not([data-named])")) {
      control.dataset.named = "";
      control.setAttribute("aria-label", control.closest("[data-label]").dataset.label);
    }
  }
  let due = false;
  new MutationObserver(() => {
    if (!due) requestAnimationFrame(() => ((due = false), adopt()));
    due = true;
  }).observe(document.body, { childList: true, subtree: true });
})();
