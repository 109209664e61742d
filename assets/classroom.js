// The Class tab: the link, the dropped files, and a debrief for each row.
"use strict";

(() => {
  const MOST_CHARACTERS = 1.4e6; // a file of 1 MB, as the browser encodes it
  const { words } = cokesim;
  let saved = [];
  let link = "";
  const panel = (job) => document.querySelector(`[data-job="${job}"]`);

  // The job's button is pressed once its store has taken the data.
  function start(job, store, data) {
    cokesim.setProps(store, { data });
    setTimeout(() => panel(job)?.querySelector("button").click());
  }

  function forgetDebrief() {
    panel("class-debrief").querySelector(".cancel").click();
    panel("class-debrief").removeAttribute("data-picked");
  }

  function open(row) {
    if (!saved[row]) return;
    panel("class-debrief").dataset.picked = "";
    panel("class-debrief").removeAttribute("data-done");
    cokesim.setProps({ report: "data", job: "class-debrief" }, { data: null }); // the last debrief was someone else's
    panel("class-debrief").scrollIntoView({ behavior: "smooth" });
    start("class-debrief", "class-picked", saved[row].run);
  }

  cokesim.provide("classroom", {
    link({ ending, refusal } = {}) {
      link = ending ? new URL(cokesim.url(`training${ending}`), location.href).href : "";
      return link || refusal || "";
    },

    // A file that is too large goes by its name alone, so that it does not stop the rest.
    take(contents, names) {
      if (!contents?.length) return;
      const files = contents.map((data, i) => [names[i], data.length > MOST_CHARACTERS ? null : data]);
      cokesim.setProps("class-upload", { contents: null }); // so that the same files can be chosen again
      cokesim.say("");
      forgetDebrief();
      start("class", "class-files", files);
    },

    offer(report) {
      saved = report?.summary?.saved ?? [];
      document.getElementById("class")?.style.setProperty("--runs", saved.length);
      const buttons = saved.map(({ label }, row) => cokesim.make("button", { onclick: () => open(row) }, label));
      document.getElementById("class-names")?.replaceChildren(...(saved.length ? [words("Debrief of:"), ...buttons] : []));
    },
  });

  cokesim.onClick('[data-job="class"] tbody tr', (row) => open(row.sectionRowIndex));

  // The clipboard's own interface is missing on a plain http address, as in many a classroom.
  cokesim.onClick("#class-copy", () => {
    if (!link) return;
    getSelection().selectAllChildren(document.getElementById("class-link"));
    if (document.execCommand("copy")) cokesim.tell(words("The link is copied."));
    else cokesim.tell(words("The link is selected; copy it with Ctrl+C."));
  });

  // Notes which of the two reports is to be printed, before the click reaches export.js, which prints.
  const choosePrinted = ({ target }) => {
    const job = target.closest("#class button.print")?.closest(".job").dataset.job;
    if (job) document.getElementById("class").dataset.printing = job;
  };
  document.addEventListener("click", choosePrinted, true);
})();
