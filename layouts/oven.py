"""The Oven page: a verdict, key figures, and the figures of one cycle. assets/oven.js fills it."""

from dash import html
from dash.development.base_component import Component

from cokesim.oven.charts import GROUPS
from cokesim.section.report import SECTION
from cokesim.wording import Display, render, say
from layouts.analyses import panel
from layouts.results import chart_card, tabs

TILES = {  # the key figures above the charts, and their decimals in metric units
    "axis_temperature_c": 0,
    "coking_time_h": 1,
    "flue_temperature_mean_c": 0,
    "wall_temperature_max_c": 0,
    "fuel_heat_mj_kg": 2,
    "coke_kg_t": 0,
    "coke_t_day": 1,
}


def layout() -> list[Component]:
    """The page's frame, with empty places for the verdict, the key figures and the chosen tab."""
    labels = {key: group.label for key, group in GROUPS.items()}
    return [
        html.Div(id="printed-case"),
        html.Div(
            [
                html.P(id="verdict", className="verdict", role="status"),
                html.Button(id="fix", className="primary", hidden=True),
                html.Button(say("Share the walls"), id="share-walls", hidden=True),
                html.Button(say("All results as xlsx"), id="workbook"),
            ],
            className="row",
        ),
        html.Div(id="key-figures", className="key-figures"),
        html.Ul(id="notices", className="notices"),
        tabs("oven-tab", {**labels, "height": SECTION.title, "figures": say("All figures")}),
        html.Div(id="oven-charts"),
        html.Div(panel(SECTION), id="over-the-height", className="panel", hidden=True),
    ]


def chart_cards(group: str, display: Display) -> Component:
    """The cards of one tab. Each gets its figure once it comes into view."""
    cards = []
    for chart in GROUPS[group].figures:
        title, reading, hint = (render(text, display) for text in (chart.title, chart.reading, chart.hint))
        cards.append(chart_card(chart.name, title, reading, chart.wide, hint=hint))
    return html.Div(cards, className="cards watched")
