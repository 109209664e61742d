"""A half oven over its width and height, as a stack of slices: charging it, and advancing it."""

from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.oven.fronts import centres
from cokesim.oven.kernel.records import TEMPERATURES, Record, Records
from cokesim.oven.kernel.slices import SLICE, STACK, run_slices
from cokesim.oven.state import State, charge
from cokesim.scenario import Scenario
from cokesim.section.inputs import Chamber, Profile


class Stack(NamedTuple):
    """A half oven over its height, at one moment."""

    ends: Record  # what holds at the floor and the top, and for the stack as a whole
    layers: Records  # each slice's height, density and share of the heating
    state: State  # with slices as a first dimension


class Stretch(NamedTuple):
    """A stack through some steps. The arrays have a row for its start and for each step."""

    first: Stack
    last: Stack
    temperatures: Array  # K, by time, slice and cell
    heights: Array  # m, by time and slice
    flues: Array  # K, by step and slice


def slice_heights(height: float, count: int) -> Array:
    """The height of each slice. Those at floor and top are about thirty times thinner than that in the middle."""
    edges = np.tanh(2.5 * np.linspace(-1, 1, count + 1))
    return height * np.diff(edges) / (edges[-1] - edges[0])


def _factors(profile: Profile, heights: Array) -> Array:
    """The profile's value at each slice, scaled to a mean of one over the height."""
    if not profile:
        return np.ones(len(heights))
    values = np.interp(100 * centres(heights) / heights.sum(), *np.transpose(profile))
    return values / np.average(values, weights=heights)


def charge_stack(s: Scenario, chamber: Chamber, oven: Record, walls: Array, binders: Array | None = None) -> Stack:
    """A freshly charged stack. `walls` and `binders` give the bricks' temperatures, with a row for each slice."""
    layers = np.zeros(chamber.slices, SLICE)
    layers["height"] = layers["shrunk_height"] = slice_heights(s.chamber_height_m, chamber.slices)
    layers["density"] = s.bulk_density_kg_m3 * _factors(chamber.density_points, layers["height"])
    layers["heating"] = _factors(chamber.heating_profile(), layers["height"])
    ends = np.zeros(1, STACK)[0]
    ends["floor"], ends["floor_transfer"] = chamber.floor_temperature_c + ZERO_C, chamber.floor_transfer_w_m2_k
    ends["top"], ends["top_transfer"] = chamber.free_space_temperature_c + ZERO_C, chamber.top_transfer_w_m2_k
    ends["shrinkage_across"] = chamber.shrinkage_across_pct / 100
    ends["shrinkage_down"] = chamber.shrinkage_down_pct / 100
    ends["full_release"] = np.interp(1000 + ZERO_C, TEMPERATURES, oven["equilibrium"])
    if binders is None:
        binders = walls[:, 0]  # as hot as the wall's flue side
    fresh = [
        charge(s.model_copy(update={"bulk_density_kg_m3": density}), oven, wall, binder)
        for density, wall, binder in zip(layers["density"], walls, binders, strict=True)
    ]
    state = State(np.array([each.cells for each in fresh]), np.array([each.whole for each in fresh]))
    return Stack(ends, layers, state)


def run_stacks(
    oven: Record,
    stacks: list[Stack],
    durations: Array,
    gas_flows: Array,
    flues: Array | None = None,
    stop_at: float = np.inf,
) -> list[Stretch]:
    """The course of the one or two stacks at a wall, through steps of these `durations` and `gas_flows`.

    `flues` and `stop_at` are as in `oven.state.advance_wall`.
    """
    ends = np.array([stack.ends for stack in stacks])
    # The kernel takes these by slice and then by face of the wall, and changes them in place.
    layers = np.stack([stack.layers for stack in stacks], axis=1)
    cells = np.stack([stack.state.cells for stack in stacks], axis=1)
    whole = np.stack([stack.state.whole for stack in stacks], axis=1)
    temperatures = np.empty((len(durations) + 1, *cells.shape))
    heights = np.empty((len(durations) + 1, *layers.shape))
    temperatures[0], heights[0] = cells["temperature"], layers["shrunk_height"]
    flues = np.full((len(durations), len(layers)), np.nan if flues is None else flues)
    steps = run_slices(
        oven, ends, layers, cells, whole, durations, gas_flows, flues, float(stop_at), temperatures[1:], heights[1:]
    )
    return [
        Stretch(
            stack,
            Stack(ends[face], layers[:, face], State(cells[:, face], whole[:, face])),
            temperatures[: steps + 1, :, face],
            heights[: steps + 1, :, face],
            flues[:steps],
        )
        for face, stack in enumerate(stacks)
    ]
