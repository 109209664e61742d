// Which battery a tab shows, and the things that each battery has: its set-up form, its blend, and its uploads.
"use strict";

(() => {
  const SHOWN = "shown-battery";
  const START = "of-battery:";
  const startOf = (id) => `${START}${encodeURIComponent(id)}:`;

  // The batteries' things within two areas of assets/_storage_area.js. The id "" stands for no battery.
  function makeBelongings(local, session) {
    let shown = session.getItem(SHOWN) ?? local.getItem(SHOWN) ?? "";
    session.setItem(SHOWN, shown); // so that a reload stays with it, whatever other tabs do
    const keysOf = (id) => local.keys().filter((key) => key.startsWith(startOf(id)));

    // Release 0.2.0 had no batteries, and kept some of their things only for the session.
    function takeOver(area, name) {
      const text = area.getItem(name);
      if (text === null || local.getItem(startOf("") + name) !== null) return;
      if (local.setItem(startOf("") + name, text)) area.removeItem(name);
    }
    takeOver(local, "form:setup");
    for (const name of session.keys()) if (/^(coals$|form:reading-)/.test(name)) takeOver(session, name);

    function forget(id) {
      keysOf(id).forEach(local.removeItem);
    }

    // Makes the shown battery the one that a new tab opens with.
    function markAsLastUsed() {
      if ((local.getItem(SHOWN) ?? "") !== shown) local.setItem(SHOWN, shown);
    }

    // With `carry`, the battery gets copies of the things that were shown, in place of any that it had.
    function switchTo(id, carry) {
      if (carry && id !== shown) {
        forget(id);
        for (const key of keysOf(shown)) local.setItem(key.replace(startOf(shown), startOf(id)), local.getItem(key));
      }
      shown = id;
      session.setItem(SHOWN, id);
      markAsLastUsed();
    }

    return {
      shown: () => shown,
      keyOf: (name, id = shown) => startOf(id) + name,
      // The name of the shown battery's thing that a key holds, or else null.
      nameOf: (key) => (key.startsWith(startOf(shown)) ? key.slice(startOf(shown).length) : null),
      switchTo,
      forget,
      markAsLastUsed,
    };
  }

  cokesim.storage.makeBelongings = makeBelongings;
})();
