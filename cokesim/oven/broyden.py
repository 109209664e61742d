"""Broyden's method, which finds a periodic state in far fewer cycles than plain repetition does."""

from collections.abc import Callable

import numpy as np

from cokesim.base.arrays import Array

MOST_CYCLES = 40
# Results ripple slightly with the time steps, which may keep the residual above a tight tolerance. After so many cycles
# the tolerance is therefore widened by this factor.
RELAX_AFTER, RELAXED_BY = 10, 4
LONGEST_STEP = 300.0  # K
NO_COLUMNS = np.zeros((1, 0))


class Inverse:
    """An estimate of the inverse of minus the Jacobian.

    It starts as the identity plus `left @ right`, which is repeated along the diagonal if the unknowns are those of
    several slices. What is learnt adds to that. All is kept as thin matrices, since the whole matrix of a tall oven
    would take over 100 MB.
    """

    def __init__(self, left: Array = NO_COLUMNS, right: Array = NO_COLUMNS.T) -> None:
        self.left, self.right = left, right
        self.learnt: list[tuple[Array, Array]] = []

    def times(self, column: Array) -> Array:
        """The product of this matrix and a column vector."""
        product = column + (column.reshape(-1, len(self.left)) @ self.right.T @ self.left.T).ravel()
        for left, right in self.learnt:
            product += left * (right @ column)
        return product

    def after(self, row: Array) -> Array:
        """The product of a row vector and this matrix."""
        product = row + (row.reshape(-1, len(self.left)) @ self.left @ self.right).ravel()
        for left, right in self.learnt:
            product += (row @ left) * right
        return product

    def step(self, residual: Array) -> Array:
        """Newton's step for this residual, shortened so that no entry exceeds LONGEST_STEP."""
        step = self.times(residual)
        return step * min(1, LONGEST_STEP / max(np.abs(step).max(), 1e-9))

    def forget(self) -> None:
        """Resets the matrix to the identity, with which a step is plain repetition."""
        self.left, self.right, self.learnt = NO_COLUMNS, NO_COLUMNS.T, []


def from_responses(responses: Array, means: Array) -> Inverse:
    """The Inverse for a cycle whose Jacobian has the low rank of `responses @ means`, by Woodbury's identity.

    Each row of `means` reduces a start to one number, such as the wall's mean temperature. The matching column of
    `responses` is the change in the next start per unit of that number.
    """
    return Inverse(responses @ np.linalg.inv(np.eye(len(means)) - means @ responses), means)


def broyden(
    residual: Callable[[Array], Array], x: Array, inverse: Inverse, tolerance: float, known: Array | None = None
) -> tuple[Array, Array]:
    """Drives `residual` to zero, and returns the last x tried with its residual. `inverse` learns on the way.

    `known` is the residual at the first x, if the caller has it.
    """
    f = residual(x) if known is None else known
    for tries in range(MOST_CYCLES):
        allowed = tolerance if tries < RELAX_AFTER else RELAXED_BY * tolerance
        if not np.abs(f).max() > allowed:  # so written, NaN ends the search too
            break
        step = inverse.step(f)
        previous = f
        x = x + step
        f = residual(x)
        predicted = inverse.times(previous - f)
        much_worse = f @ f > 4 * (previous @ previous)  # twice as far off
        nearly_singular = step @ predicted < 0.02 * (step @ step)
        if much_worse or nearly_singular:
            inverse.forget()  # what was learnt misleads
        else:
            inverse.learnt.append(((step - predicted) / (step @ predicted), inverse.after(step)))
    return x, f
