// The contents of uploads, by battery and kind of file. They are too large for the local storage, so IndexedDB has them.
"use strict";

(() => {
  const VERSION = 1;
  const FILES = "files";
  const inMemory = new Map(); // by battery and kind: files that the browser has not taken, or not yet
  const nameOf = (battery, kind) => JSON.stringify([battery, kind]);
  let opened = null;

  function open() {
    return new Promise((resolve, reject) => {
      const request = indexedDB.open(`cokesim:${cokesim.storage.prefix}`, VERSION);
      request.onupgradeneeded = () => request.result.createObjectStore(FILES);
      request.onerror = () => reject(request.error);
      request.onsuccess = () => resolve(request.result);
    });
  }

  // The result of the request that `act` makes, once it is on the disk. Fails if the store is full or blocked.
  async function transact(mode, act) {
    try {
      opened ??= open();
      const transaction = (await opened).transaction(FILES, mode);
      const request = act(transaction.objectStore(FILES));
      return await new Promise((resolve, reject) => {
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
      });
    } catch (error) {
      opened = null; // the browser may have closed it
      throw error;
    }
  }

  const drop = (keys) => transact("readwrite", (files) => files.delete(keys)).catch(() => {});

  cokesim.database = {
    // The file with this id, or null if it is not there.
    async get(battery, kind, id) {
      const waiting = inMemory.get(nameOf(battery, kind));
      if (waiting?.id === id) return waiting;
      const file = await transact("readonly", (files) => files.get([battery, kind])).catch(() => null);
      return file?.id === id ? file : null;
    },

    // Returns whether the browser took the file. If not, `get` still gives it until the page is left.
    async put(battery, kind, file) {
      const name = nameOf(battery, kind);
      inMemory.set(name, file);
      try {
        await transact("readwrite", (files) => files.put(file, [battery, kind]));
      } catch {
        return false;
      }
      if (inMemory.get(name) === file) inMemory.delete(name);
      return true;
    },

    remove(battery, kind) {
      inMemory.delete(nameOf(battery, kind));
      drop([battery, kind]);
    },
  };
})();
