import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

// A history, and a way to make a change so many milliseconds after the last.
function start(kept = {}, reloaded = false) {
  let time = 0;
  const history = cokesim.makeHistory(kept, reloaded, () => time);
  const change = (state, gesture, pause = 10) => {
    time += pause;
    history.remember(state, gesture);
  };
  return { history, change };
}

test("undo and redo go through the changes, and stop at the ends", () => {
  const { history, change } = start();
  for (const state of ["a", "b", "c"]) change(state);
  assert.deepEqual([history.undo(), history.undo(), history.undo()], ["b", "a", null]);
  assert.deepEqual([history.redo(), history.redo(), history.redo()], ["b", "c", null]);
});

test("restoring a step keeps what can be redone, and a new change drops it", () => {
  const { history, change } = start();
  change({ moisture: 8 });
  change({ moisture: 9 });
  change({ ...history.undo() });
  assert.deepEqual(history.steps, { past: [], present: { moisture: 8 }, future: [{ moisture: 9 }] });
  change({ moisture: 7 });
  assert.equal(history.redo(), null);
});

test("a drag is one step, until it pauses or another slider moves", () => {
  const { history, change } = start();
  change("start");
  change("a", "moisture");
  change("b", "moisture", 1000);
  change("c", "moisture", 2000);
  change("d", "density");
  assert.deepEqual(history.steps.past, ["start", "b", "c"]);
});

test("the parts of one link are one step", () => {
  const { history, change } = start();
  change("start");
  change("scenario", "load");
  change("with baseline", "load");
  change("another link", "load", 1000);
  assert.deepEqual(history.steps.past, ["start", "with baseline"]);
});

test("the last hundred steps are kept", () => {
  const { history, change } = start();
  for (let state = 1; state <= 150; state++) change(state);
  assert.deepEqual([history.steps.past.length, history.steps.past[0]], [100, 50]);
});

test("a reload adds no step and keeps those to redo, but a link that is opened is a step", () => {
  const kept = () => ({ past: ["a"], present: "b", future: ["c"] });
  const reloaded = start(kept(), true);
  reloaded.change("b from its link", "load");
  reloaded.change("b with its baseline", "load", 2000); // however slow the page is
  assert.deepEqual(reloaded.history.steps, { ...kept(), present: "b with its baseline" });
  reloaded.history.userActed();
  reloaded.change("d", "load", 1000);
  assert.deepEqual(reloaded.history.steps.past, ["a", "b with its baseline"]);

  const opened = start(kept(), false);
  opened.change("link", "load");
  assert.deepEqual(opened.history.steps, { past: ["a", "b"], present: "link", future: [] });
});
