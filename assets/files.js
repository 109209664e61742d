// Draws the preview that layouts/files.py describes, and remembers corrections for the next file with the same headers.
"use strict";

(() => {
  const MOST_REMEMBERED = 200; // rows and columns of 100 layouts
  const NO_MARKS = { header_row: "", first_row: "", last_row: "" };
  const { make } = cokesim;
  const shown = {}; // by kind of file: the last preview, and whether corrections were recalled for it
  let focused = null; // the control to return to, since each move draws the preview afresh

  const memory = () => JSON.parse(localStorage.getItem("corrections") || "{}");
  const recall = (kind, key) => (key && memory()[`${kind}:${key}`]) || {};
  const same = (a, b) => Object.keys({ ...a, ...b }).every((name) => (a[name] ?? "") === (b[name] ?? ""));
  const read = (kind, changes) => cokesim.forms.change(`reading-${kind}`, changes);
  const setColumns = (kind, data) => cokesim.setProps({ values: `columns-${kind}` }, { data });

  function remember(kind, key, corrections) {
    const others = Object.entries(memory()).filter(([name]) => name !== `${kind}:${key}`);
    const kept = key && !same(corrections, {}) ? [...others, [`${kind}:${key}`, corrections]] : others;
    localStorage.setItem("corrections", JSON.stringify(Object.fromEntries(kept.slice(-MOST_REMEMBERED))));
  }

  // A new file gets the rows of its layout, and new headers get their columns. Either has the file read again.
  function follow(preview) {
    const { kind, file, layout, headers, columns } = preview;
    const { header_row, first_row, last_row } = cokesim.forms.entries[`reading-${kind}`];
    if (shown[kind]?.file !== file) {
      const rows = recall(kind, layout);
      shown[kind] = { file, recalled: !same(rows, {}) };
      if (!same(rows, { header_row, first_row, last_row })) return read(kind, { ...NO_MARKS, ...rows });
    }
    remember(kind, layout, { header_row, first_row }); // the next log will end elsewhere
    if (shown[kind].headers === headers) return;
    const roles = recall(kind, headers);
    Object.assign(shown[kind], { headers, recalled: shown[kind].recalled || !same(roles, {}) });
    if (same(roles, columns)) return;
    setColumns(kind, roles);
    read(kind, {});
  }

  // Moving one mark past the other lets go of the other.
  function move(kind, name, number) {
    const marks = { ...cokesim.forms.entries[`reading-${kind}`], [name]: number };
    const other = name === "header_row" ? "first_row" : "header_row";
    if (marks.first_row && marks.header_row >= marks.first_row) marks[other] = "";
    read(kind, marks);
  }

  function table({ kind, rows, header, first }) {
    const width = Math.max(1, ...rows.map(([, , cells]) => cells.length));
    const mark = (name, number, ariaLabel, checked, text) => {
      const radio = make("input", { type: "radio", name: `${kind}-${name}`, ariaLabel, checked });
      radio.addEventListener("click", () => move(kind, name, number)); // arrow keys click too
      return make("td", {}, make("label", {}, radio, text));
    };
    const line = ([number, isData, cells]) =>
      make(
        "tr",
        { className: header.includes(number) ? "header" : isData ? "data" : "" },
        make("th", { scope: "row" }, String(number)),
        mark("header_row", number, `Header in row ${number}`, number === header[0], header.includes(number) ? "header" : ""),
        mark("first_row", number, `Data from row ${number}`, number === first, isData ? "data" : ""),
        ...Array.from({ length: width }, (_, at) => make("td", {}, cells[at] ?? "")),
      );
    const titles = ["Row", "Header", "Data starts", ...Array.from({ length: width }, (_, at) => `Column ${at + 1}`)];
    const head = make("thead", {}, make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title))));
    return make("table", { ariaLabel: "The file's first rows" }, head, make("tbody", {}, ...rows.map(line)));
  }

  function forget({ kind, layout, headers }) {
    for (const key of [layout, headers]) remember(kind, key, {});
    shown[kind].recalled = false;
    setColumns(kind, {});
    read(kind, NO_MARKS);
  }

  cokesim.adopt("[data-preview]", (container) => {
    const preview = JSON.parse(container.dataset.preview);
    follow(preview);
    const button = (label, onclick) => make("button", { onclick, ariaLabel: label }, label);
    const rows = make("div", { className: "rows" }, table(preview));
    const buttons = make(
      "div",
      { className: "row" },
      button("No header", () => move(preview.kind, "header_row", 0)),
      button("Forget the corrections", () => forget(preview)),
      shown[preview.kind].recalled ? "Corrections to an earlier file with these headers are in use." : "",
    );
    container.append(buttons, rows);
    rows.scrollTop = (rows.querySelector("tr.header, tr.data")?.offsetTop ?? 0) - 70;
    if (document.activeElement !== document.body) return;
    [...container.querySelectorAll("input, button")].find(({ ariaLabel }) => focused && ariaLabel === focused)?.focus();
  });

  document.addEventListener("focusin", ({ target }) => (focused = target.closest(".preview") && target.ariaLabel));

  document.addEventListener("change", ({ target }) => {
    const kind = target.closest('[data-form^="columns-"]')?.dataset.form.slice("columns-".length);
    const { headers } = shown[kind] ?? {};
    if (headers) remember(kind, headers, { ...recall(kind, headers), [target.closest(".field").dataset.field]: target.value });
  });
})();
