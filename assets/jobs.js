// Long jobs: one streamed request each (see callbacks/support/jobs.py). Aborting it cancels the work.
"use strict";

(() => {
  const TRIES = 3;
  const done = {}; // each job's last report, which outlives a visit to another page

  function showReport(panel) {
    const { report, caption } = done[panel.dataset.job];
    if (!panel.parentElement.closest("[data-caption]")) panel.dataset.caption = caption;
    panel.dataset.done = "";
    cokesim.setProps({ report: "data", job: panel.dataset.job }, { data: report });
  }

  async function* messages(response) {
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    for (let rest = "", part; !(part = await reader.read()).done;) {
      const lines = (rest + part.value).split("\n");
      rest = lines.pop();
      yield* lines.map((line) => JSON.parse(line));
    }
  }

  // Returns whether the job came to an end, good or bad, rather than being cut off.
  async function attempt(name, states, panel, signal) {
    const { caption } = cokesim; // the sliders may move on
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(cokesim.url(`jobs/${name}`), {
      method: "POST",
      body: JSON.stringify(states),
      headers,
      signal,
    });
    if (!response.ok) return true;
    for await (const { progress, report, error } of messages(response)) {
      if (!panel.isConnected) panel.request.abort();
      else if (error) cokesim.say(error);
      else if (report) {
        done[name] = { report, caption, asked: JSON.stringify(states) };
        // The report may land below the fold.
        if (!panel.matches(".eager") && panel.getBoundingClientRect().top > innerHeight / 3)
          setTimeout(() => panel.scrollIntoView({ behavior: "smooth" }), 500);
        showReport(panel);
      } else if (progress > 0) panel.querySelector("progress").value = progress;
      if (error || report) return true;
    }
    return false;
  }

  async function run(name, states) {
    const panel = document.querySelector(`[data-job="${name}"]`);
    panel.request?.abort();
    const request = (panel.request = new AbortController());
    panel.querySelector("progress").removeAttribute("value");
    panel.dataset.running = "";
    let ended = false;
    for (let tries = 0; tries < TRIES && !ended; tries++) {
      ended = await attempt(name, states, panel, request.signal).catch(() => request.signal.aborted);
    }
    if (!ended) cokesim.say("The connection was lost before the job ended. Start it again.");
    if (panel.request === request) delete panel.dataset.running;
  }

  const sighted = new IntersectionObserver((changes) => {
    for (const { target } of changes.filter((change) => change.isIntersecting)) {
      sighted.unobserve(target);
      const press = () => (cokesim.query ? target.querySelector("button").click() : setTimeout(press, 100));
      press(); // once the link's scenario has been accepted
    }
  });
  cokesim.adopt(".job", (panel) => {
    if (panel.dataset.job in done) showReport(panel);
    else if (panel.matches(".eager")) sighted.observe(panel);
  });

  cokesim.provide("jobs", {
    start(clicks, ...states) {
      if (clicks) run(window.dash_clientside.callback_context.inputs_list[0].id.run, states);
    },

    isCurrent(report, ...states) {
      return (
        !report || done[window.dash_clientside.callback_context.outputs_list.id.stale]?.asked === JSON.stringify(states)
      );
    },
  });
  cokesim.onClick("button.cancel", (button) => button.closest("[data-job]").request?.abort());
})();
