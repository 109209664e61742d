// Long jobs: one streamed request each (see callbacks/support/jobs.py). Aborting it cancels the work.
"use strict";

(() => {
  const TRIES = 3;
  const { storage, words } = cokesim;
  const running = {}; // by name, the way to cancel each job; it goes on while another page is shown
  const panelOf = (name) => document.querySelector(`[data-job="${name}"]`);

  // Each job's last report, or why it was lost. They outlive a reload, as far as the browser has room.
  const done = storage.read(storage.session, "jobs");
  window.addEventListener("pagehide", () => {
    const stopped = { lost: words("The reload stopped this before it had finished. Run it again.") };
    const tooLarge = { lost: words("The last result was too large to keep through the reload. Run it again.") };
    const kept = { ...done };
    for (const name of Object.keys(running)) kept[name] = stopped;
    storage.writeWhatFits(storage.session, "jobs", kept, tooLarge);
  });

  // A short text that changes with what a job was asked, which may hold a whole file. A scenario's name is no change.
  function digest(states) {
    const text = JSON.stringify(states.map((state) => (state?.physics ? { ...state, name: "" } : state)));
    let hash = 0;
    for (let i = 0; i < text.length; i++) hash = (Math.imul(hash, 31) + text.charCodeAt(i)) | 0;
    return `${text.length}:${hash}`;
  }

  // Names the scenario that the report is about, for exports and paper. Some panels stand under a caption of their own.
  function showCaption(panel) {
    const { captions } = done[panel.dataset.job] ?? {};
    if (captions && !panel.parentElement.closest("[data-caption]")) panel.dataset.caption = cokesim.inUnit(captions);
  }
  cokesim.showJobCaptions = () => document.querySelectorAll(".job").forEach(showCaption);

  function showReport(panel) {
    const { report, lost } = done[panel.dataset.job];
    const data = report ?? { verdict: lost };
    showCaption(panel);
    panel.toggleAttribute("data-done", !lost);
    cokesim.setProps({ report: "data", job: panel.dataset.job }, { data });
  }

  // Drops a report that no longer belongs to what is shown.
  cokesim.forgetJob = (name) => {
    running[name]?.abort();
    delete done[name];
    panelOf(name)?.removeAttribute("data-done");
    cokesim.setProps({ report: "data", job: name }, { data: null });
  };

  async function* messages(response) {
    const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
    let unfinished = "";
    while (true) {
      const part = await reader.read();
      if (part.done) return;
      const lines = (unfinished + part.value).split("\n");
      unfinished = lines.pop();
      yield* lines.map((line) => JSON.parse(line));
    }
  }

  // Returns whether the job came to an end, good or bad, rather than being cut off.
  async function attempt(name, states, signal) {
    const { captions } = cokesim; // the sliders may move on
    const response = await cokesim.post(`jobs/${name}`, states, signal);
    if (!response.ok) return true;
    for await (const { progress, report, error, inputs } of messages(response)) {
      const panel = panelOf(name);
      if (error) cokesim.say(error);
      if (error || report) cokesim.forms.markSettings(panel, inputs);
      if (report) done[name] = { report, captions, asked: digest(states) };
      if (report?.summary.battery_link) cokesim.batteries.keepFitted(report.summary.battery_link, name);
      if (panel && progress > 0) panel.querySelector("progress").value = progress;
      if (panel && report) {
        // The report may land below the fold.
        const isLow = panel.getBoundingClientRect().top > innerHeight / 3;
        if (isLow && !panel.matches(".eager")) setTimeout(() => panel.scrollIntoView({ behavior: "smooth" }), 500);
        showReport(panel);
      }
      if (error || report) return true;
    }
    return false;
  }

  async function run(name, states) {
    running[name]?.abort();
    const request = new AbortController();
    running[name] = request;
    panelOf(name).querySelector("progress").removeAttribute("value");
    panelOf(name).dataset.running = "";
    let ended = false;
    for (let tries = 0; tries < TRIES && !ended; tries++) {
      ended = await attempt(name, states, request.signal).catch(() => request.signal.aborted);
    }
    if (!ended) cokesim.say(words("The connection was lost before the job ended. Start it again."));
    if (running[name] !== request) return;
    delete running[name];
    panelOf(name)?.removeAttribute("data-running");
  }

  // A job needs the link's scenario, which the server may not have accepted yet.
  function pressOnceAccepted(button) {
    if (cokesim.query) button.click();
    else setTimeout(() => pressOnceAccepted(button), 100);
  }

  // An eager job runs whenever it comes into view without a current report.
  const sighted = new IntersectionObserver((changes) => {
    for (const { target } of changes.filter((change) => change.isIntersecting)) {
      if (running[target.dataset.job] || target.matches("[data-done]:has(.stale[hidden])")) continue;
      pressOnceAccepted(target.querySelector("button"));
    }
  });
  cokesim.adopt(".job", (panel) => {
    const name = panel.dataset.job;
    panel.toggleAttribute("data-running", name in running);
    if (done[name]) showReport(panel);
    if (panel.matches(".eager")) setTimeout(() => sighted.observe(panel), 200); // once it is known to be stale or not
  });

  cokesim.provide("jobs", {
    start(clicks, ...states) {
      if (clicks) run(window.dash_clientside.callback_context.inputs_list[0].id.run, states);
    },

    isCurrent(report, ...states) {
      const asked = done[window.dash_clientside.callback_context.outputs_list.id.stale]?.asked;
      return !report || !asked || asked === digest(states);
    },
  });
  cokesim.onClick("button.cancel", (button) => running[button.closest("[data-job]").dataset.job]?.abort());
})();
