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
    const given = new URLSearchParams(location.hash.slice(1)).get("given"); // an instructor's whole exercise
    if (!query.has("exercise") && !query.has("seed") && !given) return;
    link = [query.get("exercise") ?? "", query.get("seed"), given];
    for (const name of ["exercise", "seed"]) query.delete(name);
    history.replaceState(null, "", `${location.pathname}?${query}`);
    if (byId("exercise")) followWaitingLink(); // only the part after the # has changed
  };

  function followWaitingLink() {
    if (!link) return;
    document.querySelector("#page-training > .tabs input").click(); // the browser may remember another tab
    followLink(link);
    link = null;
  }

  function followLink([exercise, seed, given]) {
    const which = (each) => JSON.stringify([each?.exercise, each?.seed]);
    const start = (linked) => {
      // The lobby does not keep the link's seed: it would replace that of the next exercise file.
      if (!given) cokesim.forms.change("choosing", { exercise, seed: null, own: "no" });
      if (which(run) === which(linked) && run.hour < run.exercise.hours) {
        cokesim.tell(words("Your run of this exercise goes on."));
        return;
      }
      if (!mayLeave(words("Leave your run for the link's exercise? It has not been saved, so it will be gone."))) {
        cokesim.tell(words("Your run is kept. Leave it, and then open the link again."));
        return;
      }
      cokesim.forgetJob("debrief");
      briefed = false;
      keep(linked);
    };
    cokesim.ask("linked_run", () => [exercise, seed, given, entries.trainee.trainee], start);
  }

  cokesim.provide("training", {
    follow(stored) {
      run = stored;
      if (!run) briefed = false;
      showName();
    },

    offerRetry(report) {
      const hour = report?.summary?.costliest_hour ?? null;
      const textContent = words("Try again from hour {hour}", { hour: hour ?? 0 });
      if (byId("retry-costliest")) Object.assign(byId("retry-costliest"), { value: hour, textContent, hidden: hour === null });
    },
  });

  function showName() {
    const box = byId("signing-trainee");
    if (run && box && box !== document.activeElement) cokesim.forms.change("signing", { trainee: run.trainee ?? "" });
  }

  cokesim.adopt("#exercise", () => {
    showName();
    followWaitingLink();
  });

  const step = (id) => cokesim.ask("go_on", () => [run, id], keep);
  cokesim.onClick("#step-1, #step-8", ({ id }) => step(id));
  cokesim.onClick("#start", () => (briefed = true));

  cokesim.onClick("[data-act]", ({ dataset: { act } }) => {
    const [value, wall, oven] = [act, "wall", "oven"].map((name) => entries[`desk-${name}`][name]);
    cokesim.ask("act", () => [run, act, value, { wall, oven }], keep);
  });

  function tryAgain(hour) {
    play(false);
    cokesim.ask(
      "try_again",
      () => [run, hour],
      (earlier) => {
        cokesim.forgetJob("debrief");
        byId("room-retry").parentElement.open = false;
        keep(earlier);
      },
    );
  }
  cokesim.onClick("#retry", () => tryAgain(entries.retrying.hour));
  cokesim.onClick("#retry-costliest", ({ value }) => tryAgain(Number(value)));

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
    if (mayLeave(words("Leave this run? It has not been saved, so it will be gone."))) {
      cokesim.forgetJob("debrief");
      keep(null);
    }
  });
})();
