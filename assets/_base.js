// What the other scripts share. Dash loads them in alphabetical order, so this one comes first.
"use strict";

window.dash_clientside = window.dash_clientside || {};

const cokesim = {
  unit: "c",
  caption: "", // what the current scenario is, for exported figures
  baselineCaption: "",
  query: "", // the current scenario and baseline, as a link holds them

  setProps: (id, props) => window.dash_clientside.set_props(id, props),

  // One whole sentence or label of a script, as `say` makes one on the server: words("No oven {n}.", { n: 3 }).
  // The template must be a literal, so that a translator's tools can find it.
  words: (template, fields = {}) => template.replace(/\{(\w+)\}/g, (_, name) => fields[name]),

  // The same for a sentence whose wording depends on a count, which is its field `n`.
  wordsN: (one, many, n, fields = {}) => cokesim.words(n === 1 ? one : many, { n, ...fields }),

  // An element with these properties. Children that are text stay text.
  make(tag, properties, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  },

  // Loads a script once.
  scripts: {},
  load: (src) =>
    (cokesim.scripts[src] ??= new Promise((onload, fail) => {
      const onerror = () => (delete cokesim.scripts[src], fail(new Error(`${src} did not load`)));
      document.head.append(cokesim.make("script", { src, onload, onerror }));
    })),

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
      if (changes.every(({ target }) => target.closest(".plot, .player, #js-plotly-tester, .form"))) return;
      for (const element of document.querySelectorAll(selector)) {
        if (!seen.has(element)) handle((seen.add(element), element));
      }
    }).observe(document.body, { childList: true, subtree: true });
  },

  // One message at a time; its source can withdraw it.
  say(text, source = "page") {
    const banner = document.getElementById("problem-text");
    if (!banner || (!text && banner.dataset.source !== source)) return;
    banner.textContent = text;
    banner.dataset.source = source;
    banner.className = "";
  },

  // The same for what is no error.
  tell(text) {
    cokesim.say(text);
    if (text) document.getElementById("problem-text").className = "news";
  },
};
