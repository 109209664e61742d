// The steps that Undo and Redo go through. assets/undo.js ties them to the page.
"use strict";

(() => {
  const MOST_STEPS = 100;
  // A longer pause ends a gesture. A link or a file is loaded in a few quick changes; any other gesture is a drag.
  const LOAD_PAUSE_MS = 300;
  const DRAG_PAUSE_MS = 1500;

  // `kept` are the `steps` of an earlier history, if any, and `reloaded` is whether the page has just been reloaded.
  cokesim.makeHistory = (kept, reloaded, now = Date.now) => {
    const steps = { past: [], present: null, future: [], ...kept };
    let last = null; // the gesture and the time of the last change
    let reopening = reloaded;

    function continues(gesture) {
      if (!gesture || gesture !== last?.gesture) return false;
      return now() - last.at < (gesture === "load" ? LOAD_PAUSE_MS : DRAG_PAUSE_MS);
    }

    // Changes that belong to one gesture make one step.
    function remember(state, gesture) {
      const goesOn = continues(gesture);
      // What a reload opens is the present step again. It may differ, since a link leaves out what was solved for.
      reopening = reopening && gesture === "load";
      if (!reopening) {
        if (JSON.stringify(state) === JSON.stringify(steps.present)) return;
        if (steps.present && !goesOn) steps.past = [...steps.past, steps.present].slice(-MOST_STEPS);
        steps.future = [];
      }
      steps.present = state;
      last = { gesture, at: now() };
    }

    // Returns the state to go to, or null if there is none.
    function move(from, to) {
      if (!from.length) return null;
      to.push(steps.present);
      steps.present = from.pop();
      last = null;
      reopening = false;
      return steps.present;
    }

    return {
      steps,
      remember,
      // A slow page takes its time to reopen, so only the user's first action tells that what is loaded next is new.
      userActed: () => void (reopening = false),
      undo: () => move(steps.past, steps.future),
      redo: () => move(steps.future, steps.past),
    };
  };
})();
