"""The Studies page."""

from dash import html
from dash.development.base_component import Component

from cokesim.studies.best import Aim
from cokesim.studies.plan import Plan, Ranking
from cokesim.studies.risk import Scatter
from layouts.forms import editable_grid, form
from layouts.results import intro, job_panel, tabbed

SCHEDULE_COLUMNS = {"from": "From (% of the cycle)", "gas": "Gas (% of the gas flow)"}


def _after_a_change(name: str, question: str) -> Component:
    how = f"{question} Pin a baseline as the state before, then move the sliders to the state after. "
    return intro(how, html.Button("Try wetter, denser coal", id={"example": name}))


def layout() -> list[Component]:
    panels = {
        "sweep": (
            "Sweep",
            [
                intro("Vary one input for curves, or two for an operating map. Empty ends take a usual range."),
                form("sweep", Plan),
                job_panel("sweep", "Run the sweep"),
            ],
        ),
        "influence": (
            "Influence",
            [
                intro("Which input matters most? Each is moved by ±5 % at fixed gas flow and cycle time."),
                form("influence", Ranking),
                job_panel("influence", "Compute the factors"),
            ],
        ),
        "compensation": (
            "Compensation",
            [
                _after_a_change("compensation", "What cycle time, or what gas flow, keeps the push temperature?"),
                job_panel("compensation", "Find the compensation"),
            ],
        ),
        "best": (
            "Best setting",
            [
                intro(
                    "The gas flow and cycle time that meet your goal. The push temperature and the wall limit are "
                    "under “Heating and push”."
                ),
                form("best", Aim),
                job_panel("best", "Find the best setting"),
            ],
        ),
        "schedule": (
            "Programmed heating",
            [
                intro(
                    "Each row holds until the next; 0 is a pause. The schedule is part of the scenario, so every "
                    "page follows it. ",
                    html.Button("Try one with a closing pause", id={"example": "schedule"}),
                ),
                editable_grid("schedule-grid", SCHEDULE_COLUMNS, 210),
                job_panel("schedule", "Compare with steady firing"),
            ],
        ),
        "transient": (
            "Transient",
            [
                _after_a_change("transient", "How does the oven get from one state to the next?"),
                job_panel("transient", "Run cycle by cycle"),
            ],
        ),
        "risk": (
            "Risk",
            [
                intro("The chance of a green push at today's settings. Each scatter is a standard deviation."),
                form("risk", Scatter),
                job_panel("risk", "Sample the risk"),
            ],
        ),
    }
    return tabbed("studies", panels)
