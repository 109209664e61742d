// The trainee's presses, in the order they were made, playing an exercise hour by hour, and links to exercises.
"use strict";

(() => {
  const HOUR_MS = 700;
  const byId = (id) => document.getElementById(id);
  const { words } = cokesim;
  const { entries } = cokesim.forms;
  let run = null;
  let saved = null; // the run as it was last saved to a file, as JSON
  let link = null; // the exercise and seed of a link that has yet to be followed
  let briefed = false;

  function keep(next) {
    run = next;
    cokesim.setProps("run", { data: run });
  }

  // A run lives only in this browser until it is saved, so the trainee is asked before an unsaved one is left.
  const mayLeave = (question) => !run || saved === JSON.stringify(run) || confirm(question);

  // Takes the exercise and seed out of the address, so that the rest is read as a scenario and a reload starts nothing.
  cokesim.takeExerciseLink = () => {
    const query = new URLSearchParams(location.search);
    if (!query.has("exercise") && !query.has("seed")) return;
    link = [query.get("exercise") ?? "", query.get("seed")];
    for (const name of ["exercise", "seed"]) query.delete(name);
    history.replaceState(null, "", `${location.pathname}?${query}${location.hash}`);
  };

  function followLink([exercise, seed]) {
    const which = (each) => JSON.stringify([each?.exercise, each?.seed]);
    const start = (linked) => {
      cokesim.forms.change("choosing", { exercise, seed: linked.seed, own: "no" });
      if (which(run) === which(linked) && run.hour < run.exercise.hours) {
        cokesim.tell(words("Your run of this exercise goes on."));
        return;
      }
      if (!mayLeave(words("Leave your run for the link's exercise? It has not been saved, so it will be gone."))) {
        cokesim.tell(words("Your run is kept. When you leave it, the link's exercise is ready to start."));
        return;
      }
      cokesim.setProps({ report: "data", job: "debrief" }, { data: null });
      briefed = false;
      keep(linked);
    };
    cokesim.ask("linked_run", () => [exercise, seed, entries.trainee.trainee], start);
  }

  cokesim.provide("training", {
    follow(stored) {
      run = stored;
      if (!run) briefed = false;
      showName();
    },
  });

  function showName() {
    const box = byId("signing-trainee");
    if (run && box && box !== document.activeElement) cokesim.forms.change("signing", { trainee: run.trainee ?? "" });
  }

  cokesim.adopt("#exercise", () => {
    showName();
    if (link) followLink(link);
    link = null;
  });

  const step = (id) => cokesim.ask("go_on", () => [run, id], keep);
  cokesim.onClick("#step-1, #step-8", ({ id }) => step(id));
  cokesim.onClick("#start", () => (briefed = true));

  cokesim.onClick("[data-act]", ({ dataset: { act } }) => {
    const [value, oven] = [act, "oven"].map((name) => entries[`desk-${name}`][name]);
    cokesim.ask("act", () => [run, act, value, oven], keep);
  });

  // Enter in a box presses its button. It acts on release, so that the box has given its value first.
  document.addEventListener("keyup", ({ key, target }) => {
    if (key === "Enter" && target.matches("#desk input")) target.closest("#desk > *").querySelector("button")?.click();
  });

  // Playing waits until each hour is on the screen, and stops if it brought news.
  let shown = { hour: null, news: [] };
  let playing = false;
  let timer = 0;

  function play(on) {
    clearTimeout(timer);
    playing = on;
    if (byId("play-time")) byId("play-time").textContent = on ? words("Stop") : words("Play");
  }

  function playOn() {
    if (byId("play-time")?.offsetParent && !byId("play-time").disabled) step("step-1");
    else play(false);
  }

  cokesim.hourShown = (state) => {
    if (state.news.some((each) => !shown.news.includes(each))) play(false);
    else if (playing && state.hour !== shown.hour) {
      clearTimeout(timer);
      timer = setTimeout(playOn, HOUR_MS);
    }
    shown = state;
    if (!briefed && state.hour === 0) byId("room-briefing").parentElement.open = true; // the run came by link or file
    briefed = true;
  };

  cokesim.onClick("#play-time", () => {
    play(!playing);
    if (playing) playOn();
  });

  function sign(then) {
    const { trainee } = entries.signing;
    cokesim.ask("sign", () => [run, trainee], then);
  }

  document.addEventListener("change", ({ target }) => {
    if (target.id !== "signing-trainee") return;
    sign((signed) => {
      cokesim.forms.change("trainee", { trainee: signed.trainee });
      keep(signed);
    });
  });

  cokesim.onClick("#save-run", () =>
    sign((signed) => {
      keep(signed);
      saved = JSON.stringify(signed);
      cokesim.setProps("saving", { data: { run: signed, at: Date.now() } });
    }),
  );

  cokesim.onClick("#leave", () => {
    play(false);
    if (mayLeave(words("Leave this run? It has not been saved, so it will be gone."))) keep(null);
  });
})();
