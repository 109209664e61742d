"""The callbacks of layouts.files, for every kind of file."""

import base64
from typing import Any, TypeVar
from uuid import uuid4

from dash import ClientsideFunction, Input, Output, State, callback, clientside_callback, set_props

from callbacks.shell import download, pressed
from callbacks.support.guards import uploaded, users_display
from cokesim.catalogue import UPLOADS
from cokesim.errors import InputError
from cokesim.files.tables.finding import Found, Marks, find_table
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.rows import Rows
from cokesim.files.tables.sheet import Reading, Sheet, interpret, read_sheet, rows_of
from cokesim.wording import say
from layouts.files import preview, understanding
from layouts.forms import values_id
from layouts.results import notes

START_ROWS = 5000  # enough to know a file's layout again
Part = TypeVar("Part", Input, State)


def file_parts(kind: str, part: type[Part]) -> list[Part]:
    """A callback's inputs or states for a file, its reading options and its columns, as `sheet_of` takes them.

    They are optional: two of the stores are always there, but the third only with its page.
    """
    return [
        part(store, "data", allow_optional=True)
        for store in (f"file-{kind}", values_id(f"reading-{kind}"), values_id(f"columns-{kind}"))
    ]


def sheet_of(kind: str, file: Any, reading: Any, columns: Any) -> Sheet:
    """The table in an upload, read as the user has chosen."""
    if not (file and isinstance(file, dict) and isinstance(columns, dict)):
        raise InputError(say("Upload a file first, or try the synthetic example."))
    return read_sheet(uploaded(file.get("contents")), UPLOADS[kind].kind, Reading.of(reading), _chosen(columns))


def _chosen(columns: Any) -> dict[str, str]:
    """The roles that the user has chosen in the menus, by the column's number."""
    if not isinstance(columns, dict):
        return {}
    return {number: role for number, role in columns.items() if role}


def _found(rows: Rows, kind: Kind, marks: Marks) -> Found | None:
    """Where the table lies among these rows, or None if there is none."""
    try:
        if kind.gather:
            sheet = kind.gather({"": rows}, {}, marks)
            return Found([column.header for column in sheet.columns], sheet.rows, "", [], sheet.header_rows)
        return find_table(rows, kind, marks)
    except InputError:
        return None


def _previewed_rows(sheets: dict[str, Rows], kind: Kind, marks: Marks) -> Rows | None:
    """The rows of the first sheet that has a table, or else of the first sheet."""
    if len(sheets) > 1:
        for rows in sheets.values():
            if _found(rows, kind, marks):
                return rows
    return next(iter(sheets.values()), None)


def _preview(key: str, file_id: str, rows: Rows, marks: Marks, columns: dict[str, str]) -> Any:
    kind = UPLOADS[key].kind
    unaided = _found(rows._replace(rows=rows.rows[:START_ROWS]), kind, Marks())
    found = unaided
    if marks != Marks() or len(rows.rows) > START_ROWS:
        found = _found(rows, kind, marks)
    return preview(key, file_id, rows.rows, found, unaided, columns)


def _panel(key: str, file: Any, entries: Any, columns: Any) -> list[Any]:
    """How a file was read, or why it could not be.

    Its first rows are shown even after an error, since marking the header or the data in them may mend it.
    """
    name = str(file["name"])
    kind = UPLOADS[key].kind
    rows = None
    try:
        reading = Reading.of(entries)
        sheets = rows_of(uploaded(file.get("contents")), kind, reading)
        rows = _previewed_rows(sheets, kind, reading.marks())
        sheet = interpret(sheets, kind, reading, _chosen(columns))
        parts = understanding(key, name, sheet, kind, users_display())
    except InputError as error:
        parts = [notes([say("{file}: {problem}", file=name, problem=error.message)], users_display())]
    if rows is not None:
        parts.insert(1, _preview(key, str(file.get("id")), rows, reading.marks(), _chosen(columns)))
    return parts


def _register(kind: str) -> None:
    @callback(
        Output(f"file-{kind}", "data"),
        Output(values_id(f"columns-{kind}"), "data"),
        Input(f"upload-{kind}", "contents"),
        Input(f"try-{kind}", "n_clicks"),
        Input(f"remove-{kind}", "n_clicks"),
        State(f"upload-{kind}", "filename"),
        prevent_initial_call=True,
    )
    def choose(contents: str, _try: int, _remove: int, name: str) -> Any:
        button = pressed()
        set_props(f"upload-{kind}", {"contents": None})  # so that the same file can be chosen again
        if button == f"remove-{kind}":
            return None, {}
        if button == f"try-{kind}":
            name = say("Synthetic example")
            contents = "," + base64.b64encode(UPLOADS[kind].example().encode()).decode()
        return {"name": name, "contents": contents, "id": uuid4().hex}, {}

    file, reading, changed_columns = file_parts(kind, Input)
    keep = ClientsideFunction("uploads", "keepUpload")
    clientside_callback(keep, file, changed_columns, State(f"file-{kind}", "id"), prevent_initial_call=True)

    _, _, columns = file_parts(kind, State)  # choosing a role must not rebuild the menus

    @callback(Output(f"understood-{kind}", "children"), file, reading, columns)
    def show_understanding(file: Any, reading: Any, columns: Any) -> Any:
        return _panel(kind, file, reading, columns) if file else None

    @callback(Input(f"example-{kind}", "n_clicks"), prevent_initial_call=True)
    def save_example(_: int) -> None:
        pressed()
        download(UPLOADS[kind].example(), f"synthetic-{kind}.csv")


for _kind in UPLOADS:
    _register(_kind)
