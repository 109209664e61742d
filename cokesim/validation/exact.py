"""The production step, given constant properties, against exact solutions. Each function returns its error."""

import math

import numpy as np

from cokesim.base.constants import BOILING, DATUM, HOUR, LATENT_HEAT, ZERO_C
from cokesim.oven.cycle import Start, run_cycle
from cokesim.oven.fronts import centres, drying_front
from cokesim.oven.kernel.records import TEMPERATURES, Record
from cokesim.oven.state import advance, charge, step_times
from cokesim.oven.tables import build_oven, hold_flue
from cokesim.properties.bricks import DENSITY
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber
from cokesim.section.stack import charge_stack, run_stacks
from cokesim.validation.two_slabs import Slab, TwoSlabs

SLABS = TwoSlabs(Slab(0.11, 1.8, 2.4e6), Slab(0.225, 1.0, 1.3e6), flue_temperature=1600, heat_transfer=80, source=2000)
CYCLE, COLD, HOT = 18 * HOUR, 300.0, 1400.0


def constant_oven(slabs: TwoSlabs, **inputs: float) -> tuple[Scenario, Record]:
    """A scenario and tables that behave as these slabs do: no release, gap or radiation, and a constant flue."""
    sizes = {"wall_thickness_mm": 1e3 * slabs.wall.thickness, "half_width_mm": 1e3 * slabs.charge.thickness}
    s = Scenario().model_copy(
        update={"ash_pct": 0, "moisture_pct": 0, "charge_temperature_c": COLD - ZERO_C, **sizes, **inputs}
    )
    oven, rise = build_oven(s), TEMPERATURES - DATUM
    oven["brick_enthalpy"] = slabs.wall.heat_capacity / DENSITY[s.brick] * rise
    oven["brick_potential"] = slabs.wall.conductivity * rise
    oven["coal_enthalpy"] = slabs.charge.heat_capacity / s.bulk_density_kg_m3 * rise
    oven["coal_potential"] = slabs.charge.conductivity * rise
    oven["release_start"], oven["most_plastic"], oven["resolidification"] = 1e9, 1e9, 2e9  # K, never reached
    oven["convection"], oven["steam_radiation"], oven["co2_radiation"] = slabs.heat_transfer, 0, 0
    hold_flue(oven, slabs.flue_temperature)
    return s, oven


def two_slab_error(periodic: bool, cells: float = 1, steps: float = 1) -> float:
    """The worst difference in K from a tenth of the cycle on, with so many times the default cells and steps."""
    usual = Scenario()
    grid = {"wall_cells": round(cells * usual.wall_cells), "charge_cells": round(cells * usual.charge_cells)}
    s, oven = constant_oven(SLABS, **grid)
    durations = np.diff(step_times(round(steps * usual.time_steps))) * CYCLE
    wall = np.full(s.wall_cells + 3, HOT)
    for _ in range(8 if periodic else 1):  # each cycle leaves about a tenth of the distance to the periodic state
        state = charge(s, oven, wall)
        state.cells["supplied"][s.wall_cells :] = SLABS.source * state.cells["width"][s.wall_cells :]
        history = advance(oven, state, durations, np.ones(len(durations)))
        wall = history.at(-1).wall(s.wall_cells)
    x = centres(state.cells["width"])
    chosen = np.searchsorted(history.whole["time"], np.linspace(0.1, 0.999, 10) * CYCLE)
    time = history.whole["time"][chosen]
    if periodic:
        exact = SLABS.periodic(x, time, CYCLE, COLD)
    else:
        exact = SLABS.start_up(x, time, lambda x: np.where(x < SLABS.wall.thickness, HOT, COLD))
    return float(np.abs(history.cells["temperature"][chosen] - exact).max())


def stefan_error(refinement: int = 1) -> float:
    """The worst relative error of the drying front, in a wet charge at boiling whose face is held hot."""
    from scipy.optimize import brentq

    coal, face, moisture = Slab(0.225, 0.3, 1.3e6), 1000.0, 12.0
    slabs = TwoSlabs(Slab(1e-3, 1e4, 1e3), coal, face, heat_transfer=1e7)
    grid = {"charge_cells": refinement * Scenario().charge_cells, "time_steps": refinement * Scenario().time_steps}
    s, oven = constant_oven(slabs, moisture_pct=moisture, charge_temperature_c=BOILING - ZERO_C, **grid)
    history = run_cycle(s, oven, Start(np.full(s.wall_cells + 3, face), 1e3, 12 * HOUR)).history
    stefan = coal.heat_capacity * (face - BOILING) / (s.bulk_density_kg_m3 * moisture / (100 - moisture) * LATENT_HEAT)
    growth = brentq(lambda b: b * math.exp(b * b) * math.erf(b) - stefan / math.sqrt(math.pi), 1e-6, 5)
    later = history.whole["time"] > HOUR
    exact = 2 * growth * np.sqrt(coal.conductivity / coal.heat_capacity * history.whole["time"][later])
    return float(np.abs(drying_front(history.cells[later, s.wall_cells :]) / exact - 1).max())


def rectangle_error(slices: int = 25, steps: int = 300) -> float:
    """The worst error in K for a charge that is heated through wall, floor and top.

    The exact field is the product of two one-dimensional ones, across and upward.
    """
    coal, height, hours, transfer = SLABS.charge, 0.8, 6.0, 20.0
    across = TwoSlabs(
        Slab(1e-4, 0.01, 1e3), coal, flue_temperature=0, heat_transfer=80
    )  # its wall is too thin to matter
    half = Slab(height / 4, coal.conductivity, coal.heat_capacity)
    upward = TwoSlabs(half, half, flue_temperature=0, heat_transfer=transfer)
    s, oven = constant_oven(across, chamber_height_m=height)
    hold_flue(oven, HOT)
    chamber = Chamber(
        slices=slices,
        density_points=(),
        shrinkage_across_pct=0,
        shrinkage_down_pct=0,
        floor_transfer_w_m2_k=transfer,
        top_transfer_w_m2_k=transfer,
        floor_temperature_c=HOT - ZERO_C,
        free_space_temperature_c=HOT - ZERO_C,
    )
    stack = charge_stack(s, chamber, oven, np.full((slices, s.wall_cells + 3), COLD))
    (run,) = run_stacks(oven, [stack], np.diff(step_times(steps)) * hours * HOUR, np.ones(steps))
    ours = run.temperatures[-1, :, s.wall_cells :]
    x, z = centres(stack.state.cells["width"][0])[s.wall_cells :], centres(stack.layers["height"])
    # The share of the first difference from HOT that is left, in each direction alone.
    left_upward = upward.start_up(np.minimum(z, height - z), hours * HOUR, np.ones_like)
    left_across = across.start_up(x, hours * HOUR, np.ones_like)
    exact = HOT + (COLD - HOT) * (left_upward.T * left_across)
    return float(np.abs(ours - exact).max())
