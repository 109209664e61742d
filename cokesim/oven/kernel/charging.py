"""Charging a half oven. It is compiled because the search for a periodic state does it dozens of times."""

from cokesim.base.arrays import Array
from cokesim.oven.kernel.compiling import entry_point
from cokesim.oven.kernel.records import Record, Records, heat_content


@entry_point
def fill(oven: Record, fresh: Records, wall: Array, binder: float, cells: Records, wholes: Records) -> None:
    """Fills `cells` and the one record of `wholes` with the `fresh` cells behind a wall as `State.wall` gives it."""
    for j in range(len(cells)):
        cells[j] = fresh[j]
        in_wall = j < oven.wall_cells
        if in_wall:
            cells[j].temperature = wall[3 + j]
        cells[j].enthalpy = heat_content(oven, cells[j], in_wall, cells[j].temperature)[0]
    whole = wholes[0]
    whole.flue, whole.wall_outer, whole.wall_inner = wall[0], wall[1], wall[2]
    whole.charge_surface, whole.binder = whole.wall_inner, binder
