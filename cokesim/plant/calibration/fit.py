"""Fitting a few physical factors to a plant's logs or figures.

Each factor is also held loosely to its present value. That keeps the fit well posed when there are fewer
measurements than factors, and shows in the report as a combination that the data cannot tell apart.
"""

from collections import deque
from collections.abc import Callable, Mapping
from functools import cache
from typing import NamedTuple

import numpy as np

from cokesim.arrays import Array, rms
from cokesim.oven.periodic import limits
from cokesim.plant.calibration.evidence import Evidence, Runs
from cokesim.progress import Progress
from cokesim.scenario import Scenario
from cokesim.threads import on_all_cores

# How far each factor is believed to stray, as a standard deviation.
BELIEF = {
    "charge_conductivity_factor": 0.3,
    "wall_conductivity_factor": 0.25,
    "flue_reading_offset_k": 50.0,
    "regenerator_effectiveness": 0.15,
    "volatile_yield_factor": 0.2,
}
STEP = 0.03  # of BELIEF, for derivatives: well above the solver's noise


class Fit(NamedTuple):
    after: Runs
    misfit: float  # in standard errors
    ranges: dict[str, dict[str, float]]  # each factor's value, and the low and high ends of its 95 % interval
    undetermined: list[list[str]]


def _least_squares(misses: Callable[[Array], Array], bounds: tuple[Array, Array]) -> tuple[Array, Array, Array]:
    """The factors in units of BELIEF, the data's misses there, and their Jacobian."""
    from scipy.optimize import least_squares

    def with_belief(x: Array) -> Array:
        return np.append(misses(x), x)

    def jacobian(x: Array) -> Array:
        here, steps = with_belief(x), np.where(x + STEP < bounds[1], STEP, -STEP)
        return (np.column_stack(on_all_cores(with_belief, x + np.diag(steps))) - here[:, None]) / steps

    found = least_squares(
        with_belief, np.zeros(len(bounds[0])), jacobian, bounds, "dogbox", xtol=1e-3, ftol=1e-4, max_nfev=25
    )
    return found.x, found.fun[: -len(found.x)], found.jac[: -len(found.x)]


def _undetermined(jacobian: Array, names: list[str]) -> list[list[str]]:
    """Groups of factors that can move together by their whole BELIEF and change the fit by under two errors."""
    from scipy.sparse.csgraph import connected_components

    strengths, directions = np.linalg.eigh(jacobian.T @ jacobian)
    free = directions[:, strengths < 4]
    tied = np.abs(free @ free.T) > 0.08
    group_of = connected_components(tied)[1]
    groups = [[name for i, name in enumerate(names) if group_of[i] == group and tied[i, i]] for group in set(group_of)]
    return [group for group in groups if group]


def fit(evidence: Evidence, before: Runs, start: Scenario, belief: Mapping[str, float], progress: Progress) -> Fit:
    """Moves the factors that `belief` names from `start`, whose runs are `before`."""
    names, scale = list(belief), np.array(list(belief.values()))
    origin = np.array([getattr(start, name) for name in names])
    low, high = np.array([limits(name) for name in names]).T
    latest: deque[tuple[Scenario, Runs]] = deque(
        maxlen=len(names) + 2
    )  # histories are large, so only these and the first are kept

    def at(x: Array) -> Scenario:
        return start.replace(**dict(zip(names, np.clip(origin + scale * x, low, high).round(5), strict=True)))

    @cache
    def misses_of(case: Scenario) -> Array:
        progress(1 - 25 / (25 + misses_of.cache_info().misses))
        runs = before if case == start else evidence.run(case)
        latest.append((case, runs))
        return evidence.misses(runs)

    def misses(x: Array) -> Array:
        return misses_of(at(x))

    x, left, jacobian = _least_squares(misses, ((low - origin) / scale, (high - origin) / scale))
    misfit = rms(left)
    jacobian = jacobian / max(misfit, 1)
    spread = 1.96 * scale * np.sqrt(np.diag(np.linalg.inv(jacobian.T @ jacobian + np.eye(len(x)))))
    values = np.array([getattr(at(x), name) for name in names])
    ranges = np.column_stack([values, np.maximum(values - spread, low), np.minimum(values + spread, high)]).tolist()
    return Fit(
        dict(latest).get(at(x)) or evidence.run(at(x)),
        misfit,
        {name: dict(zip(("value", "low", "high"), row, strict=True)) for name, row in zip(names, ranges, strict=True)},
        _undetermined(jacobian, names),
    )
