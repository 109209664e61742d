// Draws the preview that layouts/files.py describes, and remembers corrections for the next file with the same headers.
"use strict";

(() => {
  const MOST_REMEMBERED = 200; // rows and columns of 100 layouts
  const NO_MARKS = { header_row: "", first_row: "", last_row: "" };
  const { make, storage, words } = cokesim;
  let focused = null; // the control to return to, since each move draws the preview afresh

  const same = (a, b) => Object.keys({ ...a, ...b }).every((name) => (a[name] ?? "") === (b[name] ?? ""));
  const read = (kind, changes) => cokesim.forms.change(`reading-${kind}`, changes);
  const setColumns = (kind, data) => cokesim.setProps({ values: `columns-${kind}` }, { data });

  // The battery's last preview of a kind of file, as { file, headers, recalled }. It is kept, so that a file that
  // comes back after a reload is not taken for a new one, and keeps its own corrections.
  const previewedKey = (kind) => storage.batteryKey(`previewed-${kind}`);
  const previewed = (kind) => storage.read(storage.local, previewedKey(kind));
  const notePreviewed = (kind, news) => storage.writeEntries(storage.local, previewedKey(kind), {}, news);

  // `key` stands for a file's layout or headers. A file in which none were found has no key.
  function recall(kind, key) {
    if (!key) return {};
    return storage.read(storage.local, "corrections")[`${kind}:${key}`] ?? {};
  }

  function remember(kind, key, corrections) {
    if (!key) return;
    const kept = same(corrections, {}) ? null : corrections;
    storage.writeAmongLatest(storage.local, "corrections", `${kind}:${key}`, kept, MOST_REMEMBERED);
  }

  // Applies what was remembered: the marked rows for a new file, and the columns for new headers.
  // Either has the server read the file again.
  function follow(preview) {
    const { kind, file, layout, headers, columns } = preview;
    if (file !== cokesim.uploadedId(kind)) return; // another file or battery was chosen meanwhile
    const { header_row, first_row, last_row } = cokesim.forms.entries[`reading-${kind}`];
    if (previewed(kind).file !== file) {
      const rows = recall(kind, layout);
      notePreviewed(kind, { file, headers: "", recalled: !same(rows, {}) });
      if (!same(rows, { header_row, first_row, last_row })) return read(kind, { ...NO_MARKS, ...rows });
    }
    remember(kind, layout, { header_row, first_row }); // the next log will end elsewhere
    if (previewed(kind).headers === headers) return;
    const roles = recall(kind, headers);
    notePreviewed(kind, { headers, recalled: previewed(kind).recalled || !same(roles, {}) });
    if (same(roles, columns)) return;
    setColumns(kind, roles);
    read(kind, {});
  }

  // Marks a row as the header, or as the first of the data. If that passes the other mark, the other is dropped.
  function move(kind, name, number) {
    const marks = { ...cokesim.forms.entries[`reading-${kind}`], [name]: number };
    const other = name === "header_row" ? "first_row" : "header_row";
    if (marks.first_row && marks.header_row >= marks.first_row) marks[other] = "";
    read(kind, marks);
  }

  function tableRow({ kind, header, first }, [number, isData, cells], width) {
    const isHeader = header.includes(number);
    const mark = (name, ariaLabel, checked, text) => {
      const radio = make("input", { type: "radio", name: `${kind}-${name}`, ariaLabel, checked });
      radio.addEventListener("click", () => move(kind, name, number)); // arrow keys click too
      return make("td", {}, make("label", {}, radio, text));
    };
    const asHeader = words("Header in row {number}", { number });
    const asFirst = words("Data from row {number}", { number });
    const row = make(
      "tr",
      {},
      make("th", { scope: "row" }, String(number)),
      mark("header_row", asHeader, number === header[0], isHeader ? words("header") : ""),
      mark("first_row", asFirst, number === first, isData ? words("data") : ""),
      ...Array.from({ length: width }, (_, at) => make("td", {}, cells[at] ?? "")),
    );
    if (isHeader) row.className = "header";
    else if (isData) row.className = "data";
    return row;
  }

  function table(preview) {
    const width = Math.max(1, ...preview.rows.map(([, , cells]) => cells.length));
    const columns = Array.from({ length: width }, (_, at) => words("Column {number}", { number: at + 1 }));
    const titles = [words("Row"), words("Header"), words("Data starts"), ...columns];
    const head = make("thead", {}, make("tr", {}, ...titles.map((title) => make("th", { scope: "col" }, title))));
    const body = make("tbody", {}, ...preview.rows.map((row) => tableRow(preview, row, width)));
    return make("table", { ariaLabel: words("The file's first rows") }, head, body);
  }

  function forget({ kind, layout, headers }) {
    for (const key of [layout, headers]) remember(kind, key, {});
    notePreviewed(kind, { recalled: false });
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
      button(words("No header"), () => move(preview.kind, "header_row", 0)),
      button(words("Forget the corrections"), () => forget(preview)),
      previewed(preview.kind).recalled ? words("Corrections to an earlier file with these headers are in use.") : "",
    );
    container.append(buttons, rows);
    container.closest("details")?.setAttribute("open", ""); // a kept file must not act unseen
    rows.scrollTop = (rows.querySelector("tr.header, tr.data")?.offsetTop ?? 0) - 70;
    if (document.activeElement !== document.body) return;
    [...container.querySelectorAll("input, button")].find(({ ariaLabel }) => focused && ariaLabel === focused)?.focus();
  });

  document.addEventListener("focusin", ({ target }) => (focused = target.closest(".preview") && target.ariaLabel));

  document.addEventListener("change", ({ target }) => {
    const kind = target.closest('[data-form^="columns-"]')?.dataset.form.slice("columns-".length);
    const headers = kind && previewed(kind).headers;
    if (!headers) return;
    const column = target.closest(".field").dataset.field;
    remember(kind, headers, { ...recall(kind, headers), [column]: target.value });
  });
})();
