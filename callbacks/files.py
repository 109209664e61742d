"""The callbacks of layouts.files, for every kind of file."""

import base64
from typing import Any, TypeVar
from uuid import uuid4

from dash import Input, Output, State, callback, set_props

from callbacks.shell import download, pressed
from callbacks.support.guards import uploaded, users_unit
from cokesim.catalogue import UPLOADS
from cokesim.errors import InputError
from cokesim.files.tables.finding import Found, Marks, find_table
from cokesim.files.tables.headers import Kind
from cokesim.files.tables.rows import Rows
from cokesim.files.tables.sheet import Reading, Sheet, interpret, read_sheet, rows_of
from cokesim.report.units import verbatim
from cokesim.wording import say
from layouts.files import preview, understanding
from layouts.forms import values_id
from layouts.results import notes

START_ROWS = 5000  # enough to know a file's layout again
Part = TypeVar("Part", Input, State)


def file_parts(kind: str, part: type[Part]) -> list[Part]:
    """What `sheet_of` takes after the kind. Optional, since two of the stores are there without their page."""
    return [
        part(store, "data", allow_optional=True)
        for store in (f"file-{kind}", values_id(f"reading-{kind}"), values_id(f"columns-{kind}"))
    ]


def sheet_of(kind: str, file: Any, reading: Any, columns: Any) -> Sheet:
    if not (isinstance(file, dict) and isinstance(columns, dict)):
        raise InputError(say("Upload a file first, or try the synthetic example."))
    return read_sheet(uploaded(file.get("contents")), UPLOADS[kind].kind, Reading.of(reading), _chosen(columns))


def _chosen(columns: Any) -> dict[str, str]:
    return {number: role for number, role in columns.items() if role} if isinstance(columns, dict) else {}


def _found(rows: Rows, kind: Kind, marks: Marks) -> Found | None:
    try:
        if kind.gather:
            sheet = kind.gather({"": rows}, {}, marks)
            return Found([column.header for column in sheet.columns], sheet.rows, "", [], sheet.header_rows)
        return find_table(rows, kind, marks)
    except InputError:
        return None


def _panel(key: str, file: Any, entries: Any, columns: Any) -> list[Any]:
    """Once there are rows they are shown, whatever goes wrong after that: they are the way out."""
    name, kind, rows, found = str(file["name"]), UPLOADS[key].kind, None, None
    try:
        reading = Reading.of(entries)
        sheets = rows_of(uploaded(file.get("contents")), kind, reading)
        rows = next(iter(sheets.values()), None)
        if len(sheets) > 1:
            rows = next((each for each in sheets.values() if _found(each, kind, reading.marks())), rows)
        sheet = interpret(sheets, kind, reading, _chosen(columns))
        said = understanding(key, name, sheet, kind, users_unit())
    except InputError as error:
        said = [notes([f"{verbatim(name)}: {error}"], users_unit())]
    if rows is None:
        return said
    start = rows._replace(rows=rows.rows[:START_ROWS]) if len(rows.rows) > START_ROWS else rows
    unaided = found = _found(start, kind, Marks())
    if reading.marks() != Marks() or start is not rows:
        found = _found(rows, kind, reading.marks())
    return [said[0], preview(key, str(file.get("id")), rows.rows, found, unaided, _chosen(columns)), *said[1:]]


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
        if button == f"try-{kind}":
            name, contents = "Synthetic example", "," + base64.b64encode(UPLOADS[kind].example().encode()).decode()
        set_props(f"upload-{kind}", {"contents": None})  # so that the same file can be chosen again
        return None if button == f"remove-{kind}" else {"name": name, "contents": contents, "id": uuid4().hex}, {}

    file, reading, _ = file_parts(kind, Input)

    @callback(Output(f"understood-{kind}", "children"), file, reading, file_parts(kind, State)[2])
    def show_understanding(file: Any, reading: Any, columns: Any) -> Any:
        return file and _panel(kind, file, reading, columns)

    @callback(Input(f"example-{kind}", "n_clicks"), prevent_initial_call=True)
    def save_example(_: int) -> None:
        pressed()
        download(UPLOADS[kind].example(), f"synthetic-{kind}.csv")


for _kind in UPLOADS:
    _register(_kind)
