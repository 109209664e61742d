"""The least weighted corrections that make any measurements satisfy any balances (Majza 1987)."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from cokesim.base.arrays import Array
from cokesim.errors import InputError
from cokesim.wording import say


class Adjustment(NamedTuple):
    values: Array  # corrected
    errors: Array  # standard errors of the corrected values
    chi_squared: float
    freedom: int
    p_value: float
    evidence: Array  # Aᵀ (A M Aᵀ)⁻¹ W and its covariance, for `suspicion`
    evidence_covariance: Array

    def suspicion(self, bias: Array) -> float:
        """How much of χ² a gross error in the direction `bias` would explain; by chance, about 1."""
        spread = bias @ self.evidence_covariance @ bias
        return float((bias @ self.evidence) ** 2 / spread) if spread > 0 else 0.0


def adjust(measured: Array, errors: Array, balances: Callable[[Array], Array]) -> Adjustment:
    """V = M Aᵀ (A M Aᵀ)⁻¹ W, repeated until `balances` is zero. An error of zero marks an exact value.

    >>> adjust(np.array([10.0, 4, 3]), np.ones(3), lambda flows: flows[:1] - flows[1] - flows[2]).values.round(6)
    array([9., 5., 4.])
    """
    from scipy.stats import chi2

    values, variances = measured.astype(float), errors**2
    steps = np.diag(1e-4 * np.where(errors > 0, errors, 1e-3))
    for _ in range(200):
        with np.errstate(all="ignore"):
            slopes = np.column_stack(
                [(balances(values + step) - balances(values - step)) / (2 * step.sum()) for step in steps]
            )
            misfit = slopes @ (values - measured) - balances(values)
            try:
                weights = np.linalg.inv(slopes * variances @ slopes.T)
            except np.linalg.LinAlgError:
                break
            evidence = slopes.T @ weights @ misfit
            previous, values = values, measured + variances * evidence
        if np.all(np.abs(values - previous) <= 1e-6 * errors):
            covariance, total = slopes.T @ weights @ slopes, float(misfit @ weights @ misfit)
            left = np.sqrt(np.maximum(variances - variances**2 * np.diag(covariance), 0))
            return Adjustment(
                values, left, total, len(misfit), float(chi2.sf(total, len(misfit))), evidence, covariance
            )
    raise InputError(
        say("The measurements are too far from the balances to be reconciled. Check their units, errors and columns.")
    )
