"""The Units menu, and what lets the browser follow it without asking the server.

Forms and fixed texts are sent in all units at once, as `{"c": ..., "us": ...}`: see `cokesim.inUnit` in
assets/_base.js. So a change of units rebuilds no page, and loses nothing that was typed.
"""

import json
from collections.abc import Callable
from typing import Any, TypeVar

from dash import dcc, html
from dash.development.base_component import Component

from cokesim.wording import Display, languages, render, say, unit_name
from cokesim.wording.units import STANDARD_STATE, conversion
from cokesim.wording.words import shown_unit
from layouts.reader import language

UNITS = {
    "c": say("Metric"),
    "k": say("Metric, K"),
    "f": say("Metric, °F"),
    "kcal": say("Metric with kcal"),
    "us": say("US customary"),
}
STANDARD_GAS = say("Standard cubic feet (scf, scfh) are at {state}.", state=unit_name(STANDARD_STATE))
Shown = TypeVar("Shown")


def by_unit(make: Callable[[Display], Shown]) -> dict[str, Shown]:
    """What `make` gives for each choice of the menu. Choices that give the same as "c" are left out."""
    every = {key: make(Display.of(key, language=language.get())) for key in UNITS}
    return {key: shown for key, shown in every.items() if key == "c" or shown != every["c"]}


def texts(text: str) -> dict[str, str]:
    """A text in all units.

    >>> texts(say("Up to {most:g °C}.", most=100))
    {'c': 'Up to 100 °C.', 'k': 'Up to 373.15 K.', 'f': 'Up to 212 °F.', 'us': 'Up to 212 °F.'}
    """
    return by_unit(lambda display: render(text, display))


def scales(unit: str) -> dict[str, dict[str, Any]]:
    """How a box shows a number of this metric unit, in all units."""

    def scale(display: Display) -> dict[str, Any]:
        shown = shown_unit(unit, display)
        found = {"unit": shown.unit, "fullUnit": shown.full_unit, "factor": shown.factor, "offset": shown.offset}
        if display.language != languages.ENGLISH:  # a unit may be typed in English too
            found["english"] = conversion(unit, display._replace(language=languages.ENGLISH)).unit
        return found

    return by_unit(scale)


def _following(variants: dict[str, str], **properties: Any) -> Component:
    """A text that assets/page.js changes with the menu."""
    properties["data-texts"] = json.dumps(variants)
    return html.Span(variants["c"], **properties)


def worded(text: str) -> str | Component:
    """A page's fixed text, which follows the menu if it holds a quantity."""
    variants = texts(text)
    return variants["c"] if len(variants) == 1 else _following(variants)


def _language_menu() -> Component:
    """Each language under its own name. assets/page.js takes the choice, and reloads the page."""
    options = [html.Option(languages.own_name(code), value=code, lang=code) for code in languages.languages()]
    label: dict[str, Any] = {"aria-label": say("Language")}
    return html.Select(options, id="language", **label)


def units_menu(*options: Component) -> Component:
    """The menu of language and units, with further options under them.

    Its list keeps the id and the first value of release 0.2.0, under which browsers hold their choice.
    """
    choices: list[Any] = [{"label": label, "value": key} for key, label in UNITS.items()]
    own_name = languages.own_name(language.get())
    chosen = {
        key: texts(say("{language}, {units}", language=own_name, units=label))["c"] for key, label in UNITS.items()
    }
    opened = [
        _language_menu(),
        dcc.RadioItems(choices, "c", id="unit", persistence=True),
        html.P(STANDARD_GAS),
        *options,
    ]
    return html.Details([html.Summary(_following(chosen)), html.Div(opened)], id="units-menu", className="menu")


def standard_state() -> Component:
    """A line for printed pages and for the footers of PNG files. It is empty in all but US units."""
    return _following({"c": "", "us": texts(STANDARD_GAS)["c"]}, id="standard-state")
