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
from cokesim.files.tables.rows import FileRow, Raw
from cokesim.files.tables.sheet import Reading, Sheet
from cokesim.inputs import Choice
from cokesim.wording import Display, render, say
from layouts.column_roles import role_in_words
from layouts.forms import attributes, fields, form, upload, values_id
from layouts.results import notes
from layouts.survey_history import afresh_button

MOST_CORRECTABLE = 40  # columns
PREVIEWED = 80  # rows, and some more around the start of data that lies beyond them


def file_stores() -> list[Component]:
    """The stores of all uploads. They belong to the shell, so that a file outlives a visit to another page.

    assets/uploads.js keeps them in the browser. A file's store holds None for no file, and {} while a kept one is
    being fetched.
    """
    stores = [
        store
        for kind in UPLOADS
        for store in (dcc.Store(f"file-{kind}"), dcc.Store(values_id(f"columns-{kind}"), data={}))
    ]
    return [html.Div(stores, hidden=True, **attributes(data_uploads=json.dumps(list(UPLOADS))))]


def file_panel(file: Upload) -> Component:
    """The buttons for one kind of file, the place for how it was read, and the options for reading it."""
    kind = file.name
    buttons = [
        upload(f"upload-{kind}", file.button),
        html.Button(say("Try the synthetic example"), id=f"try-{kind}"),
        html.Button(say("Download the example"), id=f"example-{kind}"),
        html.Button(say("Remove the file"), id=f"remove-{kind}"),
    ]
    if file.several:
        buttons.append(afresh_button(kind))
    return html.Div(
        [
            html.Div(buttons, className="row"),
            html.Div(id=f"understood-{kind}"),
            html.Details(
                [
                    html.Summary(say("Encoding, separator, decimal mark, sheet and rows")),
                    form(f"reading-{kind}", Reading),
                ]
            ),
        ],
        className="box file",
    )


def _digest(value: object) -> str:
    return sha256(repr(value).encode()).hexdigest()[:16]


def _cell_text(cell: Raw) -> str:
    return cell[:40] if isinstance(cell, str) else f"{cell:.10g}"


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
        "rows": [[number, number in data, list(map(_cell_text, cells[:MOST_CORRECTABLE]))] for number, cells in shown],
        "header": found.header_rows if found else [],
        "first": body[0].number if body else None,
        "layout": _digest((unaided.headers, unaided.header_rows)) if unaided and unaided.headers else None,
        "headers": _digest(found.headers) if found and found.headers else None,
        "columns": columns,
    }
    return html.Div(className="preview", key=uuid4().hex, **attributes(data_preview=json.dumps(described)))


def understanding(key: str, name: str, sheet: Sheet, kind: Kind, display: Display) -> list[Component]:
    """How the file was read, with a menu for each column."""
    choices, roles = {}, {}
    for column in sheet.columns[:MOST_CORRECTABLE]:
        number = str(column.index + 1)
        header = column.header[:60] or say("No header")
        label = say("{header}: {values}", header=header, values=sheet.first_values(column)[:40])
        choices[number] = Choice(label, {role: role_in_words(role) for role in (column.role, *kind.roles, IGNORE)})
        roles[number] = column.role
    menus = fields(f"columns-{key}", choices, data_defaults=json.dumps(roles), data_forget="yes")
    overview = say("{file}: {overview} Correct any column below.", file=name, overview=sheet.overview())
    return [
        html.P(render(overview, display), className="intro"),
        notes(sheet.remarks(), display),
        html.Div(menus, key=uuid4().hex),  # a new key makes the browser build the menus afresh
    ]
