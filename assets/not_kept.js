// The notice of what the browser does not keep. It has a place of its own, since the next press would wipe a message.
"use strict";

(() => {
  const { make, storage, words } = cokesim;
  const DASH_OWN = /-timestamp$|^_dash_persistence\.x\.x$/; // its bookkeeping, and its trial of the storage
  const THINGS = [
    [/^batteries$/, words("the batteries")],
    [/^cases$/, words("the cases")],
    [/^run$/, words("the run of the exercise")],
    [/^scenario$/, words("the sliders")],
    [/^form:prices$/, words("the prices")],
    [/:form:setup$/, words("the set-up form")],
    [/:coals$/, words("the blend")],
    [/:file-[^:]+$/, words("the uploads")],
    [/^corrections$|:(columns|previewed|form:reading)-[^:]+$/, words("the corrections to files")],
  ];
  const sentences = new Map(); // by what they are about
  const text = make("p", { role: "alert" });
  const close = make("button", { onclick: () => (notice.hidden = true) }, words("Close"));
  const notice = make("div", { id: "not-kept", className: "no-print", hidden: true }, text, close);

  // Says that something is not kept. An empty sentence withdraws the one on that subject.
  cokesim.sayNotKept = (subject, sentence) => {
    sentences.set(subject, sentence);
    const all = [...sentences.values()].filter(Boolean).join(" ");
    if (all === text.textContent) return;
    text.textContent = all;
    notice.hidden = !all;
  };

  function storageSentence() {
    if (storage.local.isBlocked()) {
      return words(
        "This browser blocks the page's store, so batteries, cases, prices, uploads and exercise runs will be gone after a reload. Save what you need to a file, or let this site store data in the browser's settings.",
      );
    }
    const keys = [...storage.local.unsaved(), ...storage.session.unsaved()].filter((key) => !DASH_OWN.test(key));
    if (!keys.length) return "";
    const thingOf = (key) => THINGS.find(([pattern]) => pattern.test(key))?.[1] ?? words("other entries and choices");
    return words(
      "The browser's store is full. A reload will lose the latest changes to: {things}. Save what you need to a file, then delete cases or batteries to make room.",
      { things: [...new Set(keys.map(thingOf))].join(", ") },
    );
  }

  const update = () => cokesim.sayNotKept("storage", storageSentence());
  storage.on("unsaved", update);
  update();
  cokesim.adopt("#content", (content) => content.before(notice));
})();
