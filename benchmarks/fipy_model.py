"""Conduction through wall and charge in FiPy: the yardstick for speed, and an outside check of the step."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ASH_HEAT_CAPACITY
from cokesim.properties import bricks, coal
from cokesim.properties.physics import monograph
from cokesim.scenario import Scenario

FLUE, TRANSFER, WALL, CHARGE = 1600.0, 80.0, 1400.0, 300.0  # K, W/(m² K), and the starting temperatures


def conduct(s: Scenario, wall_widths: Array, charge_widths: Array, durations: Array, sweeps: int = 2) -> Array:
    """The temperatures after these steps, with the properties of brick and of dry coal that releases nothing."""
    import fipy

    widths = np.append(wall_widths, charge_widths)
    mesh, in_wall = fipy.Grid1D(dx=widths), np.arange(len(widths)) < len(wall_widths)
    T = fipy.CellVariable(mesh=mesh, value=np.where(in_wall, WALL, CHARGE), hasOld=True)
    capacity, conductivity, film = (fipy.CellVariable(mesh=mesh, value=0.0) for _ in range(3))
    equation = fipy.TransientTerm(capacity) == (
        fipy.DiffusionTerm(conductivity.harmonicFaceValue) + film * FLUE - fipy.ImplicitSourceTerm(film)
    )
    ash, solver = s.ash_pct / 100, fipy.LinearLUSolver(tolerance=1e-14)
    for dt in durations:
        T.updateOld()
        for _ in range(sweeps):
            now, mean = T.value, (T.value + T.old.value) / 2
            solid = (1 - ash) * monograph.heat_capacity(s.coal().v, mean) + ash * ASH_HEAT_CAPACITY
            brick = bricks.DENSITY[s.brick] * bricks.heat_capacity(s.brick, mean)
            capacity.value = np.where(in_wall, brick, s.bulk_density_kg_m3 * solid)
            conductivity.value = np.where(in_wall, bricks.conductivity(s.brick, now), coal.conductivity_1981(now))
            to_first_cell = 1 / (1 / TRANSFER + widths[0] / 2 / conductivity.value[0]) / widths[0]
            film.value = to_first_cell * (np.arange(len(widths)) == 0)
            equation.sweep(var=T, dt=dt, solver=solver)
    return np.array(T.value)
