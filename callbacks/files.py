"""The callbacks of layouts.files, for every kind of file."""

import base64
from functools import partial
from typing import Any, TypeVar
from uuid import uuid4

from dash import ALL, ClientsideFunction, Input, Output, State, clientside_callback

from callbacks import survey_history
from callbacks.shell import download, pressed
from callbacks.support.guards import uploaded
from callbacks.support.languages import callback, set_props, users_display
from cokesim.analysis import NamedFile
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
from layouts.survey_history import history_list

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


def _example_contents(kind: str) -> str:
    return "," + base64.b64encode(UPLOADS[kind].example().encode()).decode()


def _is_example(kind: str, file: Any) -> bool:
    return isinstance(file, dict) and file.get("contents") == _example_contents(kind)


def tables_of(kind: str, file: Any, reading: Any, columns: Any) -> Sheet | list[NamedFile]:
    """What an analysis is given: the table in an upload, or the whole history of a kind of file that has one."""
    if UPLOADS[kind].several and not _is_example(kind, file):
        return survey_history.all_files(file, partial(sheet_of, kind, file, reading, columns))
    return sheet_of(kind, file, reading, columns)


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


def _history_panel(kind: str, file: Any, entries: Any, columns: Any) -> list[Any]:
    """The earlier files, and how the latest was read."""
    try:
        parts = [history_list(kind, survey_history.earlier_files(file), _is_example(kind, file))]
    except InputError as error:
        parts = [notes([error.message], users_display())]
    if survey_history.has_latest(file):
        parts += _panel(kind, file, entries, columns)
    return parts


def _new_file(kind: str, button: str, contents: str, name: str) -> dict[str, str] | None:
    """What a file's store holds after one of its buttons was pressed."""
    set_props(f"upload-{kind}", {"contents": None})  # so that the same file can be chosen again
    if button == f"remove-{kind}":
        return None
    if button == f"try-{kind}":
        name, contents = say("Synthetic example"), _example_contents(kind)
    return {"name": name, "contents": contents, "id": uuid4().hex}


def _choosing(kind: str) -> list[Any]:
    """The outputs, inputs and state of the callback that chooses a file."""
    return [
        Output(f"file-{kind}", "data"),
        Output(values_id(f"columns-{kind}"), "data"),
        Input(f"upload-{kind}", "contents"),
        Input(f"try-{kind}", "n_clicks"),
        Input(f"remove-{kind}", "n_clicks"),
        State(f"upload-{kind}", "filename"),
    ]


def _offer_one_file(kind: str) -> None:
    @callback(*_choosing(kind), prevent_initial_call=True)
    def choose(contents: str, _try: int, _remove: int, name: str) -> Any:
        return _new_file(kind, pressed(), contents, name), {}


def _offer_history(kind: str) -> None:
    @callback(*_choosing(kind), *file_parts(kind, State), prevent_initial_call=True)
    def add(contents: str, _try: int, _remove: int, name: str, file: Any, reading: Any, columns: Any) -> Any:
        new = _new_file(kind, pressed(), contents, name)
        if new is None:
            return survey_history.without_file(file, None), {}
        read_latest = None if _is_example(kind, file) else partial(sheet_of, kind, file, reading, columns)
        return survey_history.with_new_file(file, new, read_latest), {}

    store = Output(f"file-{kind}", "data", allow_duplicate=True)
    buttons = Input({"drop": kind, "place": ALL}, "n_clicks")

    @callback(store, buttons, State(f"file-{kind}", "data"), prevent_initial_call=True)
    def drop(_: list[int], file: Any) -> Any:
        return survey_history.without_file(file, pressed()["place"])

    @callback(store, Input(f"afresh-{kind}", "submit_n_clicks"), prevent_initial_call=True)
    def start_afresh(_: int) -> Any:
        pressed()
        return None


def _register(kind: str) -> None:
    if UPLOADS[kind].several:
        _offer_history(kind)
    else:
        _offer_one_file(kind)
    panel = _history_panel if UPLOADS[kind].several else _panel

    file, reading, changed_columns = file_parts(kind, Input)
    keep = ClientsideFunction("uploads", "keepUpload")
    clientside_callback(keep, file, changed_columns, State(f"file-{kind}", "id"), prevent_initial_call=True)

    _, _, columns = file_parts(kind, State)  # choosing a role must not rebuild the menus

    @callback(Output(f"understood-{kind}", "children"), file, reading, columns)
    def show_understanding(file: Any, reading: Any, columns: Any) -> Any:
        return panel(kind, file, reading, columns) if file else None

    @callback(Input(f"example-{kind}", "n_clicks"), prevent_initial_call=True)
    def save_example(_: int) -> None:
        pressed()
        download(UPLOADS[kind].example(), f"synthetic-{kind}.csv")


for _kind in UPLOADS:
    _register(_kind)
