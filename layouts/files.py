"""Choosing a file, seeing how it was read, and correcting that. Every upload of a table uses this."""

import json
from uuid import uuid4

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.analysis import Upload
from cokesim.catalogue import UPLOADS
from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.sheet import Reading, Sheet
from cokesim.inputs import Choice
from layouts.forms import fields, form, upload, values_id
from layouts.results import notes

MOST_CORRECTABLE = 40  # columns
_WORDS = {"ad": "air-dried", "ar": "as received", "pct": "%", "c": "°C", "k": "K", "f": "°F"}


def file_stores() -> list[Component]:
    """For the shell, so that uploads outlive a visit to another page. The server keeps none."""
    return [
        store
        for kind in UPLOADS
        for store in (dcc.Store(f"file-{kind}"), dcc.Store(values_id(f"columns-{kind}"), data={}))
    ]


def _in_words(role: str) -> str:
    plain = " ".join(_WORDS.get(word, word) for word in role.split("_"))
    return "Please choose" if not role else role if plain == role else f"{plain} ({role})"


def file_panel(file: Upload) -> Component:
    kind = file.name
    buttons = [
        upload(f"upload-{kind}", f"Upload {file.noun}"),
        html.Button("Try the synthetic example", id=f"try-{kind}"),
        html.Button("Download the example", id=f"example-{kind}"),
        html.Button("Remove the file", id=f"remove-{kind}"),
    ]
    return html.Div(
        [
            html.Div(buttons, className="row"),
            html.Div(id=f"understood-{kind}"),
            html.Details([html.Summary("Encoding, decimal mark and sheet"), form(f"reading-{kind}", Reading)]),
        ],
        className="box file",
    )


def understanding(key: str, name: str, sheet: Sheet, kind: Kind, unit: str) -> list[Component]:
    """How the file was read, with a menu for each column."""
    choices, roles = {}, {}
    for column in sheet.columns[:MOST_CORRECTABLE]:
        first = ", ".join(str(cell) for cell in sheet.cells(column)[:3])[:40]
        offered = {role: _in_words(role) for role in (column.role, *kind.roles, IGNORE)}
        choices[str(column.index + 1)] = Choice(f"{column.header[:60] or 'No header'}: {first}", offered)
        roles[str(column.index + 1)] = column.role
    menus = fields(f"columns-{key}", choices, data_defaults=json.dumps(roles), data_forget="yes")
    return [
        html.P(f"{name}: {sheet.understood().reading} Correct any column below.", className="intro"),
        notes(sheet.warnings(), unit),
        html.Div(menus, key=uuid4().hex),  # a new key makes the browser build the menus afresh
    ]
