// The batteries that this browser keeps, and the bar that says which one is shown. Each is the query of its link.
"use strict";

(() => {
  const KEY = "batteries";
  const VERSION = 1;
  const { make, storage, words } = cokesim;
  const byId = (id) => document.getElementById(id);

  // They are read afresh each time, since another tab may have changed them.
  const all = () => storage.read(storage.local, KEY).batteries ?? [];
  const saveAll = (batteries) => storage.write(storage.local, KEY, { version: VERSION, batteries });
  const named = (name) => all().find(({ link }) => cokesim.nameOf(link) === name);
  const shown = () => all().find(({ id }) => id === storage.battery);
  const withValues = (link, use) => cokesim.ask("case_values", () => [link], use);

  // What the last fit replaced: the battery before it, if there was one, and what the page showed.
  const lastFit = () => storage.read(storage.session, "last-fit");

  let renderedLink; // undefined until the bar is first filled
  let hasChanged = false; // whether the battery is another since the server last spoke of it

  function render() {
    const battery = shown();
    const link = battery?.link ?? null;
    if (renderedLink !== undefined && link !== renderedLink) hasChanged = true;
    renderedLink = link;
    if (!battery) storage.switchTo(""); // another tab may have deleted it
    const options = all().map((each) => make("option", { value: each.id }, cokesim.nameOf(each.link)));
    const none = make("option", { value: "" }, options.length ? words("None, or a new one") : words("No battery yet"));
    byId("batteries").replaceChildren(...options, none);
    byId("batteries").value = battery?.id ?? "";
    byId("undo-fit").hidden = !battery || lastFit().link !== battery.link;
    document.body.toggleAttribute("data-battery", Boolean(battery));
    cokesim.setProps("battery", { data: link });
  }

  // Sets the sliders and the baseline to the battery.
  function backToBattery() {
    withValues(shown().link, (values) => cokesim.restore({ entries: values, baseline: values }));
  }

  function show(id, carry = false) {
    storage.switchTo(id, { carry });
    render();
    if (shown()) backToBattery();
    else cokesim.scenarioChanged();
  }

  // Keeps a battery under its name, in place of any other of that name, and returns its id.
  function put(link, more = {}) {
    const old = named(cokesim.nameOf(link));
    const battery = { id: Date.now().toString(36), ...old, link, ...more };
    saveAll(old ? all().map((each) => (each.id === old.id ? battery : each)) : [...all(), battery]);
    return battery.id;
  }

  function keepFitted(link, job) {
    const name = cokesim.nameOf(link);
    const from = shown();
    const before = { old: named(name), from: storage.battery, state: cokesim.state() };
    storage.write(storage.session, "last-fit", { link, job, ...before });

    // Figures that were typed over another battery's go with the new one, and the other gets its own back.
    const setup = cokesim.forms.entries.setup;
    const isFromAnother = from?.setup && setup?.name === name && cokesim.nameOf(from.link) !== name;
    if (isFromAnother) cokesim.forms.change("setup", from.setup);
    show(put(link, setup?.name === name ? { setup } : {}), true);
    if (isFromAnother) cokesim.forms.change("setup", setup);
    cokesim.tell(words("Every page now shows “{name}” as fitted. “Undo the fit” takes it back.", { name }));
  }

  function undoFit() {
    const { job, old, from, state } = lastFit();
    const { id, setup } = shown();
    const others = all().filter((each) => each.id !== id);
    saveAll(old ? all().map((each) => (each.id === id ? old : each)) : others);
    if (!old) cokesim.releaseCases(id);
    storage.switchTo(from, { carry: !from });
    if (setup && from !== id) cokesim.forms.change("setup", setup); // the figures stay in the form, to be corrected
    cokesim.forgetJob(job);
    render();
    cokesim.restore(state);
  }

  // Keeps a battery that was not fitted here, after asking whether it may replace one. Returns whether it did.
  function keep(link, carry = false) {
    const name = cokesim.nameOf(link);
    const old = named(name);
    if (old && old.link !== link && !confirm(words("Replace the battery “{name}”?", { name }))) return false;
    show(put(link), carry && !old);
    return true;
  }

  function keepSliders() {
    const entries = cokesim.forms.entries.scenario;
    const name = prompt(words("Name of the battery"), entries.name)?.trim();
    if (!name) return;
    cokesim.ask(
      "case_link",
      () => [{ ...entries, name }],
      (link) => keep(link, true),
    );
  }

  function remove() {
    const { id, link } = shown();
    const question = words("Delete the battery “{name}” with its cases and its files?", { name: cokesim.nameOf(link) });
    if (!confirm(question)) return;
    saveAll(all().filter((each) => each.id !== id));
    cokesim.forgetCases(id);
    show("");
    storage.forget(id);
  }

  // A link that is opened shows its own content: the battery that it names, or else none.
  function followLink() {
    const query = new URLSearchParams(location.search);
    for (const name of ["exercise", "seed"]) query.delete(name); // these alone say nothing about the sliders
    const isOpened = performance.getEntriesByType("navigation")[0]?.type === "navigate";
    if (!isOpened || !query.size) return;
    storage.switchTo((named(query.get("base.name")) ?? named(query.get("name")))?.id ?? "");
  }

  cokesim.adopt("#batteries", (menu) => {
    followLink();
    render();
    menu.addEventListener("change", () => show(menu.value));
    storage.follow(KEY, () => {
      render();
      cokesim.scenarioChanged();
    });
  });
  // For paper. Sweden writes dates as ISO does.
  window.addEventListener("beforeprint", () => {
    const { lang } = document.documentElement;
    const [locale, dateStyle] = lang === "en" ? ["sv", "short"] : [lang, "long"]; // Swedish writes 2026-03-17
    byId("battery-bar").dataset.date = words("Printed on {date}", { date: new Date().toLocaleDateString(locale, { dateStyle }) });
  });
  cokesim.onClick("#back-to-battery", backToBattery);
  cokesim.onClick("#undo-fit", undoFit);
  cokesim.onClick("#keep-battery", keepSliders);
  cokesim.onClick("#delete-battery", remove);

  cokesim.batteries = {
    keep,
    keepFitted,
    linkOf: (name) => named(name)?.link,
    shownId: () => shown()?.id ?? "",
    shownLink: () => shown()?.link ?? null,

    // Shows what callbacks/batteries.py says of the sliders.
    showState({ text, differs, captions }) {
      cokesim.batteryCaptions = captions ?? null;
      byId("battery-state").textContent = text;
      byId("back-to-battery").hidden = !differs;
      // A chart of the battery before is made anew, now that the caption for it is there.
      if (hasChanged) document.querySelector('[data-page="my-battery"] .panel:not([hidden]) .eager button')?.click();
      hasChanged = false;
    },
  };

  cokesim.provide("batteries", {
    orSliders(battery, sliders, before) {
      const now = battery ?? sliders ?? null;
      return now === before ? window.dash_clientside.no_update : now;
    },

    // "What if" needs a today to compare with: the battery, or else the sliders as they are.
    pinToday(_page, sliders, baseline) {
      if (document.body.dataset.page !== "what-if" || !sliders || baseline) return;
      const pin = (values) => cokesim.setProps("baseline", { data: values });
      if (shown()) withValues(shown().link, pin);
      else pin(sliders);
    },
  });
})();
