// What the other scripts share. Dash loads them in alphabetical order, so this one comes first.
"use strict";

window.dash_clientside = window.dash_clientside || {};

const cokesim = {
  unit: "c",
  caption: "", // what the current scenario is, for exported figures
  query: "", // the current scenario and baseline, as a link holds them

  setProps: (id, props) => window.dash_clientside.set_props(id, props),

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

  // One message at a time; its source can withdraw it.
  say(text, source = "page") {
    const banner = document.getElementById("problem-text");
    if (!banner || (!text && banner.dataset.source !== source)) return;
    banner.textContent = text;
    banner.dataset.source = source;
  },
};
