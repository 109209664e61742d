"""The peak of a standpipe's temperature, which comes just after the plastic layers meet."""

import numpy as np

from cokesim.base.arrays import Array, parabolic_peak

SMOOTHING_H = 0.1  # the standard deviation of the Gaussian smoothing, which then spans about twenty minutes
POINTS = 601


def peak_time(hours: Array, readings: Array, cycle_h: float) -> float:
    """The hour at which a standpipe's readings peak, whether they are the model's or measured.

    The first fifth of the cycle is left out. The answer is NaN if the readings are highest at either end.
    """
    later = hours >= cycle_h / 5
    if later.sum() < 3:
        return np.nan
    hours, readings = hours[later], readings[later]
    # Resample by integrating between evenly spaced edges, so that every reading of a dense log counts.
    edges = np.linspace(hours[0], hours[-1], POINTS)
    total = np.append(0, np.cumsum(np.diff(hours) * (readings[1:] + readings[:-1]) / 2))
    step = max(edges[1] - edges[0], 1e-9)
    reach = min(int(3 * SMOOTHING_H / step) + 1, POINTS // 4)
    weights = np.exp(-0.5 * (np.arange(-reach, reach + 1) * step / SMOOTHING_H) ** 2)
    smooth = np.convolve(np.diff(np.interp(edges, hours, total)), weights, "valid")
    top = int(smooth.argmax())
    if not 0 < top < len(smooth) - 1 or np.ptp(smooth) < 1e-6 * abs(smooth[top]):
        return np.nan
    return parabolic_peak(edges[reach : reach + len(smooth)] + step / 2, smooth)[0]
