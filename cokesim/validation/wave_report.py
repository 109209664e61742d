"""The pushing wave as a finding, a chart and a table."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.report import Axis, Cell, Chart, Series, Style, Table, value_columns
from cokesim.validation.plants import REAL_BATTERY_A
from cokesim.validation.wave import FOLDED, Wave
from cokesim.wording import say

SHOWN_K = (-25, 35)  # the chart's height; the whole swing of an own flue would flatten the other curves


def wave_finding(shared: Wave) -> str:
    fits = shared.correlations_at_best.values()
    met = sum(not check.misses for check in shared.amplitudes)
    return say(
        "A shared wall follows the pushing wave of real flue surveys with r = {worst:.2f} to {best:.2f} "
        "at the best shift, and meets {met} of {all} ranges of its amplitude.",
        worst=min(fits),
        best=max(fits),
        met=met,
        all=len(shared.amplitudes),
    )


def _series(name: str, curve: Array, colour: str, style: Style) -> Series:
    """A curve over a whole cycle, closed with the value that it began with."""
    return Series(
        name=name, x=np.linspace(0, 100, len(curve) + 1), y=np.append(curve, curve[0]), colour=colour, style=style
    )


def wave_chart(shared: Wave, own: Wave) -> Chart:
    colours = ("axis", "charge", "surface")
    measured = [
        _series(name, np.array(curve), colour, "dashed")
        for (name, curve), colour in zip(FOLDED.items(), colours, strict=True)
    ]
    return Chart(
        name="validation-wave",
        title=say("A wall's flue through one cycle, against surveys of six batteries"),
        reading=say(
            "The flue peaks twice, as each of the wall's two ovens is pushed. An own flue peaks once and "
            "leaves the chart: it runs from {below:.0f K} below its mean to {above:.0f K} above.",
            below=-own.curve.min(),
            above=own.curve.max(),
        ),
        x=Axis(label=say("Time from the higher peak"), unit=say("% of the cycle"), range=(0, 100)),
        y=Axis(label=say("Flue, from its mean"), unit="K", range=SHOWN_K),
        series=[
            *measured,
            _series(say("Model: shared wall, 5-2"), shared.curve, "neutral", "line"),
            _series(say("Model: own flue (off the scale)"), own.curve, "before", "dotted"),
        ],
        wide=True,
    )


def _correlation_row(label: str, of_shared: float, of_own: float) -> list[Cell]:
    """A correlation's cells. It has no measured range, and so no result."""
    return [label, None, None, of_shared, None, of_own, None]


def wave_table(shared: Wave, own: Wave) -> Table:
    rows: list[list[Cell]] = []
    for of_shared, of_own in zip(shared.amplitudes, own.amplitudes, strict=True):
        assert of_shared.band is not None, "every amplitude has a measured range"
        measured = [of_shared.band.low, of_shared.band.high]
        rows.append(
            [of_shared.label, *measured, of_shared.ours, of_shared.status.value, of_own.ours, of_own.status.value]
        )
    for batteries in FOLDED:
        label = say("{batteries}: correlation, peak on peak", batteries=batteries)
        rows.append(
            _correlation_row(label, shared.correlations_at_peak[batteries], own.correlations_at_peak[batteries])
        )
    for batteries in FOLDED:
        label = say("{batteries}: correlation at the best shift", batteries=batteries)
        rows.append(
            _correlation_row(label, shared.correlations_at_best[batteries], own.correlations_at_best[batteries])
        )
    amplitude_rows, correlation_rows = len(shared.amplitudes), 2 * len(FOLDED)
    return Table(
        name="validation-pushing-wave",
        title=say("The pushing wave in flue surveys"),
        reading=say(
            "Six batteries at A's plant, against the model of A at 20 h. Folding the surveys onto one cycle "
            "blurs the peaks, so the measured amplitudes are lower bounds. The {binder:.3g mm} of binder "
            "bricks, which damp the wave, were estimated after the surveys were seen, and not fitted.",
            binder=REAL_BATTERY_A.binder_brick_mm,
        ),
        columns=[
            *value_columns(say("Quantity"), say("Surveys from"), say("Surveys to"), say("Shared wall")),
            Axis(label=say("Result")),
            Axis(label=say("Own flue"), per_row="value"),
            Axis(label=say("Its result")),
        ],
        rows=rows,
        units=["K"] * amplitude_rows + [""] * correlation_rows,
        decimals=[None] * amplitude_rows + [2] * correlation_rows,
    )
