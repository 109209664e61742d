// Draws figures into the cards of layouts/results.py. Calling Plotly directly, not through dcc.Graph, takes a
// third off the time from slider to chart. All frames of a played chart arrive at once, so its scrubber and
// play button never ask the server.
"use strict";

(() => {
  const CONFIG = {
    displayModeBar: false,
    showSendToCloud: false,
    displaylogo: false,
    doubleClick: false,
    showTips: false,
  };
  const PRINTED = { width: 500, height: 300 };
  const FRAME_MS = 110;
  const { make, words } = cokesim;
  const decoded = new WeakMap();

  cokesim.plotly = () => cokesim.load(document.getElementById("plotly").href).then(() => window.Plotly);

  // One frame of a packed array: a list of values, or for a surface a list of rows.
  function frameOf(packed, index) {
    if (!decoded.has(packed)) {
      const bytes = atob(packed.bdata);
      const buffer = new Uint8Array(bytes.length);
      for (let i = 0; i < bytes.length; i++) buffer[i] = bytes.charCodeAt(i);
      decoded.set(packed, new Float32Array(buffer.buffer));
    }
    const [, rows, columns] = packed.shape.split(",").map(Number);
    const size = rows * (columns ?? 1);
    const values = Array.from(decoded.get(packed).subarray(index * size, (index + 1) * size));
    return columns
      ? Array.from({ length: rows }, (_, row) => values.slice(row * columns, (row + 1) * columns))
      : values;
  }

  const momentsOf = (plot) => plot.figure?.layout.meta.frames?.labels.join();

  function addPlayer(plot, { labels, start }) {
    const scrubber = make("input", { type: "range", min: 0, max: labels.length - 1, ariaLabel: words("Time") });
    const button = make("button", { className: "play" }, words("Play"));
    let timer = null;
    const stop = () => {
      clearInterval(timer);
      timer = null;
      button.textContent = words("Play");
    };
    // Charts of one page that show the same moments move together.
    const alike = () =>
      [...document.querySelectorAll(".plot")].filter((other) => other.scrubber && momentsOf(other) === momentsOf(plot));
    const moved = () => {
      for (const other of alike()) {
        other.scrubber.value = scrubber.value;
        draw(other);
      }
    };
    scrubber.value = alike()[0]?.scrubber.value ?? Math.round(start * scrubber.max);
    scrubber.addEventListener("input", () => {
      stop();
      moved();
    });
    button.addEventListener("click", () => {
      if (timer) return stop();
      if (scrubber.value === scrubber.max) scrubber.value = 0;
      button.textContent = words("Pause");
      timer = setInterval(() => {
        if (!plot.isConnected || scrubber.value === scrubber.max) return stop();
        scrubber.stepUp();
        moved();
      }, FRAME_MS);
    });
    plot.nextElementSibling.replaceChildren(button, scrubber, make("span", { className: "moment" }));
    return scrubber;
  }

  function currentFrame(plot) {
    const { data, layout } = plot.figure;
    const { frames } = layout.meta;
    if (!frames) return data;
    plot.scrubber ??= addPlayer(plot, frames);
    const { scrubber } = plot;
    scrubber.max = frames.labels.length - 1;
    const index = Number(scrubber.value);
    scrubber.ariaValueText = frames.labels[index];
    scrubber.nextElementSibling.textContent = frames.labels[index];
    return data.map((trace) => ({
      ...trace,
      ...Object.fromEntries(trace.meta.framed.map((key) => [key, frameOf(trace[key], index)])),
    }));
  }

  async function draw(plot) {
    const Plotly = await cokesim.plotly();
    if (!plot.size?.width || !plot.figure) return; // the observer calls again once it is shown
    const { figure } = plot;
    const first = !plot.on; // Plotly adds `on` when it first draws
    // Plotly writes into the layout that it is given.
    const layout = { ...structuredClone(figure.layout), ...plot.size };
    if (layout.showlegend && layout.width < 385) layout.margin.t += 20; // on a phone the legend takes a row more
    await Plotly.react(plot, cokesim.withHiddenCurves(plot, currentFrame(plot)), cokesim.zoomed(plot, layout), CONFIG);
    plot.drawn = figure;
    if (!first) return;
    plot.on("plotly_click", ({ points }) => cokesim.openCase(points[0]?.customdata));
    cokesim.keepZoom(plot, () => draw(plot));
  }

  const sizes = new ResizeObserver((changes) => {
    for (const { target: plot, contentRect } of changes) {
      if (!matchMedia("print").matches) plot.size = { width: contentRect.width, height: contentRect.height };
      if (plot.isConnected) {
        draw(plot);
      } else {
        sizes.unobserve(plot);
        window.Plotly?.purge(plot);
      }
    }
  });

  // Paper is narrower than the screen, and printing does not wait for the observer.
  function redrawAll(sizeOf) {
    for (const plot of document.querySelectorAll(".plot")) {
      plot.size = sizeOf(plot);
      draw(plot);
    }
  }
  window.addEventListener("beforeprint", () => redrawAll(() => PRINTED));
  window.addEventListener("afterprint", () =>
    redrawAll(({ clientWidth: width, clientHeight: height }) => ({ width, height })),
  );

  // A report's chart carries its figure in an attribute, which Dash may replace.
  function takeFigure(plot) {
    if (plot.dataset.figure) plot.figure = JSON.parse(plot.dataset.figure);
    draw(plot);
  }
  const figures = new MutationObserver((changes) => changes.forEach(({ target }) => takeFigure(target)));

  let latest = {};
  cokesim.adopt(".plot", (plot) => {
    sizes.observe(plot);
    figures.observe(plot, { attributeFilter: ["data-figure"] });
    plot.figure = latest[plot.closest(".card").dataset.name];
    takeFigure(plot);
  });

  cokesim.provide("plots", {
    show(byName) {
      latest = byName ?? {};
      // Charts that are out of view get no new figure, and their old one is stale.
      for (const plot of document.querySelectorAll(".watched .plot")) plot.figure = null;
      for (const [name, figure] of Object.entries(latest)) {
        const plot = document.querySelector(`.card[data-name="${name}"] .plot:not([data-figure])`);
        if (plot) draw(Object.assign(plot, { figure }));
      }
    },
  });
})();
