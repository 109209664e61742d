"""The callbacks of layouts.files, for every kind of file."""

import base64
from typing import Any, TypeVar

from dash import Input, Output, State, callback, set_props

from callbacks.shell import download, pressed
from callbacks.support.guards import uploaded, users_unit
from cokesim.errors import InputError
from cokesim.files.tables.sheet import Reading, Sheet, read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.examples import EXAMPLES
from cokesim.plant.logs.headers import LOG
from cokesim.plant.waste_gas.periods import WASTE_GAS
from cokesim.report.units import verbatim
from cokesim.sample.thermobalance import THERMOBALANCE
from layouts.files import understanding
from layouts.forms import values_id
from layouts.results import notes

# A menu cannot take a typed depth, so it offers many.
_DEPTHS = [f"depth_{depth}mm_{unit}" for unit in "ckf" for depth in range(10, 310, 10)]
KINDS = {
    "blend": BLEND,
    "log": LOG._replace(roles=(*LOG.roles, *_DEPTHS)),
    "thermobalance": THERMOBALANCE,
    "waste-gas": WASTE_GAS,
}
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
    return read_sheet(uploaded(file.get("contents")), KINDS[kind], Reading.of(reading), chosen)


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
            name, contents = "Synthetic example", "," + base64.b64encode(EXAMPLES[kind]().encode()).decode()
        set_props(f"upload-{kind}", {"contents": None})  # so that the same file can be chosen again
        return None if button == f"remove-{kind}" else {"name": name, "contents": contents}, {}

    file, reading, _ = file_parts(kind, Input)

    @callback(Output(f"understood-{kind}", "children"), file, reading, file_parts(kind, State)[2])
    def show_understanding(file: Any, reading: Any, columns: Any) -> Any:
        try:
            return file and understanding(
                kind, str(file["name"]), sheet_of(kind, file, reading, columns), KINDS[kind], users_unit()
            )
        except InputError as error:
            return notes([f"{verbatim(str(file['name']))}: {error}"], users_unit())

    @callback(Input(f"example-{kind}", "n_clicks"), prevent_initial_call=True)
    def save_example(_: int) -> None:
        pressed()
        download(EXAMPLES[kind](), f"synthetic-{kind}.csv")


for _kind in KINDS:
    _register(_kind)
