// A zoom lasts through new figures, until its button or a double click ends it.
"use strict";

(() => {
  const AXES = ["xaxis", "yaxis"];
  const button = (plot) => plot.closest(".card").querySelector(".unzoom");

  // A range is kept under its axis's title, so it does not hold for another unit.
  cokesim.zoomed = (plot, layout) => {
    const axes = AXES.filter((axis) => plot.zoom?.[axis]?.title === layout[axis].title.text);
    for (const axis of axes) layout[axis].range = [...plot.zoom[axis].range];
    button(plot).hidden = !axes.length;
    return layout;
  };

  cokesim.keepZoom = (plot, redraw) => {
    plot.on("plotly_relayout", (changes) => {
      const wasZoomed = (axis) => Object.keys(changes).some((key) => key.startsWith(`${axis}.range`));
      for (const axis of AXES.filter(wasZoomed)) {
        const { title, range } = plot.layout[axis];
        plot.zoom = { ...plot.zoom, [axis]: { title: title.text, range: [...range] } };
        button(plot).hidden = false;
      }
    });
    const reset = () => {
      plot.zoom = null;
      redraw();
    };
    plot.on("plotly_doubleclick", reset);
    button(plot).addEventListener("click", reset);
  };
})();
