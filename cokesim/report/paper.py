"""A report as one HTML file that needs nothing else, laid out for A4."""

import base64
import datetime
import math
from collections.abc import Mapping
from html import escape

from cokesim.report.answer import Report
from cokesim.report.display import for_display
from cokesim.report.items import Chart, Table
from cokesim.report.markup import MOST_ROWS, table_html
from cokesim.version import __version__
from cokesim.wording import METRIC, Display, day, listing, render, say, unit_name
from cokesim.wording.units import NORMAL_STATE, STANDARD_STATE

POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
STYLE = """
@page { size: A4; margin: 11mm 13mm; }
body { max-width: 184mm; margin: 0 auto; color: #22303c; overflow-wrap: anywhere; }
body { font: 8pt/1.15 system-ui, "Segoe UI", Arial, sans-serif; }
@media screen { body { margin: 8mm auto; zoom: 1.25; } }
h1 { margin: 0; font-size: 14pt; }
h2, caption { margin: 6pt 0 1pt; font-size: 9pt; font-weight: 600; text-align: left; break-after: avoid; }
p { margin: 2pt 0; }
.finding { font-size: 9pt; font-weight: 600; }
.finding, .warning { padding-left: 5pt; border-left: 3pt solid #00639b; }
.warning { border-color: #e69f00; }
small { color: #55616c; font-size: 7.5pt; }
table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.3pt 3pt; border-bottom: 0.5pt solid #d5dbe0; text-align: right; overflow-wrap: normal; }
th { vertical-align: bottom; overflow-wrap: anywhere; }
.text:is(:first-child, :nth-child(2)) { text-align: left; white-space: nowrap; }
tr, figure { break-inside: avoid; }
figure { display: inline-block; width: 50%; margin: 3pt 0 0; vertical-align: top; }
.many figure { width: 33.3%; }
img { width: 100%; }
.beside { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 0 12pt; align-items: start; }
.beside > * { break-inside: avoid; }
.beside .text { text-align: left; white-space: normal; }
.beside.handouts { grid-template-columns: repeat(3, minmax(0, 1fr)); font-size: 10pt; }
.handouts :is(th, td), .handouts .text { text-align: center; }
.parts caption { display: none; }
"""


class Handout(Table):
    """A narrow table that people work from, such as a shift's pushes. A report that has any prints only these."""


def standard_state(display: Display) -> str:
    """What a printout says of its volumes of gas."""
    if display.system == "us":
        return say("Standard cubic feet are at {state}.", state=unit_name(STANDARD_STATE))
    return say("Cubic metres of gas are at {state}.", state=unit_name(NORMAL_STATE))


def _figure(chart: Chart) -> str:
    from cokesim.report.picture import svg_bytes  # here, since matplotlib takes a second to load

    source = f"data:image/svg+xml;base64,{base64.b64encode(svg_bytes(chart)).decode()}"
    return f'<figure><img src="{source}" alt="{escape(chart.title)}"><small>{escape(chart.reading)}</small></figure>'


def _in_parts(table: Table, rows: int) -> str:
    """The whole table, as several of at most so many rows."""
    parts = [slice(start, start + rows) for start in range(0, len(table.rows), rows)]
    return "".join(table_html(table.but(rows=table.rows[part], units=table.units[part])) for part in parts)


def _reading(table: Table) -> str:
    return f"<small>{escape(table.reading)}</small>"


def _items(items: list[Chart | Table]) -> list[str]:
    """The handouts side by side, if there are any. Otherwise the tables, and then the charts."""
    if handouts := [item for item in items if isinstance(item, Handout)]:
        sheets = [f"<div>{_in_parts(each, MOST_ROWS)}{_reading(each)}</div>" for each in handouts]
        return [f'<div class="beside handouts">{"".join(sheets)}</div>']
    tables = [table_html(item) + _reading(item) for item in items if isinstance(item, Table)]
    figures = [_figure(item) for item in items if isinstance(item, Chart)]
    return [*tables, f'<div class="{"many" if len(figures) > 4 else ""}">{"".join(figures)}</div>']


def as_html(
    report: Report, title: str, sections: Mapping[str, str | Table], display: Display = METRIC, about: str = ""
) -> str:
    """The report under a title, and after it a paragraph or a narrow table for each of the sections' headings.

    `about` is a sentence that stands under the title, before the date.
    """
    title = render(title, display)

    def paragraph(text: str, kind: str = "") -> str:
        return f'<p class="{kind}">{escape(render(text, display))}</p>'

    def section(content: str | Table) -> str:
        if isinstance(content, str):
            return paragraph(content)
        table = for_display(content, display)
        halves = _in_parts(table, math.ceil(len(table.rows) / 2))
        return f'<div class="beside parts">{halves}</div>{_reading(table)}'

    made = say("Made on {date} with cokesim {version}.", date=day(datetime.date.today()), version=__version__)
    body = [
        f"<h1>{escape(title)}</h1>",
        paragraph(listing([about, made, standard_state(display)], " ")),
        *(paragraph(line, "finding") for line in render(report.finding, display).splitlines()),
        *(paragraph(warning, "warning") for warning in report.notes),
        *_items([for_display(item, display) for item in report.items]),
        *(f"<h2>{escape(render(heading, display))}</h2>{section(each)}" for heading, each in sections.items()),
    ]
    head = (
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        f"<title>{escape(title)}</title><style>{STYLE}</style>"
    )
    return (
        f'<!DOCTYPE html>\n<html lang="{display.language}">\n<head>{head}</head>\n<body>\n'
        + "\n".join(body)
        + "\n</body>\n</html>\n"
    )
