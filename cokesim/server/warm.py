"""Compiling the kernels before they are needed."""

import sys

from cokesim.oven.kernel.compiling import is_on_disk
from cokesim.oven.periodic import coarsened
from cokesim.oven.result import simulate
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.periodic import solve_section


def warm_up() -> None:
    """Compiles or loads every kernel. Call it before forking workers: a child that compiles after a fork can hang."""
    if not is_on_disk():
        print(
            "Compiling the oven model. This takes up to half a minute, and is kept for later starts.",
            file=sys.stderr,
            flush=True,
        )
    result = simulate(coarsened(Scenario(heating_wall="shared")))
    solve_section(result, Chamber(slices=5))
