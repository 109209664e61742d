// The buttons and keys that undo and redo changes of the scenario and its baseline. The steps outlive a reload.
"use strict";

(() => {
  const reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";
  const changes = cokesim.makeHistory(cokesim.storage.read(cokesim.storage.session, "undo"), reloaded);

  cokesim.remember = (state, gesture) => {
    changes.remember(state, gesture);
    document.getElementById("undo").disabled = !changes.steps.past.length;
    document.getElementById("redo").disabled = !changes.steps.future.length;
  };

  for (const type of ["pointerdown", "keydown", "change", "drop", "popstate"]) {
    window.addEventListener(type, changes.userActed, { capture: true, once: true });
  }

  function restore(state) {
    if (state) cokesim.restore(state);
  }

  cokesim.onClick("#undo", () => restore(changes.undo()));
  cokesim.onClick("#redo", () => restore(changes.redo()));

  document.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    const key = event.key.toLowerCase();
    if (key !== "z" && key !== "y") return;
    // A text box has an undo of its own, and a trainee has no scenario.
    if (event.target.matches('input[type="text"], textarea') || document.body.dataset.page === "training") return;
    event.preventDefault();
    document.getElementById(key === "y" || event.shiftKey ? "redo" : "undo").click();
  });

  window.addEventListener("pagehide", () => cokesim.storage.write(cokesim.storage.session, "undo", changes.steps));
})();
