"""The Oven page: a verdict, key figures, and the figures of one cycle. assets/oven.js fills it."""

from dash import html
from dash.development.base_component import Component

from cokesim.oven.charts import GROUPS
from cokesim.report.units import convert_text
from cokesim.section.report import SECTION
from layouts.analyses import panel
from layouts.forms import attributes
from layouts.results import chart_card, tabs

TILES = {  # and their decimals
    "axis_temperature_c": 0,
    "coking_time_h": 1,
    "flue_temperature_mean_c": 0,
    "wall_temperature_max_c": 0,
    "fuel_heat_mj_kg": 2,
    "coke_kg_t": 0,
    "coke_t_day": 1,
}
TABLES = {"day": "per-day", "figures": "all-figures"}  # by tab


def layout() -> list[Component]:
    labels = {key: group.label for key, group in GROUPS.items()}
    return [
        html.Div(
            [
                html.P(id="verdict", className="verdict", role="status"),
                html.Button(id="fix", className="primary", hidden=True),
                html.Button("Share the walls", id="share-walls", hidden=True),
                html.A(
                    "Set up my battery", href="./my-battery", className="button", **attributes(data_page="my-battery")
                ),
                html.Button("All results as xlsx", id="workbook"),
            ],
            className="row",
        ),
        html.Div(id="key-figures", className="key-figures"),
        html.Ul(id="notices", className="notices"),
        tabs("oven-tab", {**labels, "height": SECTION.title, "day": "Per day", "figures": "All figures"}),
        html.Div(id="oven-charts"),
        html.Div(panel(SECTION), id="over-the-height", hidden=True),
    ]


def chart_cards(group: str, unit: str) -> Component:
    cards = [chart_card(f.name, f.title, convert_text(f.reading, unit), f.wide) for f in GROUPS[group].figures]
    return html.Div(cards, className="cards watched")
