"""The callbacks of layouts.files, for every kind of file."""

import base64
from typing import Any, TypeVar

from dash import Input, Output, State, callback, set_props

from callbacks.shell import download, pressed
from callbacks.support.guards import uploaded, users_unit
from cokesim.catalogue import UPLOADS
from cokesim.errors import InputError
from cokesim.files.tables.sheet import Reading, Sheet, read_sheet
from cokesim.report.units import verbatim
from layouts.files import understanding
from layouts.forms import values_id
from layouts.results import notes

Part = TypeVar("Part", Input, State)


def file_parts(kind: str, part: type[Part]) -> list[Part]:
    """What `sheet_of` takes after the kind. Optional, since two of the stores are there without their page."""
    return [
        part(store, "data", allow_optional=True)
        for store in (f"file-{kind}", values_id(f"reading-{kind}"), values_id(f"columns-{kind}"))
    ]


def sheet_of(kind: str, file: Any, reading: Any, columns: Any) -> Sheet:
    if not (isinstance(file, dict) and isinstance(columns, dict)):
        raise InputError("Upload a file first, or try the synthetic example.")
    chosen = {number: role for number, role in columns.items() if role}
    return read_sheet(uploaded(file.get("contents")), UPLOADS[kind].kind, Reading.of(reading), chosen)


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
        return None if button == f"remove-{kind}" else {"name": name, "contents": contents}, {}

    file, reading, _ = file_parts(kind, Input)

    @callback(Output(f"understood-{kind}", "children"), file, reading, file_parts(kind, State)[2])
    def show_understanding(file: Any, reading: Any, columns: Any) -> Any:
        try:
            return file and understanding(
                kind, str(file["name"]), sheet_of(kind, file, reading, columns), UPLOADS[kind].kind, users_unit()
            )
        except InputError as error:
            return notes([f"{verbatim(str(file['name']))}: {error}"], users_unit())

    @callback(Input(f"example-{kind}", "n_clicks"), prevent_initial_call=True)
    def save_example(_: int) -> None:
        pressed()
        download(UPLOADS[kind].example(), f"synthetic-{kind}.csv")


for _kind in UPLOADS:
    _register(_kind)
