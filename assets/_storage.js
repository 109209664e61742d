// What the scripts keep in the browser's storage, as JSON. A storage that is full or damaged never stops the page.
// Each `storage` here is `cokesim.storage.local` or `.session`, which assets/attach_storage.js adds.
"use strict";

(() => {
  // The object that is kept under a key, or else the fallback.
  function read(storage, key, fallback = {}) {
    try {
      const kept = JSON.parse(storage.getItem(key));
      return kept && typeof kept === "object" ? kept : fallback;
    } catch {
      return fallback;
    }
  }

  // Returns whether there was room.
  function write(storage, key, value) {
    try {
      return storage.setItem(key, JSON.stringify(value)) !== false;
    } catch {
      return false;
    }
  }

  // Keeps things by name. While there is no room, `standIn` takes the place of the largest that is left.
  function writeWhatFits(storage, key, things, standIn) {
    const kept = { ...things };
    const size = (name) => JSON.stringify(things[name]).length;
    const largestFirst = Object.keys(things).sort((a, b) => size(b) - size(a));
    while (!write(storage, key, kept) && largestFirst.length) kept[largestFirst.shift()] = standIn;
  }

  // Keeps a thing among the `most` latest that are kept by name under one key. Null forgets it.
  function writeAmongLatest(storage, key, name, thing, most) {
    const kept = Object.entries(read(storage, key)).filter(([other]) => other !== name);
    if (thing !== null) kept.push([name, thing]);
    write(storage, key, Object.fromEntries(kept.slice(-most)));
  }

  // A form's entries: those that were kept, and the defaults for the rest. Inputs that are gone are dropped.
  function readEntries(storage, key, defaults) {
    const kept = read(storage, key);
    return Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, kept[name] ?? value]));
  }

  // Keeps changes to a form. Its other entries only fill gaps, since another tab may have kept newer ones.
  function writeEntries(storage, key, entries, changes) {
    write(storage, key, { ...entries, ...read(storage, key), ...changes });
  }

  cokesim.storage = { read, readEntries, write, writeEntries, writeAmongLatest, writeWhatFits };
})();
