"""Who reads the page that is being made: the language of the request at hand.

Layouts hold Words. `written_out` turns them into the reader's text just before they leave the server.
"""

from contextvars import ContextVar
from copy import copy
from typing import Any

from dash.development.base_component import Component

from cokesim.wording import Display, Words, render
from cokesim.wording.languages import ENGLISH

# Set anew for each request. A thread has its own, so two users of one worker never meet.
language: ContextVar[str] = ContextVar("language", default=ENGLISH)


def page_display(unit_key: object) -> Display:
    """How the page shows things, from the value of the Units menu. It leaves out the inputs' names in files."""
    return Display.of(unit_key, code_names=False, language=language.get())


def written_out(value: Any, display: Display) -> Any:
    """A copy of components, lists and dictionaries, with all the Words in them rendered."""
    if isinstance(value, Words):
        return render(value, display)
    if isinstance(value, list | tuple):
        return [written_out(item, display) for item in value]
    if isinstance(value, dict):
        return {key: written_out(item, display) for key, item in value.items()}
    if isinstance(value, Component):
        value = copy(value)
        for name in vars(value).keys() - {"_prop_names", "available_properties"}:
            setattr(value, name, written_out(getattr(value, name), display))
    return value
