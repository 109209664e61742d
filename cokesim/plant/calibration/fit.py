"""Fitting a few physical factors to a plant's logs or figures.

Each factor is also held loosely to its present value. That keeps the fit well posed when there are fewer
measurements than factors, and shows in the report as a combination that the data cannot tell apart. A factor of
which the data say nothing is not moved at all.

A factor's "belief" is how far it is believed to stray from its present value, as a standard deviation. The solver
works with "moves": each factor's change, divided by its belief.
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

BELIEF = {
    "charge_conductivity_factor": 0.3,
    "wall_conductivity_factor": 0.25,
    "flue_reading_offset_k": 50.0,
    "regenerator_effectiveness": 0.15,
    "volatile_yield_factor": 0.2,
}
STEP = 0.03  # the move that gives a derivative: well above the solver's noise
# The search ends when a step gains only a small share of what is left. This miss, which no factor moves, is always
# left. Without it a fit that is already far within the errors would creep on for dozens of runs.
LASTING_MISS = 12.0
KEPT_RUNS = 8  # the latest, among which the answer usually is; their histories are large
USUAL_TRIALS = 25  # after so many, progress is shown as half way
DEVIATIONS_95 = 1.96  # standard deviations to either end of a 95 % interval


class Fit(NamedTuple):
    after: Runs
    misfit: float  # the root mean square of the misses, in standard errors
    ranges: dict[str, dict[str, float]]  # each factor's value, and the low and high ends of its 95 % interval
    undetermined: list[list[str]]  # groups of factors that the data cannot tell apart
    left_alone: list[str]  # factors of which the data say nothing


def _least_squares(misses: Callable[[Array], Array], bounds: tuple[Array, Array]) -> tuple[Array, Array, Array]:
    """The moves that fit best, the data's misses there, and the Jacobian of those misses."""
    from scipy.optimize import least_squares

    lowest, highest = bounds
    count = len(lowest)

    def with_belief(moves: Array) -> Array:
        return np.concatenate([misses(moves), moves, [LASTING_MISS]])  # a move counts as a miss of its own

    def jacobian(moves: Array) -> Array:
        here = with_belief(moves)
        steps = np.where(moves + STEP < highest, STEP, -STEP)
        nearby = np.column_stack(on_all_cores(with_belief, moves + np.diag(steps)))
        return (nearby - here[:, None]) / steps

    found = least_squares(with_belief, np.zeros(count), jacobian, bounds, "trf", xtol=1e-3, ftol=1e-4, max_nfev=25)
    return found.x, found.fun[: -count - 1], found.jac[: -count - 1]


def _undetermined(jacobian: Array, names: list[str]) -> list[list[str]]:
    """Groups of factors that can move together by their whole belief and change the fit by under two errors."""
    from scipy.sparse.csgraph import connected_components

    squared_changes, directions = np.linalg.eigh(jacobian.T @ jacobian)
    weak = directions[:, squared_changes < 2**2]
    # Two factors are tied if both have a real part in the weak directions. A well-known one is not tied to itself.
    tied = np.abs(weak @ weak.T) > 0.08
    _, group_of = connected_components(tied)
    groups = [[name for i, name in enumerate(names) if group_of[i] == group and tied[i, i]] for group in set(group_of)]
    return [group for group in groups if group]


class _Trials:
    """Runs the model with the factors moved from their start, and remembers the misses of each trial."""

    def __init__(self, evidence: Evidence, before: Runs, start: Scenario, progress: Progress) -> None:
        self.evidence, self.start, self.progress = evidence, start, progress
        self.known = {start: evidence.misses(before)}
        self.latest = deque([(start, before)], maxlen=KEPT_RUNS)

    def scenario(self, belief: Mapping[str, float], moves: Array) -> Scenario:
        """The start, with each factor of `belief` moved."""
        values = {}
        for (name, spread), move in zip(belief.items(), moves.tolist(), strict=True):
            moved = getattr(self.start, name) + move * spread
            values[name] = clipped(name, round(moved, 5))
        return self.start.replace(**values)

    def misses(self, belief: Mapping[str, float], moves: Array) -> Array:
        case = self.scenario(belief, moves)
        if case not in self.known:
            self.progress(1 - USUAL_TRIALS / (USUAL_TRIALS + len(self.known)))
            runs = self.evidence.run(case)
            self.latest.append((case, runs))
            self.known[case] = self.evidence.misses(runs)
        return self.known[case]

    def runs(self, case: Scenario) -> Runs:
        """Those that were kept, or else new ones."""
        return dict(self.latest).get(case) or self.evidence.run(case)

    def says_anything_of(self, name: str, spread: float) -> bool:
        """Whether moving this factor by its whole belief would change the fit by a standard error or more."""
        _, highest = limits(name)
        step = STEP if getattr(self.start, name) + STEP * spread < highest else -STEP
        change = self.misses({name: spread}, np.array([step])) - self.known[self.start]
        return bool(np.linalg.norm(change / step) >= 1)


def _interval(name: str, value: float, deviation: float) -> dict[str, float]:
    half = DEVIATIONS_95 * deviation
    return {"value": value, "low": clipped(name, value - half), "high": clipped(name, value + half)}


def fit(evidence: Evidence, before: Runs, start: Scenario, belief: Mapping[str, float], progress: Progress) -> Fit:
    """The best values of the factors that `belief` names, and how sure they are. `before` are the runs of `start`."""
    trials = _Trials(evidence, before, start, progress)
    measured = [name for name in belief if evidence.bears_on(name)]
    informed = on_all_cores(lambda name: trials.says_anything_of(name, belief[name]), measured)
    free = {name: belief[name] for name, is_informed in zip(measured, informed, strict=True) if is_informed}

    fitted, misfit = start, rms(trials.known[start])
    deviations = dict(belief)  # a factor that is not fitted stays as unsure as it was
    groups: list[list[str]] = []
    if free:
        origin = np.array([getattr(start, name) for name in free])
        spreads = np.array(list(free.values()))
        low, high = np.array([limits(name) for name in free]).T
        bounds = (low - origin) / spreads, (high - origin) / spreads
        moves, misses, jacobian = _least_squares(partial(trials.misses, free), bounds)
        fitted, misfit = trials.scenario(free, moves), rms(misses)

        jacobian = jacobian / max(misfit, 1)  # a poor fit shows that the errors are larger than was stated
        covariance = np.linalg.inv(jacobian.T @ jacobian + np.eye(len(free)))
        deviations |= dict(zip(free, (spreads * np.sqrt(np.diag(covariance))).tolist(), strict=True))
        groups = _undetermined(jacobian, list(free))

    ranges = {name: _interval(name, getattr(fitted, name), deviations[name]) for name in belief}
    left_alone = [name for name in belief if name not in free]
    return Fit(trials.runs(fitted), misfit, ranges, groups, left_alone)
