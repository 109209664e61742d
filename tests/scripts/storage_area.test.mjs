import assert from "node:assert/strict";
import { test } from "node:test";
import { cokesim } from "./load.mjs";

const { makeArea, makeBelongings, read, write, writeEntries } = cokesim.storage;

// A browser's storage, which refuses everything while it is `full`.
function browserWith(kept = {}) {
  const texts = new Map(Object.entries(kept));
  return {
    full: false,
    get length() {
      return texts.size;
    },
    key: (at) => [...texts.keys()][at],
    getItem: (key) => texts.get(key) ?? null,
    removeItem: (key) => texts.delete(key),
    setItem(key, text) {
      if (this.full) throw new Error("QuotaExceededError");
      texts.set(key, text);
    },
  };
}
const areaIn = (browser = browserWith(), prefix = "/") => makeArea(() => browser, prefix);

test("installations start from what the release kept, and then go their own ways", () => {
  const browser = browserWith({ cases: "released", token: "of another program" });
  const [root, east] = [areaIn(browser), areaIn(browser, "/east/")];
  root.setItem("cases", "new");
  assert.deepEqual([root.getItem("cases"), east.getItem("cases")], ["new", "released"]);
  assert.deepEqual(east.keys(), ["cases"]);
  east.clear();
  assert.deepEqual([root.getItem("cases"), east.getItem("cases"), browser.getItem("cases")], ["new", null, "released"]);
  assert.equal(east.changedElsewhere("cokesim-2:/:cases"), null);
});

test("a blocked storage works from memory", () => {
  const area = makeArea(() => assert.fail("SecurityError"), "/");
  assert.equal(write(area, "cases", { one: 1 }), false);
  assert.deepEqual([read(area, "cases"), area.isBlocked(), areaIn().isBlocked()], [{ one: 1 }, true, false]);
});

test("what found no room is saved later, but not over another tab's change", () => {
  const browser = browserWith();
  const [area, other] = [areaIn(browser), areaIn(browser)];
  browser.full = true;
  for (const key of ["cases", "run"]) area.setItem(key, "waiting");
  assert.deepEqual(area.unsaved(), ["cases", "run"]);
  browser.full = false;
  other.setItem("run", "newer");
  area.changedElsewhere("cokesim-2:/:run");
  area.setItem("scenario", "v=1");
  assert.deepEqual([other.getItem("cases"), other.getItem("run"), area.unsaved()], ["waiting", "newer", []]);
});

test("a tab with stale entries keeps only its change", () => {
  const area = areaIn();
  writeEntries(area, "form:prices", { coal: 200, coke: null }, { coal: 200 });
  writeEntries(area, "form:prices", { coal: null, coke: 330 }, { coke: 330 });
  assert.deepEqual(read(area, "form:prices"), { coal: 200, coke: 330 });
});

test("a battery's things are carried as copies, and forgotten without those of a like id", () => {
  const local = areaIn(browserWith({ "form:setup": "released" }));
  const things = makeBelongings(local, areaIn());
  const setups = () => ["", "a", "a:b"].map((id) => local.getItem(things.keyOf("form:setup", id)));
  things.switchTo("a", true);
  things.switchTo("a:b", true);
  assert.deepEqual(setups(), ["released", "released", "released"]);
  things.forget("a");
  things.forget("");
  makeBelongings(local, areaIn()); // what the release kept does not come back
  assert.deepEqual(setups(), [null, null, "released"]);
});

test("a reload stays with the tab's battery, and a new tab takes the last one used", () => {
  const [local, session] = [areaIn(), areaIn()];
  makeBelongings(local, session);
  makeBelongings(local, areaIn()).switchTo("south");
  assert.deepEqual([makeBelongings(local, session).shown(), makeBelongings(local, areaIn()).shown()], ["", "south"]);
});

test("every kind of key that the scripts and Dash's stores of release 0.2.0 wrote is read under a prefix", () => {
  const keys = ["scenario", "corrections", "jobs", "undo", "run", "run-timestamp", "cases", "coals", "form:trainee"];
  const kept = Object.fromEntries([...keys, "_dash_persistence.footer.value.true"].map((key) => [key, `of ${key}`]));
  const area = areaIn(browserWith(kept), "/east/");
  assert.deepEqual(Object.fromEntries(area.keys().map((key) => [key, area.getItem(key)])), kept);
});
