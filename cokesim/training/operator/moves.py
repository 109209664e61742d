"""What the reference operator's rules share."""

from collections.abc import Iterator

import numpy as np

from cokesim.training.exercise.run import ACTIONS
from cokesim.training.room.view import View

Move = tuple[str, float, int | None]  # kind, value, and a wall or an oven
Advice = Iterator[tuple[Move, str]]  # each move with its reason


def within(kind: str, value: float) -> float:
    """The nearest value that the desk allows for this action."""
    return float(np.clip(value, ACTIONS[kind].low, ACTIONS[kind].high))


def since(view: View, kind: str, place: int | None = None) -> float:
    """Hours since the last such action; infinite if there was none."""
    return view.hour - max((a.hour for a in view.actions if (a.kind, a.place) == (kind, place)), default=-np.inf)
