// Small duties on every page: units, language, messages and tabs.
"use strict";

(() => {
  const MOST_UPLOADED_MB = 20;
  const { words } = cokesim;

  // A fixed text that layouts/units.py has sent in all units.
  function showText(element) {
    element.textContent = cokesim.inUnit(JSON.parse(element.dataset.texts));
  }
  cokesim.adopt("[data-texts]", showText);

  // All that the user has entered is kept through a reload.
  cokesim.adopt("#language", (menu) => {
    menu.value = document.documentElement.lang;
    menu.addEventListener("change", async () => {
      await cokesim.post(`language/${menu.value}`);
      history.replaceState(null, "", `${location.pathname}?${cokesim.query}${location.hash}`);
      location.reload();
    });
  });

  cokesim.provide("page", {
    setUnit(unit) {
      cokesim.unit = unit;
      document.querySelectorAll("[data-texts]").forEach(showText);
      cokesim.forms.showAll();
      cokesim.showJobCaptions();
      cokesim.solve();
    },

    showProblem(problem) {
      if (!problem) return;
      if (problem.news) cokesim.tell(problem.text);
      else cokesim.say(problem.text);
      if (problem.view) cokesim.forms.markSettings(document.getElementById(problem.view), problem.inputs);
    },

    showPanel(chosen) {
      const panels = window.dash_clientside.callback_context.outputs_list.map(({ id }) => id.panel);
      const shown = panels.includes(chosen) ? chosen : panels[0]; // a browser may remember a tab that is gone
      return panels.map((panel) => panel !== shown);
    },
  });

  // A menu closes on a click, on Escape, and when the focus moves on. Arrow keys choose and leave it open.
  const openMenus = () => [...document.querySelectorAll(".menu[open]")];
  function closeMenus(except) {
    for (const menu of openMenus()) if (menu !== except) menu.open = false;
  }
  document.addEventListener("click", ({ target, detail }) => {
    const byPointer = detail > 0;
    if (byPointer) closeMenus(target.closest(".menu summary, .menu select")?.closest(".menu"));
    else if (target.closest("a")) closeMenus();
  });
  document.addEventListener("focusin", ({ target }) => closeMenus(target.closest?.(".menu")));
  document.addEventListener("keydown", ({ key }) => {
    if (key !== "Escape") return;
    openMenus()[0]?.querySelector("summary").focus();
    closeMenus();
  });

  // A message has done its work once the user tries something else.
  for (const kind of ["pointerdown", "keydown"]) {
    document.addEventListener(kind, (event) => {
      if (event.target.closest?.("button, input, select, a, .tabs") && event.key !== "Tab") cokesim.say("");
    });
  }

  // Dash calls its radio buttons and check boxes a list box, and leaves its file inputs nameless.
  cokesim.adopt(".dash-options-list", (list) => {
    const labels = { unit: words("Units"), semicolon: words("CSV format"), footer: words("PNG format") };
    list.role = "group";
    list.ariaLabel = labels[list.id] ?? words("View");
  });
  cokesim.adopt(".dash-options-list [role=option]", (option) => {
    const strip = () => option.removeAttribute("aria-selected");
    option.removeAttribute("role");
    new MutationObserver(strip).observe(option, { attributeFilter: ["aria-selected"] });
    strip();
  });
  cokesim.adopt(".upload input", (input) => (input.hidden = true)); // its button does the work

  // Dash does not send a file that is too large, and says nothing.
  for (const kind of ["change", "drop"]) {
    const check = ({ target, dataTransfer }) => {
      const file = target.closest?.(".upload") && (dataTransfer ?? target).files?.[0];
      if (file?.size > MOST_UPLOADED_MB * 1e6) {
        cokesim.say(words("{file} is over {most} MB, which is the limit.", { file: file.name, most: MOST_UPLOADED_MB }));
      }
    };
    document.addEventListener(kind, check, true);
  }
})();
