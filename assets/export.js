// The PNG and CSV buttons of every chart and table.
"use strict";

(() => {
  const WIDTH = 1000;
  const MOST_ROWS_DRAWN = 60;
  const MOST_COLUMNS_DRAWN = 8;
  const escape = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");
  const wrap = (text, length) => text.match(new RegExp(`\\S.{0,${length}}(?=\\s|$)|\\S+`, "g")) ?? [];

  function tableFigure(item) {
    const show = (value) => (typeof value === "number" ? Number(value.toPrecision(5)) : escape(value ?? "–"));
    const rows = item.rows.slice(0, MOST_ROWS_DRAWN).map((row) => row.slice(0, MOST_COLUMNS_DRAWN).map(show));
    const header = item.columns
      .slice(0, MOST_COLUMNS_DRAWN)
      .map(({ label, unit }) => escape(unit ? `${label} (${unit})` : label));
    if (item.units.length) {
      header.splice(1, 0, "Unit");
      rows.forEach((row, i) => row.splice(1, 0, escape(item.units[i])));
    }
    const values = header.map((_, i) => rows.map((row) => row[i]));
    const widths = values.map((column) => 24 + 7.5 * Math.max(12, ...column.map((cell) => String(cell).length)));
    const line = { color: "#d5dbe0" };
    const trace = {
      type: "table",
      columnwidth: widths,
      header: { values: header, align: "left", fill: { color: "#eef2f5" }, line },
      cells: { values, align: "left", height: 26, line },
    };
    const width = Math.max(
      WIDTH,
      widths.reduce((a, b) => a + b, 110),
    );
    return { data: [trace], layout: { font: { size: 12 } }, width, height: 230 + 30 * rows.length };
  }

  async function savePng(card, plot, item) {
    const { data, layout, width = WIDTH, height = 620 } = plot ?? tableFigure(item);
    const moment = card.querySelector(".moment")?.textContent;
    const cut =
      item.rows?.length > MOST_ROWS_DRAWN || item.columns?.length > MOST_COLUMNS_DRAWN ? "The CSV holds more. " : "";
    const reading = item.reading.replace(/ ?(Click|Scrub|Open) [^.]*\./g, ""); // paper cannot be clicked
    const baseline = card.closest("#oven-charts") ? cokesim.baselineCaption : "";
    const source = card.closest("[data-caption]")?.dataset.caption ?? `${cokesim.caption} ${baseline}`;
    const footer = document.querySelector("#footer input").checked;
    const lines = [...wrap(cut + reading, 150), ...(footer ? wrap(source, 150) : [])];
    const below = plot ? 65 : 15;
    const sheet = structuredClone({ ...layout, meta: null });
    Object.assign(sheet, {
      width,
      height: height + 16 * lines.length,
      font: { ...layout.font, size: plot ? 15 : 12 },
      title: {
        text: `<b>${escape(item.title + (moment ? ` at ${moment}` : ""))}</b>`,
        x: 0.03,
        y: 1,
        yanchor: "top",
        pad: { t: 22 },
      },
      margin: { l: 95, r: layout.margin?.r > 30 ? 130 : 30, t: 105, b: below + 20 + 16 * lines.length },
      annotations: [
        ...(layout.annotations ?? []),
        {
          text: lines.map(escape).join("<br>"),
          ...{ xref: "paper", yref: "paper", x: 0, y: 0, xanchor: "left", yanchor: "top", yshift: -below },
          ...{ align: "left", showarrow: false, font: { size: 11, color: "#55616c" } },
        },
      ],
    });
    if (sheet.legend) Object.assign(sheet.legend, { font: { size: 14 }, yref: "paper", y: 1.035, yanchor: "bottom" });
    const options = { format: "png", width, height: sheet.height, scale: 2 };
    const href = await (await cokesim.plotly()).toImage({ data, layout: sheet }, options);
    cokesim.make("a", { href, download: `${item.name}.png` }).click();
  }

  // The numbers travel only once, in the traces.
  function chartOf({ data, layout }) {
    const chart = JSON.parse(layout.meta.item);
    [...(chart.surface ? [chart.surface] : []), ...chart.series].forEach((part, i) => {
      for (const [key, { bdata, shape }] of Object.entries(data[i]).filter(([, value]) => value?.dtype))
        part[key] = { bytes: bdata, shape: shape.split(",").map(Number) };
    });
    return JSON.stringify(chart);
  }

  // A chart that is out of view has not been built for the current case, so it is brought into view first.
  async function itemOf(card, plot) {
    if (plot && !plot.figure) card.scrollIntoView({ block: "nearest" });
    for (let waits = 0; plot && !(plot.figure && plot.drawn === plot.figure); waits++) {
      if (waits > 100) return null;
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    return plot ? chartOf(plot.figure) : card.dataset.item;
  }

  cokesim.onClick("button.export", async (button) => {
    const card = button.closest(".card");
    const plot = card.querySelector(".plot");
    const item = await itemOf(card, plot);
    if (!item) cokesim.say("This chart could not be drawn, so there is nothing to save.");
    else if (button.dataset.export === "CSV") cokesim.setProps("export", { data: { item, at: Date.now() } });
    else savePng(card, plot && { data: plot.data, layout: plot.layout }, JSON.parse(item));
  });

  cokesim.onClick("button.print", () => window.print());
})();
