// Plays an exercise hour by hour, and stops for news or a new alarm.
"use strict";

(() => {
  const HOUR_MS = 900;
  let timer = null;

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

  // A run lives only in this browser, so leaving it is asked for twice.
  document.addEventListener(
    "click",
    (event) => {
      const unfinished = !document.getElementById("step-1")?.disabled;
      if (event.target.id === "leave" && unfinished && !confirm("Leave this run? Unless you saved it, it is gone."))
        event.stopPropagation();
    },
    true,
  );
})();
