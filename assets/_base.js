// What the other scripts share. Dash loads them in alphabetical order, so this one comes first.
// The others whose names start with "_" hold logic that needs no page. tests/scripts tests them.
"use strict";

window.dash_clientside = window.dash_clientside || {};

const cokesim = {
  // From callbacks/support/delivery.py. Without a page it is English.
  language: JSON.parse(window.document?.getElementById("language-data").textContent ?? "null") ?? {
    texts: {},
    forms: [],
    decimalMark: ".",
  },
  unit: "c", // the choice in the Units menu
  // What is shown, for exported figures, in all units. The Battery page shows the battery, if there is one.
  sliderCaptions: { c: "" },
  batteryCaptions: null,
  get captions() {
    const showsBattery = document.body.dataset.page === "my-battery" && cokesim.batteryCaptions;
    return showsBattery ? cokesim.batteryCaptions : cokesim.sliderCaptions;
  },
  get caption() {
    return cokesim.inUnit(cokesim.captions);
  },
  baselineCaption: "",
  query: "", // the current scenario and baseline, as a link holds them

  // The name of a case or a battery, from the query of its link.
  nameOf: (link) => new URLSearchParams(link).get("name"),

  setProps: (id, props) => window.dash_clientside.set_props(id, props),

  // Of what layouts/units.py sends in all units, the one for a choice in the menu.
  inUnit: (variants, unit = cokesim.unit) => variants[unit] ?? variants.c,

  // One whole sentence or label of a script, as `say` makes one on the server: words("No oven {n}.", { n: 3 }).
  // The template must be a literal, so that a translator's tools can find it.
  words: (template, fields = {}) => cokesim.filled(cokesim.language.texts[template] ?? template, fields),

  // The same for a sentence whose wording depends on a count, which is its field `n`.
  wordsN(one, many, n, fields = {}) {
    const { texts, forms } = cokesim.language;
    const english = n === 1 ? one : many;
    return cokesim.filled(texts[one]?.[forms[n < 200 ? n : 100 + (n % 100)]] ?? english, { n, ...fields });
  },

  filled: (template, fields) => template.replace(/\{(\w+)\}/g, (_, name) => fields[name]),

  // A number's text, with the decimal mark of the user's language.
  inLanguage: (number) => String(number).replace(".", cokesim.language.decimalMark),

  // An element with these properties. Children that are text stay text.
  make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  // Loads a script once.
  scripts: {},
  load(src) {
    cokesim.scripts[src] ??= new Promise((onload, fail) => {
      const onerror = () => {
        delete cokesim.scripts[src]; // so that the next call tries again
        fail(new Error(`${src} did not load`));
      };
      document.head.append(cokesim.make("script", { src, onload, onerror }));
    });
    return cokesim.scripts[src];
  },

  // Offers functions to Dash's clientside callbacks.
  provide(namespace, functions) {
    window.dash_clientside[namespace] = functions;
  },

  // Listens on the document, since pages come and go.
  onClick(selector, handle) {
    document.addEventListener("click", (event) => {
      const element = event.target.closest(selector);
      if (element) handle(element, event);
    });
  },

  // Calls `handle` once for each element that matches, as soon as Dash has put it on the page.
  adopt(selector, handle) {
    const seen = new WeakSet();
    new MutationObserver((changes) => {
      // Charts and forms redraw themselves at every step of a slider, and bring nothing new to adopt.
      if (changes.every(({ target }) => target.closest(".plot, .player, #js-plotly-tester, .form"))) return;
      for (const element of document.querySelectorAll(selector)) {
        if (seen.has(element)) continue;
        seen.add(element);
        handle(element);
      }
    }).observe(document.body, { childList: true, subtree: true });
  },

  // Shows an error. There is one message at a time, and an empty text withdraws it if it came from the same source.
  say(text, source = "page") {
    const banner = document.getElementById("problem-text");
    if (!banner || (!text && banner.dataset.source !== source)) return;
    banner.textContent = text;
    banner.dataset.source = source;
    banner.className = "";
  },

  // Shows a message that is no error.
  tell(text) {
    cokesim.say(text);
    if (text) document.getElementById("problem-text").className = "news";
  },
};
