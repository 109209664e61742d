"""The exact temperatures in a wall and a charge of constant properties (after Postrzednik 1978)."""

import math
from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from cokesim.base.arrays import Array
from cokesim.errors import InputError, quote
from cokesim.wording import say


@dataclass(frozen=True)
class Slab:
    """A layer of constant properties: the wall or the charge of `TwoSlabs`.

    Args:
        thickness: In m. For a charge, from the wall to the axis.
        conductivity: In W/(m K).
        heat_capacity: Per volume, in J/(m³ K).
    """

    thickness: float
    conductivity: float
    heat_capacity: float

    def __post_init__(self) -> None:
        if not all(0 < value < math.inf for value in astuple(self)):
            raise InputError(
                say("{slab}: thickness, conductivity and heat_capacity must each be above zero.", slab=repr(self))
            )


class _Modes(NamedTuple):
    """Mode n is cos(wave·x − phase) in the wall and amplitude·cos(wave·(distance from the axis)) in the charge."""

    rates: Array
    wall_waves: Array
    phases: Array
    charge_waves: Array
    amplitudes: Array


@dataclass(frozen=True)
class TwoSlabs:
    """The exact temperatures in a wall and a charge of constant properties, heated by a flue at one temperature.

    The two are in perfect contact, and no heat crosses the charge's axis. Units are SI, and temperatures may be in any
    one scale. A place `x` counts from the wall's flue side toward the axis.

    Args:
        wall, charge: The two layers.
        flue_temperature: It is the same at all times.
        heat_transfer: From the flue to the wall, in W/(m² K).
        source: Heat that arises in the charge, in W/m³.
        terms: How many decaying modes are added to the steady field, from 1 to 1000.

    >>> oven = TwoSlabs(Slab(0.11, 1.8, 2.4e6), Slab(0.225, 1.0, 1.3e6), flue_temperature=1300, heat_transfer=80)
    >>> oven.periodic(x=[0.335], time=[64800], cycle_time=64800, charge_temperature=25).round()
    array([[911.]])
    """

    wall: Slab
    charge: Slab
    flue_temperature: float
    heat_transfer: float
    source: float = 0.0
    terms: int = 120

    def __post_init__(self) -> None:
        if not (0 < self.heat_transfer < math.inf and 1 <= self.terms <= 1000):
            raise InputError(
                say(
                    "heat_transfer is {transfer} and terms {terms}; allowed: above 0, and 1 to 1000.",
                    transfer=quote(self.heat_transfer),
                    terms=quote(self.terms),
                )
            )

    @cached_property
    def _modes(self) -> _Modes:
        from scipy.optimize import brentq

        wall, charge = self.wall, self.charge
        slow_wall, slow_charge = (math.sqrt(slab.heat_capacity / slab.conductivity) for slab in (wall, charge))
        contrast = wall.conductivity * slow_wall / (charge.conductivity * slow_charge)

        def phase_at_axis(root: float, half_turns: int) -> float:
            """Zero for the root of mode `half_turns`, whose phase turns by so many times π up to the axis."""
            # Following the phase, which only rises, cannot skip two close roots as a search for sign changes can.
            phase = root * slow_wall * wall.thickness - math.atan2(
                self.heat_transfer, wall.conductivity * root * slow_wall
            )
            turns = round(phase / math.pi) * math.pi
            across = turns + math.atan2(contrast * math.sin(phase - turns), math.cos(phase - turns))
            return across + root * slow_charge * charge.thickness - half_turns * math.pi

        spacing = math.pi / (slow_wall * wall.thickness + slow_charge * charge.thickness)
        roots = np.array(
            [brentq(phase_at_axis, 0, (n + 2) * spacing, args=(n,), xtol=1e-16) for n in range(self.terms)]
        )
        phases = np.arctan2(self.heat_transfer, wall.conductivity * roots * slow_wall)
        inside, outside = roots * slow_wall * wall.thickness - phases, roots * slow_charge * charge.thickness
        amplitudes = np.cos(inside) * np.cos(outside) - contrast * np.sin(inside) * np.sin(outside)
        return _Modes(roots**2, roots * slow_wall, phases, roots * slow_charge, amplitudes)

    def _shapes(self, x: Array) -> Array:
        """Each mode's value, by place and mode."""
        modes, to_axis = self._modes, self.wall.thickness + self.charge.thickness - x[:, None]
        in_wall = np.cos(modes.wall_waves * x[:, None] - modes.phases)
        return np.where(
            x[:, None] < self.wall.thickness, in_wall, modes.amplitudes * np.cos(modes.charge_waves * to_axis)
        )

    def _steady(self, x: Array) -> Array:
        """The field that is left once every mode has decayed."""
        wall, charge, depth = self.wall, self.charge, np.maximum(x - self.wall.thickness, 0)
        through_wall = charge.thickness * (1 / self.heat_transfer + (x - depth) / wall.conductivity)
        return np.asarray(
            self.flue_temperature
            + self.source * (through_wall + depth * (charge.thickness - depth / 2) / charge.conductivity)
        )

    @cached_property
    def _quadrature(self) -> tuple[Array, Array]:
        """Points, and the matrix that turns a field at them into the modes' coefficients.

        The modes are orthogonal with the heat capacity as their weight.
        """
        points, weights = np.polynomial.legendre.leggauss(2 * self.terms + 20)
        x = np.append(
            self.wall.thickness * (points + 1) / 2, self.wall.thickness + self.charge.thickness * (points + 1) / 2
        )
        capacities = np.concatenate(
            [weights * slab.thickness * slab.heat_capacity for slab in (self.wall, self.charge)]
        )
        shapes = self._shapes(x)
        return x, (shapes * capacities[:, None] / (capacities @ shapes**2)).T

    def _field(self, coefficients: Array, x: ArrayLike, time: ArrayLike) -> Array:
        places = np.atleast_1d(np.asarray(x, float))
        return np.asarray(
            self._steady(places)
            + coefficients * np.exp(-np.outer(np.asarray(time, float), self._modes.rates)) @ self._shapes(places).T
        )

    def start_up(self, x: ArrayLike, time: ArrayLike, initial: Callable[[Array], ArrayLike]) -> Array:
        """Temperatures by time and place, from the field `initial(x)` at time zero."""
        points, project = self._quadrature
        return self._field(project @ (np.asarray(initial(points)) - self._steady(points)), x, time)

    def periodic(self, x: ArrayLike, time: ArrayLike, cycle_time: float, charge_temperature: float) -> Array:
        """Temperatures by time and place, if each cycle starts with a fresh charge and the wall as it was left."""
        points, project = self._quadrature
        in_wall = points < self.wall.thickness
        kept = project[:, in_wall] @ self._shapes(points[in_wall]) * np.exp(-self._modes.rates * cycle_time)
        fresh = project[:, ~in_wall] @ (charge_temperature - self._steady(points[~in_wall]))
        return self._field(np.linalg.solve(np.eye(self.terms) - kept, fresh), x, time)
