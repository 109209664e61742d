// Every request goes through here: it names the user's units and language, is tried again if the server was away,
// and passes the gate of assets/_requests.js.
"use strict";

(() => {
  const SETTLING_MS = 25; // Dash drops an answer that a newer request has overtaken, so it gets time to take one in
  const { requests, words } = cokesim;
  const plainFetch = window.fetch.bind(window);
  const gate = requests.makeGate();
  const inTurn = requests.makeQueue(() => cokesim.say(words("The server did not get that. Try again.")));

  function sayAway() {
    cokesim.say(words("The server does not answer. Trying again; your entries are kept."), "network");
  }

  async function send(url, options) {
    const response = await plainFetch(url, options);
    const script = response.headers.get("X-Cokesim-Script"); // one that the answer needs, and the page still lacks
    if (script) await cokesim.load(script);
    return response;
  }

  window.fetch = async (url, options = {}) => {
    const headers = new Headers(options.headers);
    headers.set("X-Cokesim-Unit", cokesim.unit);
    headers.set("X-Cokesim-Language", document.documentElement.lang); // another tab may have chosen another since
    gate.enter();
    try {
      const response = await requests.persist(() => send(url, { ...options, headers }), sayAway);
      cokesim.say("", "network");
      if (!response.ok && !requests.isAway(response)) cokesim.say(await response.clone().text());
      return response;
    } finally {
      setTimeout(gate.leave, SETTLING_MS);
    }
  };

  cokesim.whenFree = gate.whenFree;

  cokesim.post = (path, body, signal) =>
    fetch(cokesim.url(path), {
      method: "POST",
      body: JSON.stringify(body),
      headers: { "Content-Type": "application/json" },
      signal,
    });

  // Calls a function of callbacks/support/calls.py. Each call waits for the one before, and only then takes its
  // arguments, so that it builds on that answer and no press is lost.
  cokesim.ask = (name, getArguments, use) => {
    inTurn(async () => {
      const response = await cokesim.post(`calls/${name}`, getArguments());
      if (!response.ok) return;
      const { answer, error } = await response.json();
      if (error) cokesim.say(error);
      else use(answer);
    });
  };
})();
