// Keeps Dash's stores of the uploads, their columns and the blend with the shown battery, and fills them from it.
// The local storage has a note of each file, { id, name, stored }, which other tabs hear of. Its contents are in
// assets/database.js.
"use strict";

(() => {
  const { database, storage, words } = cokesim;
  const ON_ITS_WAY = {}; // stands in a file's store while its contents are not at hand; null means that there is none
  const files = {}; // by kind: what is in its store
  const onPage = {}; // by name: the JSON of each small store, to tell the user's changes from what was put there

  const readKept = (name, fallback, battery) => storage.read(storage.local, storage.batteryKey(name, battery), fallback);
  const noteOf = (kind, battery) => readKept(`file-${kind}`, null, battery);
  const sayOf = (kind, sentence) => cokesim.sayNotKept(`file-${kind}`, sentence);

  function show(name, id, empty) {
    const data = readKept(name, empty);
    const before = onPage[name] ?? JSON.stringify(empty);
    onPage[name] = JSON.stringify(data);
    if (onPage[name] !== before) cokesim.setProps(id, { data });
  }
  const showCoals = () => show("coals", "coals", null);
  const showColumns = (kind) => show(`columns-${kind}`, { values: `columns-${kind}` }, {});

  function keep(name, data) {
    if (JSON.stringify(data) === onPage[name]) return;
    onPage[name] = JSON.stringify(data);
    storage.write(storage.local, storage.batteryKey(name), data);
  }

  function setFile(kind, file) {
    files[kind] = file;
    cokesim.setProps(`file-${kind}`, { data: file });
  }

  // Puts the battery's file on the page. Returns its note if the browser does not have its contents.
  async function showFile(kind) {
    const { battery } = storage;
    const note = noteOf(kind);
    if (note && note.id === files[kind]?.id) return null;
    sayOf(kind, "");
    if (!note) {
      if (files[kind]) setFile(kind, null);
      return null;
    }
    setFile(kind, ON_ITS_WAY);
    const file = await database.get(battery, kind, note.id);
    const isStillWanted = battery === storage.battery && noteOf(kind)?.id === note.id;
    if (!isStillWanted) return null;
    if (!file) return note;
    sayOf(kind, "");
    setFile(kind, file);
    return null;
  }

  // Columns are no input of the callback that draws their menus, so the file is handed over again.
  function redraw(kind) {
    if (files[kind]?.id) setFile(kind, files[kind]);
  }

  async function showUpload(kind) {
    showColumns(kind);
    const lost = await showFile(kind);
    if (lost) sayOf(kind, words("This browser does not have {file} any more. Upload it again.", { file: lost.name }));
  }

  async function store(battery, kind, file) {
    const writeNote = (stored) => {
      const note = { id: file.id, name: file.name, stored };
      storage.write(storage.local, storage.batteryKey(`file-${kind}`, battery), note);
    };
    writeNote(false); // at once, so that no other tab applies the new file's corrections to the old one
    const stored = await database.put(battery, kind, file);
    if (noteOf(kind, battery)?.id !== file.id) return;
    if (stored) return writeNote(true);
    const sentence = words(
      "{file} will be gone after a reload, since the browser's store for files is full or blocked. Remove other uploads or let this site store data, then upload it again.",
      { file: file.name },
    );
    sayOf(kind, sentence);
  }

  async function carryFile(kind, from, to) {
    const note = noteOf(kind, to);
    if (!note) return;
    const file = files[kind]?.id === note.id ? files[kind] : await database.get(from, kind, note.id);
    if (!file) return;
    await store(to, kind, file);
    showUpload(kind);
  }

  function showBattery(kinds, { from, to, carry }) {
    showCoals();
    for (const kind of kinds) {
      if (carry) {
        carryFile(kind, from, to);
      } else {
        showUpload(kind);
        redraw(kind); // two batteries may have the same file, with other corrections
      }
    }
  }

  // Gives the kinds of file, once Dash has finished drawing their stores.
  const opened = new Promise((resolve) => {
    cokesim.adopt("[data-uploads]", ({ dataset }) => setTimeout(resolve, 0, JSON.parse(dataset.uploads)));
  });
  opened.then(open);
  storage.on("switched", (how) => opened.then((kinds) => showBattery(kinds, how)));
  storage.on("forgotten", (battery) => {
    opened.then((kinds) => kinds.forEach((kind) => database.remove(battery, kind)));
  });

  function open(kinds) {
    showCoals();
    storage.followBattery("coals", showCoals);
    for (const kind of kinds) {
      showUpload(kind);
      storage.followBattery(`file-${kind}`, () => showFile(kind));
      storage.followBattery(`columns-${kind}`, () => {
        showColumns(kind);
        redraw(kind);
      });
    }
  }

  cokesim.uploadedId = (kind) => files[kind]?.id;

  cokesim.provide("uploads", {
    keepCoals: (coals) => keep("coals", coals),

    keepUpload(file, columns, storeId) {
      const kind = storeId.slice("file-".length);
      const isRemoved = !file && files[kind];
      const isNew = file?.id && file.id !== files[kind]?.id;
      if (isRemoved || isNew) {
        files[kind] = file;
        sayOf(kind, "");
      }
      if (isNew) store(storage.battery, kind, file);
      if (isRemoved) {
        storage.local.removeItem(storage.batteryKey(`file-${kind}`));
        database.remove(storage.battery, kind);
      }
      keep(`columns-${kind}`, columns);
    },
  });
})();
