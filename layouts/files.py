"""Choosing a file, seeing how it was read, and correcting that. Every upload of a table uses this."""

import json
from hashlib import sha256
from uuid import uuid4

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.analysis import Upload
from cokesim.catalogue import UPLOADS
from cokesim.files.tables.finding import Found
from cokesim.files.tables.headers import IGNORE, Kind
from cokesim.files.tables.rows import FileRow
from cokesim.files.tables.sheet import Reading, Sheet
from cokesim.inputs import Choice
from layouts.forms import attributes, fields, form, upload, values_id
from layouts.results import notes

MOST_CORRECTABLE = 40  # columns
PREVIEWED = 80  # rows, and some more around the start of data that lies beyond them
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
            html.Details([html.Summary("Encoding, decimal mark, sheet and rows"), form(f"reading-{kind}", Reading)]),
        ],
        className="box file",
    )


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:16]


def preview(
    key: str, file: str, rows: list[FileRow], found: Found | None, unaided: Found | None, columns: object
) -> Component:
    """The file's first rows, which assets/files.js draws. `unaided` is what is found without the user's marks.

    The browser remembers marked rows by the headers found unaided, and corrected columns by the headers in use.
    """
    body = found.body if found else []
    start = rows.index(body[0]) if body else 0
    shown = rows[:PREVIEWED] + rows[max(PREVIEWED, start - 10) : start + 10]
    data = {row.number for row in body[: 2 * PREVIEWED]}
    described = {
        "kind": key,
        "file": file,
        "rows": [
            [
                number,
                number in data,
                [cell[:40] if isinstance(cell, str) else f"{cell:.10g}" for cell in cells[:MOST_CORRECTABLE]],
            ]
            for number, cells in shown
        ],
        "header": found.header_rows if found else [],
        "first": body[0].number if body else None,
        "layout": _digest((unaided.headers, unaided.header_rows)) if unaided and unaided.headers else None,
        "headers": _digest(found.headers) if found and found.headers else None,
        "columns": columns,
    }
    return html.Div(className="preview", key=uuid4().hex, **attributes(data_preview=json.dumps(described)))


def understanding(key: str, name: str, sheet: Sheet, kind: Kind, unit: str) -> list[Component]:
    """How the file was read, with a menu for each column."""
    choices, roles = {}, {}
    for column in sheet.columns[:MOST_CORRECTABLE]:
        first = sheet.first_values(column)[:40]
        offered = {role: _in_words(role) for role in (column.role, *kind.roles, IGNORE)}
        choices[str(column.index + 1)] = Choice(f"{column.header[:60] or 'No header'}: {first}", offered)
        roles[str(column.index + 1)] = column.role
    menus = fields(f"columns-{key}", choices, data_defaults=json.dumps(roles), data_forget="yes")
    return [
        html.P(f"{name}: {sheet.understood().reading} Correct any column below.", className="intro"),
        notes(sheet.warnings(), unit),
        html.Div(menus, key=uuid4().hex),  # a new key makes the browser build the menus afresh
    ]
