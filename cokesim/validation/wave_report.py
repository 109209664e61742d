"""The pushing wave as a finding, a chart and a table."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.report import Axis, Cell, Chart, Series, Style, Table, value_columns
from cokesim.validation.plants import REAL_BATTERY_A
from cokesim.validation.wave import SURVEYS, Wave
from cokesim.wording import say

SHOWN_K = (-25, 35)  # the chart's height: all of the own flue would flatten the other curves


def wave_finding(shared: Wave) -> str:
    fits = shared.correlations_at_best.values()
    met = sum(not check.misses for check in shared.amplitudes)
    return (
        f"A shared wall follows the pushing wave of real flue surveys with r = {min(fits):.2f} to {max(fits):.2f} "
        f"at the best shift, and meets {met} of {len(shared.amplitudes)} ranges of its amplitude."
    )


def _series(name: str, curve: Array, colour: str, style: Style) -> Series:
    """A whole cycle, which ends with the value that it began with."""
    return Series(
        name=name, x=np.linspace(0, 100, len(curve) + 1), y=np.append(curve, curve[0]), colour=colour, style=style
    )


def wave_chart(shared: Wave, own: Wave) -> Chart:
    colours = ("axis", "charge", "surface")
    measured = [
        _series(name, np.array(curve), colour, "dashed")
        for (name, curve), colour in zip(SURVEYS["folded"].items(), colours, strict=True)
    ]
    return Chart(
        name="validation-wave",
        title=say("A wall's flue through one cycle, against surveys of six batteries"),
        reading="The flue peaks twice, as each of the wall's two ovens is pushed. The surveys' readings were folded "
        "onto one cycle, which blurs their peaks. An own flue peaks once and leaves the chart: it runs from "
        f"{-own.curve.min():.0f} K below its mean to {own.curve.max():.0f} K above.",
        x=Axis(label=say("Time from the higher peak"), unit="% of the cycle", range=(0, 100)),
        y=Axis(label=say("Flue, from its mean"), unit="K", range=SHOWN_K),
        series=[
            *measured,
            _series("Model: shared wall, 5-2", shared.curve, "neutral", "line"),
            _series("Model: own flue (off the scale)", own.curve, "before", "dotted"),
        ],
        wide=True,
    )


def wave_table(shared: Wave, own: Wave) -> Table:
    rows: list[list[Cell]] = []
    units = []
    for ours, other in zip(shared.amplitudes, own.amplitudes, strict=True):
        assert ours.band is not None, "every amplitude has a measured range"
        rows.append([ours.label, ours.band.low, ours.band.high, ours.ours, ours.result, other.ours, other.result])
        units.append(ours.unit)
    for how, of_shared, of_own in (
        ("peak on peak", shared.correlations_at_peak, own.correlations_at_peak),
        ("at the best shift", shared.correlations_at_best, own.correlations_at_best),
    ):
        for name in SURVEYS["folded"]:
            label = f"Correlation with {name.lower()}, {how}"
            rows.append([label, None, None, round(of_shared[name], 2), None, round(of_own[name], 2), None])
            units.append("")
    return Table(
        name="validation-pushing-wave",
        title=say("The pushing wave in flue surveys"),
        reading="Six batteries at A's plant, against the model of A at 20 h. Folding blurs the peaks, so the measured "
        f"amplitudes are lower bounds. The {REAL_BATTERY_A.binder_brick_mm:g} mm of binder bricks, which damp the "
        "wave, are an estimate from usual brickwork: made after the surveys were seen, and not fitted. A correlation "
        "judges the shape alone, and has no band.",
        columns=[
            *value_columns(say("Quantity"), say("Surveys from"), say("Surveys to"), say("Shared wall")),
            Axis(label=say("Result")),
            Axis(label=say("Own flue"), per_row="value"),
            Axis(label=say("Its result")),
        ],
        rows=rows,
        units=units,
    )
