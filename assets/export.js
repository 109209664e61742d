// The PNG and CSV buttons of every chart and table.
"use strict";

(() => {
  const WIDTH = 1000;
  const MOST_ROWS_DRAWN = 60;
  const MOST_COLUMNS_DRAWN = 8;
  const LINE_LENGTH = 150; // characters of the text under a picture
  const { words } = cokesim;
  const escape = (text) => String(text).replace(/&/g, "&amp;").replace(/</g, "&lt;").replace(/>/g, "&gt;");

  // Lines break at spaces. Chinese has none, and its characters are twice as wide.
  function wrap(text) {
    const most = /[\u4e00-\u9fff]/.test(text) ? LINE_LENGTH / 2 : LINE_LENGTH;
    return text.match(new RegExp(`\\S.{0,${most}}(?=\\s|$)|\\S{1,${most}}`, "g")) ?? [];
  }

  const heading = ({ label, unit }) => (unit ? words("{label} ({unit})", { label, unit }) : label);
  const isFlagged = (cell) => cell?.$ === "flagged"; // as cokesim/wording/stored.py writes it

  // A cell as Plotly's markup, with the digits that cokesim/report/markup.py gives it on the page.
  function cellText(table, row, column) {
    const value = table.rows[row][column];
    if (value === null) return "–";
    if (typeof value === "string") return escape(value);
    if (isFlagged(value)) return `<b>${escape(value.parts[0])}</b>`;
    const { per_row: perRow, decimals: ofColumn } = table.columns[column];
    const decimals = perRow && table.decimals.length ? table.decimals[row] : ofColumn;
    const digits = decimals === null ? cokesim.numbers.significant(value, 4) : value.toFixed(Math.max(decimals, 0));
    return cokesim.inLanguage(digits);
  }

  function tableFigure(item) {
    // A column that flags a broken limit is never cut off.
    const hasFlag = (column) => item.rows.some((row) => isFlagged(row[column]));
    const columns = [...item.columns.keys()].filter((column) => column < MOST_COLUMNS_DRAWN || hasFlag(column));
    const rows = item.rows.slice(0, MOST_ROWS_DRAWN).map((_, row) => columns.map((at) => cellText(item, row, at)));
    const header = columns.map((at) => escape(heading(item.columns[at])));
    if (item.units.length) {
      header.splice(1, 0, words("Unit"));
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

  // What the picture shows: the case, and in US units what a standard cubic foot is.
  function footerOf(card) {
    const parts = [card.closest("[data-caption]")?.dataset.caption ?? cokesim.caption];
    if (card.closest("#oven-charts")) parts.push(cokesim.baselineCaption);
    parts.push(document.getElementById("standard-state").textContent);
    return parts.filter((part) => part).join(" ");
  }

  function linesBelow(card, item) {
    const isCut = item.rows?.length > MOST_ROWS_DRAWN || item.columns?.length > MOST_COLUMNS_DRAWN;
    const lines = wrap(isCut ? `${words("The CSV holds more.")} ${item.reading}` : item.reading);
    if (document.querySelector("#footer input").checked) lines.push(...wrap(footerOf(card)));
    return lines;
  }

  async function savePng(card, plot, item) {
    const { data, layout, width = WIDTH, height = 620 } = plot ?? tableFigure(item);
    const moment = card.querySelector(".moment")?.textContent;
    const title = moment ? words("{title} at {moment}", { title: item.title, moment }) : item.title;
    const lines = linesBelow(card, item);
    const below = plot ? 65 : 15;
    const sheet = structuredClone({ ...layout, meta: null });
    Object.assign(sheet, {
      width,
      height: height + 16 * lines.length,
      font: { ...layout.font, size: plot ? 15 : 12 },
      title: {
        text: `<b>${escape(title)}</b>`,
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
    const Plotly = await cokesim.plotly();
    const href = await Plotly.toImage({ data, layout: sheet }, options);
    cokesim.make("a", { href, download: `${item.name}.png` }).click();
  }

  // A figure's chart, as JSON. The server sends the numbers only once, in the traces, so they are put back in here.
  function chartOf({ data, layout }) {
    const chart = JSON.parse(layout.meta.item);
    const parts = chart.surface ? [chart.surface, ...chart.series] : chart.series; // in the order of the traces
    parts.forEach((part, i) => {
      const arrays = Object.entries(data[i]).filter(([, value]) => value?.dtype);
      for (const [key, { bdata, shape }] of arrays) part[key] = { bytes: bdata, shape: shape.split(",").map(Number) };
    });
    return JSON.stringify(chart);
  }

  // A card's table or chart, as JSON. A chart that is out of view has not been built for the current case, so it is
  // brought into view first. Null if it is not drawn within ten seconds.
  async function itemOf(card, plot) {
    if (!plot) return card.dataset.item;
    if (!plot.figure) card.scrollIntoView({ block: "nearest" });
    for (let waits = 0; waits <= 100; waits++) {
      if (plot.figure && plot.drawn === plot.figure) return chartOf(plot.figure);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    return null;
  }

  cokesim.onClick("button.export", async (button) => {
    const chosen = button.parentElement.querySelector("select")?.value; // the control room has one menu for all
    const card = chosen ? document.querySelector(`#room .card[data-name="${chosen}"]`) : button.closest(".card");
    const plot = card.querySelector(".plot");
    const item = await itemOf(card, plot);
    if (!item) cokesim.say(words("This chart could not be drawn, so there is nothing to save."));
    else if (button.dataset.export === "CSV") cokesim.setProps("export", { data: { item, at: Date.now() } });
    else savePng(card, plot && { data: plot.data, layout: plot.layout }, JSON.parse(item));
  });

  cokesim.onClick("button.print", () => window.print());
})();
