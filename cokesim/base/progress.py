from collections.abc import Callable

Progress = Callable[[float], None]
"""Long work calls this with the share done, 0 to 1. It may raise to cancel the work, so let that pass."""


def no_progress(share: float) -> None:
    """The `Progress` of a caller who does not watch."""
