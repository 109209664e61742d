import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

const { read, readEntries, write, writeAmongLatest, writeWhatFits } = cokesim.storage;

// A browser's storage that takes texts up to a length.
function storageOf(room = Infinity) {
  const texts = new Map();
  return {
    getItem: (key) => texts.get(key) ?? null,
    setItem(key, text) {
      if (text.length > room) throw new Error("QuotaExceededError");
      texts.set(key, text);
    },
  };
}

test("what is missing or damaged reads as the fallback", () => {
  const storage = storageOf();
  assert.deepEqual(read(storage, "jobs"), {});
  for (const damaged of ["{", "null", "7", ""]) {
    storage.setItem("jobs", damaged);
    assert.deepEqual(read(storage, "jobs", { fresh: true }), { fresh: true });
  }
});

test("a full storage keeps what it had", () => {
  const storage = storageOf(20);
  assert.equal(write(storage, "undo", { past: [] }), true);
  assert.equal(write(storage, "undo", { past: ["a long, long history"] }), false);
  assert.deepEqual(read(storage, "undo"), { past: [] });
});

test("the largest things give way first", () => {
  const things = { small: "s", large: "l".repeat(200), middle: "m".repeat(50) };
  const keptIn = (storage) => {
    writeWhatFits(storage, "jobs", things, "lost");
    return read(storage, "jobs");
  };
  assert.deepEqual(keptIn(storageOf()), things);
  assert.deepEqual(keptIn(storageOf(150)), { ...things, large: "lost" });
  assert.deepEqual(keptIn(storageOf(60)), { small: "s", large: "lost", middle: "lost" });
  assert.deepEqual(keptIn(storageOf(0)), {});
});

test("only the latest are remembered, and writing one again makes it the latest", () => {
  const storage = storageOf();
  for (const name of ["a", "b", "a", "c"]) writeAmongLatest(storage, "corrections", name, { row: 1 }, 2);
  assert.deepEqual(Object.keys(read(storage, "corrections")), ["a", "c"]);
  writeAmongLatest(storage, "corrections", "a", null, 2);
  assert.deepEqual(Object.keys(read(storage, "corrections")), ["c"]);
});

test("a form gets back its entries, also zeros and emptied boxes, and defaults for new inputs", () => {
  const storage = storageOf();
  write(storage, "form:prices", { coal: 0, coke: "", gone: 5 });
  const entries = readEntries(storage, "form:prices", { coal: 200, coke: 330, tar: null });
  assert.deepEqual(entries, { coal: 0, coke: "", tar: null });
});
