// Undo and redo for the scenario and its baseline. The steps outlive a reload.
"use strict";

(() => {
  const MOST_STEPS = 100;
  const PAUSE_MS = { load: 300, drag: 1500 }; // a longer one ends a gesture
  const steps = JSON.parse(sessionStorage.getItem("undo")) ?? { past: [], present: null, future: [] };
  let last = {};
  let reloaded = performance.getEntriesByType("navigation")[0]?.type === "reload";

  function showButtons() {
    document.getElementById("undo").disabled = !steps.past.length;
    document.getElementById("redo").disabled = !steps.future.length;
  }

  cokesim.remember = (state, gesture) => {
    const goesOn = gesture && gesture === last.gesture && Date.now() - last.at < (PAUSE_MS[gesture] ?? PAUSE_MS.drag);
    // What a reload opens is the present step again, though its link leaves out what was solved for.
    reloaded &&= gesture === "load" && (goesOn || !last.at);
    if (reloaded || JSON.stringify(state) !== JSON.stringify(steps.present)) {
      if (steps.present && !goesOn && !reloaded) steps.past = [...steps.past.slice(1 - MOST_STEPS), steps.present];
      Object.assign(steps, { present: state, future: reloaded ? steps.future : [] });
      last = { gesture, at: Date.now() };
    }
    showButtons();
  };

  function move(from, to) {
    if (!steps[from].length) return;
    steps[to].push(steps.present);
    steps.present = steps[from].pop();
    [last, reloaded] = [{}, false];
    cokesim.restore(steps.present);
  }

  cokesim.onClick("#undo", () => move("past", "future"));
  cokesim.onClick("#redo", () => move("future", "past"));

  // A text box has an undo of its own, and a trainee has no scenario.
  document.addEventListener("keydown", (event) => {
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    const elsewhere = event.target.matches('input[type="text"], textarea') || document.body.dataset.page === "training";
    if (elsewhere || (key !== "z" && key !== "y")) return;
    event.preventDefault();
    document.getElementById(key === "y" || event.shiftKey ? "redo" : "undo").click();
  });

  window.addEventListener("pagehide", () => sessionStorage.setItem("undo", JSON.stringify(steps)));
})();
