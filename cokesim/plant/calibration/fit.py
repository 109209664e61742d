"""Fitting a few physical factors to a plant's logs or figures.

Each factor is also held loosely to its present value. That keeps the fit well posed when there are fewer
measurements than factors, and shows in the report as a combination that the data cannot tell apart. A factor of
which the data say nothing is not moved at all.
"""

from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array, rms
from cokesim.base.progress import Progress
from cokesim.base.threads import on_all_cores
from cokesim.oven.modes import clipped
from cokesim.oven.periodic import limits
from cokesim.plant.calibration.evidence import Evidence, Runs
from cokesim.scenario import Scenario

# How far each factor is believed to stray, as a standard deviation.
BELIEF = {
    "charge_conductivity_factor": 0.3,
    "wall_conductivity_factor": 0.25,
    "flue_reading_offset_k": 50.0,
    "regenerator_effectiveness": 0.15,
    "volatile_yield_factor": 0.2,
}
STEP = 0.03  # of BELIEF, for derivatives: well above the solver's noise
KEPT_RUNS = 8  # the latest, among which the answer usually is; their histories are large


class Fit(NamedTuple):
    after: Runs
    misfit: float  # in standard errors
    ranges: dict[str, dict[str, float]]  # each factor's value, and the low and high ends of its 95 % interval
    undetermined: list[list[str]]
    left_alone: list[str]  # since the data say nothing of them


def _least_squares(misses: Callable[[Array], Array], bounds: tuple[Array, Array]) -> tuple[Array, Array, Array]:
    """The factors in units of BELIEF, the data's misses there, and their Jacobian."""
    from scipy.optimize import least_squares

    def with_belief(x: Array) -> Array:
        return np.append(misses(x), x)

    def jacobian(x: Array) -> Array:
        here, steps = with_belief(x), np.where(x + STEP < bounds[1], STEP, -STEP)
        return (np.column_stack(on_all_cores(with_belief, x + np.diag(steps))) - here[:, None]) / steps

    found = least_squares(
        with_belief, np.zeros(len(bounds[0])), jacobian, bounds, "trf", xtol=1e-3, ftol=1e-4, max_nfev=25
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


class _Trials:
    """Runs the model with the factors moved from their start, in units of their belief."""

    def __init__(self, evidence: Evidence, before: Runs, start: Scenario, progress: Progress) -> None:
        self.evidence, self.start, self.progress = evidence, start, progress
        self.known = {start: evidence.misses(before)}
        self.latest = deque([(start, before)], maxlen=KEPT_RUNS)

    def scenario(self, belief: Mapping[str, float], x: Array) -> Scenario:
        moved = zip(belief.items(), x.tolist(), strict=True)
        values = {name: clipped(name, round(getattr(self.start, name) + by * scale, 5)) for (name, scale), by in moved}
        return self.start.replace(**values)

    def misses(self, belief: Mapping[str, float], x: Array) -> Array:
        case = self.scenario(belief, x)
        if case not in self.known:
            self.progress(1 - 25 / (25 + len(self.known)))
            runs = self.evidence.run(case)
            self.latest.append((case, runs))
            self.known[case] = self.evidence.misses(runs)
        return self.known[case]

    def runs(self, case: Scenario) -> Runs:
        return dict(self.latest).get(case) or self.evidence.run(case)

    def says_anything_of(self, name: str, scale: float) -> bool:
        """Whether moving this factor by its whole belief would change the fit by a standard error or more."""
        step = STEP if getattr(self.start, name) + STEP * scale < limits(name)[1] else -STEP
        change = self.misses({name: scale}, np.array([step])) - self.known[self.start]
        return bool(np.linalg.norm(change / step) >= 1)


def fit(evidence: Evidence, before: Runs, start: Scenario, belief: Mapping[str, float], progress: Progress) -> Fit:
    """Moves the factors that `belief` names from `start`, whose runs are `before`, if the data say anything of them."""
    trials = _Trials(evidence, before, start, progress)
    borne_on = [name for name in belief if evidence.bears_on(name)]
    informed = on_all_cores(lambda name: trials.says_anything_of(name, belief[name]), borne_on)
    free = {name: belief[name] for name, is_informed in zip(borne_on, informed, strict=True) if is_informed}
    fitted, misfit, doubts = start, rms(trials.known[start]), dict(belief)
    groups: list[list[str]] = []
    if free:
        origin, scale = np.array([getattr(start, name) for name in free]), np.array(list(free.values()))
        low, high = np.array([limits(name) for name in free]).T
        bounds = (low - origin) / scale, (high - origin) / scale
        x, left, jacobian = _least_squares(partial(trials.misses, free), bounds)
        fitted, misfit = trials.scenario(free, x), rms(left)
        jacobian = jacobian / max(misfit, 1)
        deviations = scale * np.sqrt(np.diag(np.linalg.inv(jacobian.T @ jacobian + np.eye(len(x)))))
        doubts |= dict(zip(free, deviations.tolist(), strict=True))
        groups = _undetermined(jacobian, list(free))

    def interval(name: str) -> dict[str, float]:
        value, half = getattr(fitted, name), 1.96 * doubts[name]
        return {"value": value, "low": clipped(name, value - half), "high": clipped(name, value + half)}

    left_alone = [name for name in belief if name not in free]
    return Fit(trials.runs(fitted), misfit, {name: interval(name) for name in belief}, groups, left_alone)
