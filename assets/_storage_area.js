// One installation's part of the browser's local or session storage. assets/attach_storage.js puts it to work.
"use strict";

(() => {
  const VERSION = 2; // of the keys and of what they hold; tests/stored has a sample of each
  // Version 1, of release 0.2.0, had bare keys. These are read until an installation has its own, and never written,
  // since nothing tells which of the installations on a host they belong to.
  const RELEASED = /^(scenario|corrections|jobs|undo|(run|cases|coals)(-timestamp)?|form:.*|_dash_persistence\..*)$/;
  const REMOVED = "\0"; // hides a released key

  // A storage for the installation under a URL prefix. `open` gives the browser's own, or throws if that is blocked.
  // No method throws: what the browser does not take stays in memory, and `onUnsaved` is told when that changes.
  function makeArea(open, prefix, onUnsaved = () => {}) {
    const start = `cokesim-${VERSION}:${prefix}:`;
    const unsaved = new Map();
    const keyOf = (full) => (full.startsWith(start) ? full.slice(start.length) : null);

    function attempt(act, fallback) {
      try {
        return act(open());
      } catch {
        return fallback;
      }
    }

    const released = (key) => (RELEASED.test(key) ? attempt((real) => real.getItem(key), null) : null);

    function getItem(key) {
      const text = unsaved.get(key) ?? attempt((real) => real.getItem(start + key), null) ?? released(key);
      return text === REMOVED ? null : text;
    }

    function save(key, text) {
      return attempt((real) => {
        real.setItem(start + key, text);
        return true;
      }, false);
    }

    // Any change may have made room for what is waiting.
    function saveWaiting() {
      if (!unsaved.size) return;
      for (const [key, text] of unsaved) if (save(key, text)) unsaved.delete(key);
      onUnsaved();
    }

    // Returns whether the browser took it.
    function setItem(key, text) {
      unsaved.set(key, String(text));
      saveWaiting();
      return !unsaved.has(key);
    }

    function removeItem(key) {
      if (released(key) !== null) return void setItem(key, REMOVED);
      attempt((real) => real.removeItem(start + key));
      if (unsaved.delete(key)) onUnsaved();
      saveWaiting();
    }

    function keys() {
      const all = attempt((real) => Array.from({ length: real.length }, (_, at) => real.key(at)), []);
      const found = new Set([...all.map((full) => keyOf(full) ?? full), ...unsaved.keys()]);
      return [...found].filter((key) => getItem(key) !== null);
    }

    // Takes note that another tab has changed a key of the browser's. Returns our name for it, or null if it is not ours.
    function changedElsewhere(full) {
      const key = keyOf(full);
      if (unsaved.delete(key)) onUnsaved(); // it is older, and must not be saved over the change
      return key;
    }

    return {
      getItem,
      setItem,
      removeItem,
      keys,
      changedElsewhere,
      clear: () => keys().forEach(removeItem),
      unsaved: () => [...unsaved.keys()],
      isBlocked: () => attempt((real) => real.getItem(start), "blocked") === "blocked",
    };
  }

  cokesim.storage.makeArea = makeArea;
})();
