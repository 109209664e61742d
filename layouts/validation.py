"""The Validation page."""

from dash import html
from dash.development.base_component import Component

from cokesim.version import __version__
from layouts.forms import attributes
from layouts.results import intro, job_panel


def layout() -> list[Component]:
    return [
        intro(
            "Every value is computed now, for the published cases; the sliders play no part. A MISS is further "
            "from the published value than the tolerance. A broken tolerance would mean a fault in the code. The "
            "model has not been compared with measurements from a real oven: calibrate it on the Plant data page "
            "before you rely on it."
        ),
        html.Div(
            job_panel("validation", "Compute again", eager=True), **attributes(data_caption=f"cokesim {__version__}.")
        ),
    ]
