// Every request goes through here: it names the user's unit, is tried again if the server was away,
// and is counted, so that a drag sends its next value only when the last one has been answered.
"use strict";

(() => {
  const AWAY = [502, 503, 504];
  const PATIENCE_MS = 120000;
  const plainFetch = window.fetch.bind(window);
  let underWay = 0;
  let waiting = null;

  const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  // Repeating is safe, because the server keeps no state that a request could change.
  async function persist(url, options) {
    for (let delay = 100, waited = 0; ; waited += delay, delay = Math.min(2 * delay, 2000)) {
      try {
        const response = await plainFetch(url, options);
        if (!AWAY.includes(response.status) || waited > PATIENCE_MS) {
          cokesim.say("", "network");
          if (!response.ok && !AWAY.includes(response.status)) cokesim.say(await response.clone().text());
          if (response.headers.has("X-Cokesim-Script")) await cokesim.load(response.headers.get("X-Cokesim-Script"));
          return response;
        }
      } catch (error) {
        if (error.name === "AbortError" || waited > PATIENCE_MS) throw error;
      }
      if (waited > 1000) cokesim.say("The server does not answer. Trying again; your entries are kept.", "network");
      await pause(delay);
    }
  }

  function release() {
    if (underWay || !waiting) return;
    const send = waiting;
    waiting = null;
    send();
  }

  window.fetch = async (url, options = {}) => {
    const headers = new Headers(options.headers);
    headers.set("X-Cokesim-Unit", cokesim.unit);
    underWay += 1;
    try {
      return await persist(url, { ...options, headers });
    } finally {
      // Dash drops an answer that a newer request has overtaken, so let it take this one in first.
      setTimeout(() => ((underWay -= 1), release()), 25);
    }
  };

  // Runs `send` once no request is under way. A later call replaces one that is still waiting.
  cokesim.whenFree = (send) => {
    waiting = send;
    release();
  };

  cokesim.post = (path, body, signal) =>
    fetch(cokesim.url(path), {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "Content-Type": "application/json" },
      signal,
    });

  // Calls a function of callbacks/support/calls.py. Each call waits for the one before, and only then takes its
  // arguments, so that it builds on that answer and no press is lost.
  let turn = Promise.resolve();
  cokesim.ask = (name, getArguments, use) => {
    const next = async () => {
      const response = await cokesim.post(`calls/${name}`, getArguments());
      const { answer, error } = response.ok ? await response.json() : {};
      if (error) cokesim.say(error);
      else if (response.ok) use(answer);
    };
    turn = turn.then(next).catch(() => cokesim.say("The server did not get that. Try again."));
  };
})();
