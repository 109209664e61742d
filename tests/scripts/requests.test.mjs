import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

const { makeGate, makeQueue, persist } = cokesim.requests;

test("a drag sends its first value at once, and then only its latest", () => {
  const gate = makeGate();
  const sent = [];
  for (const value of [1, 2, 3]) {
    gate.whenFree(() => {
      gate.enter();
      sent.push(value);
    });
  }
  assert.deepEqual(sent, [1]);
  gate.leave();
  assert.deepEqual(sent, [1, 3]);
  gate.leave();
  assert.deepEqual(sent, [1, 3]);
});

test("the gate waits for every request that is under way", () => {
  const gate = makeGate();
  let sent = false;
  gate.enter();
  gate.enter();
  gate.whenFree(() => (sent = true));
  gate.leave();
  assert.equal(sent, false);
  gate.leave();
  assert.equal(sent, true);
});

test("presses run in their order, and one that fails loses no other", async () => {
  const happened = [];
  const inTurn = makeQueue((error) => happened.push(error.message));
  inTurn(async () => {
    await new Promise((resolve) => setTimeout(resolve, 5));
    happened.push("slow");
  });
  inTurn(() => Promise.reject(new Error("failed")));
  await inTurn(() => happened.push("quick"));
  assert.deepEqual(happened, ["slow", "failed", "quick"]);
});

// Persists against a server that gives these statuses or errors in turn, and then the last one for ever.
function against(...outcomes) {
  const seen = { pauses: [], complaints: 0 };
  const send = async () => {
    const outcome = outcomes.length > 1 ? outcomes.shift() : outcomes[0];
    if (outcome instanceof Error) throw outcome;
    return { status: outcome };
  };
  const complain = () => (seen.complaints += 1);
  return { seen, response: persist(send, complain, (ms) => seen.pauses.push(ms)) };
}

test("a short absence of the server is bridged without a word", async () => {
  const { seen, response } = against(new TypeError("Failed to fetch"), 502, 200);
  assert.equal((await response).status, 200);
  assert.deepEqual(seen, { pauses: [100, 200], complaints: 0 });
});

test("a refusal and a cancelled request are not repeated", async () => {
  assert.equal((await against(400, 200).response).status, 400);
  const cancelled = Object.assign(new Error("cancelled"), { name: "AbortError" });
  await assert.rejects(against(cancelled, 200).response, cancelled);
});

test("a long absence is reported, and given up after two minutes", async () => {
  const { seen, response } = against(503);
  assert.equal((await response).status, 503);
  assert.ok(seen.complaints > 0);
  assert.equal(Math.max(...seen.pauses), 2000);
  assert.equal(Math.floor(seen.pauses.reduce((a, b) => a + b) / 60000), 2);
  await assert.rejects(against(new TypeError("Failed to fetch")).response, TypeError);
});
