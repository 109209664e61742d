"""Broyden's method, which finds a periodic state in far fewer cycles than plain repetition does."""

from collections.abc import Callable

import numpy as np

from cokesim.base.arrays import Array

MOST_CYCLES = 40
LONGEST_STEP = 300.0  # K


class Inverse:
    """An estimate of the inverse of minus the Jacobian.

    It starts as one square block, repeated along the diagonal if the unknowns are those of several slices. What is
    learnt is kept as pairs of vectors, since the whole matrix of a tall oven would take over 100 MB.
    """

    def __init__(self, block: Array) -> None:
        self.block = block
        self.learnt: list[tuple[Array, Array]] = []

    def times(self, column: Array) -> Array:
        product = (column.reshape(-1, len(self.block)) @ self.block.T).ravel()
        return product + sum(left * (right @ column) for left, right in self.learnt)

    def after(self, row: Array) -> Array:
        product = (row.reshape(-1, len(self.block)) @ self.block).ravel()
        return product + sum((row @ left) * right for left, right in self.learnt)

    def step(self, residual: Array) -> Array:
        step = self.times(residual)
        return step * min(1, LONGEST_STEP / max(np.abs(step).max(), 1e-9))

    def forget(self) -> None:
        """Back to plain repetition."""
        self.block, self.learnt = np.eye(1), []


def from_responses(responses: Array, means: Array) -> Inverse:
    """For a cycle whose end follows its start in a few ways only.

    `means` has a row for each way, which measures a start. `responses` has a column for each: what it does to the end.
    """
    few = np.linalg.inv(np.eye(len(means)) - means @ responses)
    return Inverse(np.eye(len(responses)) + responses @ few @ means)


def broyden(
    residual: Callable[[Array], Array], x: Array, inverse: Inverse, tolerance: float, known: Array | None = None
) -> tuple[Array, Array]:
    """Drives `residual` to zero, and returns the last x tried with its residual. `inverse` learns on the way.

    `known` is the residual at the first x, if the caller has it.
    """
    f = residual(x) if known is None else known
    for tries in range(MOST_CYCLES):
        # Results ripple slightly with the time steps. Where that keeps it from the tolerance, it must not go on trying.
        if not np.abs(f).max() > tolerance * (1 if tries < 10 else 4):
            break
        step = inverse.step(f)
        x, previous, f = x + step, f, residual(x + step)
        predicted = inverse.times(previous - f)
        if np.linalg.norm(f) > 2 * np.linalg.norm(previous) or step @ predicted < 0.02 * (step @ step):
            inverse.forget()  # what was learnt misleads
        else:
            inverse.learnt.append(((step - predicted) / (step @ predicted), inverse.after(step)))
    return x, f
