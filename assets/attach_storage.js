// Completes `cokesim.storage` for this page, and keeps the tab in step with the others. By its name, this script runs
// before all that use the storage.
"use strict";

(() => {
  const DASH_STORES = ["run", "cases"]; // the local ones of layouts/shell.py
  const { storage } = cokesim;
  const prefix = JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

  // What `on` tells of: a key "changed" by another tab, a change in what is "unsaved", the battery "switched"
  // ({ from, to, carry }), and a battery's id "forgotten".
  const events = new EventTarget();
  const announce = (type, detail) => events.dispatchEvent(new CustomEvent(type, { detail }));
  const on = (type, handle) => events.addEventListener(type, ({ detail }) => handle(detail));

  function areaOf(name) {
    let real = null;
    try {
      real = window[name];
    } catch {
      // It is blocked, which the area finds out at its first use.
    }
    return storage.makeArea(() => real, prefix, () => announce("unsaved"));
  }
  const local = areaOf("localStorage");
  const session = areaOf("sessionStorage");
  const belongings = storage.makeBelongings(local, session);

  // A store of Dash writes its data back whenever it finds something else in the storage. So it must not find
  // another tab's change before it has been told of it.
  const knownToDash = new Map(DASH_STORES.map((key) => [key, local.getItem(key)]));
  const localForDash = {
    ...local,
    getItem: (key) => (knownToDash.has(key) ? knownToDash.get(key) : local.getItem(key)),
    setItem(key, text) {
      if (knownToDash.has(key)) knownToDash.set(key, text);
      return local.setItem(key, text);
    },
  };

  // Dash's stores and `persistence` know neither a prefix nor a storage that fails, so they get ours in its place.
  Object.defineProperty(window, "localStorage", { value: localForDash, configurable: true });
  Object.defineProperty(window, "sessionStorage", { value: session, configurable: true });

  function takeChange(key) {
    if (knownToDash.has(key)) {
      const change = { key, oldValue: knownToDash.get(key), newValue: local.getItem(key) };
      knownToDash.set(key, change.newValue);
      window.dispatchEvent(new StorageEvent("storage", change));
    }
    announce("changed", key);
  }

  window.addEventListener("storage", (event) => {
    if (!event.isTrusted) return; // it comes from `takeChange`
    event.stopImmediatePropagation(); // Dash would take a bare key for its own
    const key = local.changedElsewhere(event.key ?? "");
    if (key !== null) takeChange(key);
  });
  // A page that comes back by the Back button has heard nothing meanwhile.
  window.addEventListener("pageshow", ({ persisted }) => persisted && local.keys().forEach(takeChange));
  window.addEventListener("focus", belongings.markAsLastUsed);

  Object.defineProperty(storage, "battery", { get: belongings.shown }); // the id of this tab's battery, or ""
  Object.assign(storage, {
    prefix,
    local,
    session,
    on,
    batteryKey: belongings.keyOf,

    // Calls `handle` when another tab has changed a key of the local storage.
    follow: (key, handle) => on("changed", (changed) => changed === key && handle()),

    // The same for a thing of the battery that is shown at the time.
    followBattery: (name, handle) => on("changed", (changed) => belongings.nameOf(changed) === name && handle()),

    // Puts a battery's things on the page. With `carry`, those that are on the page become the battery's instead.
    switchTo(id, { carry = false } = {}) {
      const from = belongings.shown();
      if (id === from) return;
      belongings.switchTo(id, carry);
      announce("switched", { from, to: id, carry });
    },

    // Drops the things of a battery that was deleted.
    forget(id) {
      belongings.forget(id);
      announce("forgotten", id);
    },
  });
})();
