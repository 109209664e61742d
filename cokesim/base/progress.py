"""How long work tells its caller how far it has come."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Long work calls this with the share done, 0 to 1. It may raise to cancel the work, so do not catch that."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller who does not watch."""
