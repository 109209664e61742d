// The trainee's presses, in the order they were made, and playing an exercise hour by hour.
"use strict";

(() => {
  const HOUR_MS = 900;
  let timer = null;
  let run = null;

  cokesim.provide("training", {
    follow(stored) {
      run = stored;
    },
  });

  function keep(next) {
    run = next;
    cokesim.setProps("run", { data: run });
  }

  cokesim.onClick("#step-1, #step-8", ({ id }) => cokesim.ask("go_on", () => [run, id], keep));

  cokesim.onClick("[data-act]", ({ dataset: { act } }) => {
    const [value, oven] = [act, "oven"].map((name) => cokesim.forms.entries[`desk-${name}`][name]);
    cokesim.ask("act", () => [run, act, value, oven], keep);
  });

  // On release, so that the box has given its value first.
  document.addEventListener("keyup", ({ key, target }) => {
    if (key === "Enter" && target.matches("#desk input")) target.closest("#desk > *").querySelector("button")?.click();
  });

  // Playing stops for news or a new alarm.
  cokesim.onClick("#play-time", (button) => {
    const count = () => document.querySelectorAll("#room-alarms li").length;
    const stop = () => {
      clearInterval(timer);
      timer = null;
      button.textContent = "Play";
    };
    if (timer) return stop();
    let known = count();
    button.textContent = "Stop";
    timer = setInterval(() => {
      if (!button.offsetParent || button.disabled || count() > known) return stop();
      known = count();
      cokesim.whenFree(() => document.getElementById("step-1")?.click());
    }, HOUR_MS);
  });

  // A run lives only in this browser until it is saved.
  let saved = null;
  cokesim.onClick("#save-run", () => (saved = JSON.stringify(run)));
  cokesim.onClick("#leave", () => {
    if (saved === JSON.stringify(run) || confirm("Leave this run? It has not been saved, so it will be gone.")) keep(null);
  });
})();
