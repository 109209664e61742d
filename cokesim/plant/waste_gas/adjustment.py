"""The least weighted corrections that make any measurements satisfy any balances (Majza 1987).

In Majza's symbols, M holds the measurements' variances, A the slopes of the balances by the measurements, and W what
the balances miss. The corrections are V = M Aᵀ (A M Aᵀ)⁻¹ W.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.wording import say

MOST_ROUNDS = 200


class Adjustment(NamedTuple):
    values: Array  # corrected
    errors: Array  # standard errors of the corrected values
    chi_squared: float
    freedom: int  # the number of balances
    p_value: float  # the chance of so large a χ² if the stated errors are all that is wrong
    pulls: Array  # Aᵀ (A M Aᵀ)⁻¹ W: each value's correction over its variance
    pull_covariance: Array

    def suspicion(self, bias: Array) -> float:
        """How much of χ² a gross error in the direction `bias` would explain; by chance, about 1."""
        spread = bias @ self.pull_covariance @ bias
        return float((bias @ self.pulls) ** 2 / spread) if spread > 0 else 0.0


def _slopes(balances: Callable[[Array], Array], values: Array, errors: Array) -> Array:
    """Of each balance (rows) by each value (columns), from central differences."""
    steps = np.diag(1e-4 * np.where(errors > 0, errors, 1e-3))
    return np.column_stack([(balances(values + step) - balances(values - step)) / (2 * step.sum()) for step in steps])


def adjust(measured: Array, errors: Array, balances: Callable[[Array], Array]) -> Adjustment:
    """The values nearest to those `measured` for which `balances` gives zeros. An error of zero marks an exact value.

    The balances need not be linear, so the correction is repeated until it no longer changes.

    >>> adjust(np.array([10.0, 4, 3]), np.ones(3), lambda flows: flows[:1] - flows[1] - flows[2]).values.round(6)
    array([9., 5., 4.])
    """
    from scipy.stats import chi2

    values, variances = measured.astype(float), errors**2
    for _ in range(MOST_ROUNDS):
        previous = values
        with np.errstate(all="ignore"):
            slopes = _slopes(balances, values, errors)
            misfit = slopes @ (values - measured) - balances(values)
            try:
                weights = np.linalg.inv(slopes * variances @ slopes.T)
            except np.linalg.LinAlgError:
                break
            pulls = slopes.T @ weights @ misfit
            values = measured + variances * pulls
        if np.all(np.abs(values - previous) <= 1e-6 * errors):
            covariance = slopes.T @ weights @ slopes
            errors_left = np.sqrt(np.maximum(variances - variances**2 * np.diag(covariance), 0))
            chi_squared, freedom = float(misfit @ weights @ misfit), len(misfit)
            p_value = float(chi2.sf(chi_squared, freedom))
            return Adjustment(values, errors_left, chi_squared, freedom, p_value, pulls, covariance)
    raise InputError(
        say("The measurements are too far from the balances to be reconciled. Check their units, errors and columns.")
    )
