// The Oven page. It is filled without Dash, which would cost each slider step a second request and a render.
"use strict";

(() => {
  const SHOWING = 0.13; // the share of a card that counts as in view; less is only its heading
  const { make } = cokesim;
  const inView = new Set();
  const byId = (id) => document.getElementById(id);

  function tile([name, label, value, change]) {
    const element = make("div", {}, make("span", {}, label), make("strong", {}, value), make("em", {}, change));
    element.dataset.figure = name;
    return element;
  }

  cokesim.oven = {
    // The names of the charts that the server is to build. On another page this is null.
    chartsInView: () => byId("verdict") && [...inView].map((card) => card.dataset.name),

    show({ verdict, alarm, fix, ownFlues, keyFigures, notices, figures }) {
      if (!byId("verdict")) return;
      Object.assign(byId("verdict"), { textContent: verdict, className: alarm ? "verdict alarm" : "verdict" });
      Object.assign(byId("fix"), { textContent: fix, hidden: !fix });
      byId("share-walls").hidden = !ownFlues;
      byId("key-figures").replaceChildren(...keyFigures.map(tile));
      byId("notices").replaceChildren(...notices.map(([text, className]) => make("li", { className }, text)));
      window.dash_clientside.plots.show(figures);
    },
  };

  const watcher = new IntersectionObserver(
    (changes) => {
      for (const { target, intersectionRatio } of changes) {
        if (intersectionRatio >= SHOWING) inView.add(target);
        else inView.delete(target);
      }
      for (const card of inView) if (!card.isConnected) inView.delete(card);
      if (inView.size) cokesim.solve();
    },
    { threshold: SHOWING },
  );
  cokesim.adopt(".watched .card", (card) => watcher.observe(card));
  cokesim.adopt("#verdict", () => cokesim.solve());

  // Paper needs the charts that are out of view too, and printing waits for nothing but a blocking request.
  window.addEventListener("beforeprint", () => {
    const names = [...document.querySelectorAll(".watched .card")].map((card) => card.dataset.name);
    if (!byId("printed-case") || !cokesim.lastGood) return;
    const request = new XMLHttpRequest();
    request.open("POST", cokesim.url("calls/print_oven"), false);
    request.setRequestHeader("Content-Type", "application/json");
    request.setRequestHeader("X-Cokesim-Unit", cokesim.unit);
    request.setRequestHeader("X-Cokesim-Language", document.documentElement.lang);
    request.send(JSON.stringify([cokesim.lastGood, names]));
    const { oven, inputs } = JSON.parse(request.responseText).answer;
    cokesim.oven.show(oven);
    const items = inputs.map(([label, value]) => make("li", {}, make("span", {}, label), make("b", {}, value)));
    byId("printed-case").replaceChildren(make("p", {}, cokesim.caption), make("ul", {}, ...items));
  });
})();
