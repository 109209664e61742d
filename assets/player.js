// Charts with frames: all frames arrive at once, and scrubbing and playing never ask the server.
"use strict";

(() => {
  const FRAME_MS = 110;
  const decoded = new WeakMap();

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
    return columns ? Array.from({ length: rows }, (_, row) => values.slice(row * columns, (row + 1) * columns)) : values;
  }

  cokesim.provide("player", {
    show(figure, index) {
      if (!figure) throw window.dash_clientside.PreventUpdate;
      const data = figure.data.map((trace) => ({
        ...trace,
        ...Object.fromEntries(trace.meta.framed.map((key) => [key, frameOf(trace[key], index)])),
      }));
      return [{ data, layout: structuredClone(figure.layout) }, figure.layout.meta.frames.labels[index]];
    },
  });

  cokesim.onClick("button.play", (button) => {
    const handle = button.parentElement.querySelector("[role=slider]");
    const stop = () => {
      clearInterval(button.timer);
      button.timer = null;
      button.textContent = "Play";
    };
    if (button.timer) return stop();
    const last = Number(handle.getAttribute("aria-valuemax"));
    let index = Number(handle.getAttribute("aria-valuenow")) % last;
    button.textContent = "Pause";
    button.timer = setInterval(() => {
      if (!button.isConnected || index >= last) return stop();
      cokesim.setProps(JSON.parse(button.dataset.scrubber), { value: ++index });
    }, FRAME_MS);
    button.parentElement.querySelector(".dash-slider-container").addEventListener("pointerdown", stop, { once: true });
  });
})();
