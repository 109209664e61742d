// When requests are sent, and how often they are tried. assets/network.js puts this to work.
"use strict";

(() => {
  const AWAY = [502, 503, 504]; // what a proxy answers while the server restarts
  const PATIENCE_MS = 120000;
  const SILENCE_MS = 1000; // a shorter absence is not worth a message
  const FIRST_DELAY_MS = 100;
  const LONGEST_DELAY_MS = 2000;

  // Counts the requests under way, so that a drag sends its next value only when the last one has been answered.
  function makeGate() {
    let underWay = 0;
    let waiting = null;

    function release() {
      if (underWay || !waiting) return;
      const send = waiting;
      waiting = null;
      send();
    }

    return {
      enter() {
        underWay += 1;
      },
      leave() {
        underWay -= 1;
        release();
      },
      // Runs `send` once no request is under way. A later call replaces one that is still waiting.
      whenFree(send) {
        waiting = send;
        release();
      },
    };
  }

  // Returns a function that runs tasks one after another, in the order given. One that fails stops no other.
  function makeQueue(onFailure) {
    let turn = Promise.resolve();
    return (task) => {
      turn = turn.then(task).catch(onFailure);
      return turn;
    };
  }

  const isAway = (response) => AWAY.includes(response.status);
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

  // The response to `send`, which is tried again while the server is away. `onAway` is called if that lasts.
  // Repeating is safe, because the server keeps no state that a request could change.
  async function persist(send, onAway, pause = sleep) {
    let delay = FIRST_DELAY_MS;
    let waited = 0;
    while (true) {
      const isLastTry = waited > PATIENCE_MS;
      try {
        const response = await send();
        if (!isAway(response) || isLastTry) return response;
      } catch (error) {
        if (error.name === "AbortError" || isLastTry) throw error;
      }
      if (waited > SILENCE_MS) onAway();
      await pause(delay);
      waited += delay;
      delay = Math.min(2 * delay, LONGEST_DELAY_MS);
    }
  }

  cokesim.requests = { isAway, makeGate, makeQueue, persist };
})();
