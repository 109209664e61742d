"""The extrema of a sample's curves, against heating rate or coal."""

from typing import NamedTuple

import numpy as np

from cokesim.base.constants import ZERO_C
from cokesim.report import Axis, Chart, Series
from cokesim.sample.curves import HEAT, RELEASE_RATE, RELEASE_SLOPE, RELEASED, TEMPERATURE
from cokesim.sample.heating import Sample, at_rate, extrema
from cokesim.sample.programme import START, Programme, sample_of, samples
from cokesim.scenario import Scenario
from cokesim.wording import Words, quantity, say


class Extremum(NamedTuple):
    """How one of the figures that `heating.extrema` gives is drawn."""

    title: Words
    axis: Axis
    factor: float = 1.0  # this and the offset take it from SI units to those of the axis
    offset: float = 0.0


EXTREMA = {
    "steepest": Extremum(say("Greatest release per degree"), RELEASE_SLOPE, 100),
    "fastest": Extremum(say("Greatest rate of release"), RELEASE_RATE.but(log=True), 100 * 60),
    "fastest_at": Extremum(say("Temperature of the greatest release"), TEMPERATURE, offset=-ZERO_C),
    "peak_at": Extremum(say("Temperature at the peak of q_Z"), TEMPERATURE, offset=-ZERO_C),
    "peak_release": Extremum(say("Release at the peak of q_Z"), RELEASED, 100),
    "peak": Extremum(say("Peak of q_Z"), HEAT, 1e-6),
    "zero_at": Extremum(say("Temperature where q_Z returns to zero"), TEMPERATURE, offset=-ZERO_C),
    "final_reaction": Extremum(say("q_Z at the end"), HEAT, 1e-6),
    "final_sensible": Extremum(say("q_T at the end"), HEAT, 1e-6),
    "final": Extremum(say("q at the end"), HEAT, 1e-6),
}


def extrema_charts(s: Scenario, p: Programme) -> list[Chart]:
    """A chart for each of EXTREMA: against the rate with a line for each coal, or the other way round."""

    def run(sample: Sample, rate_k_min: float) -> dict[str, float]:
        return extrema(at_rate(sample, rate_k_min / 60, START, p.end_temperature_c + ZERO_C))

    if p.extrema_against == "rate":
        x = Axis(label=say("Heating rate"), unit="K/min", log=True)
        places = np.logspace(-1, 2, 16)
        lines = {name.label: [run(sample, rate) for rate in places] for name, sample in samples(s, p).items()}
    else:
        x = Axis(label=say("Volatile matter, v_daf"), unit="%")
        places = np.linspace(16, 35, 20)
        coals = [sample_of(s, volatile_pct) for volatile_pct in places]
        lines = {quantity(rate, "K/min"): [run(sample, rate) for sample in coals] for rate in p.rates_k_min}

    reading = say("Each point is one run at a constant rate up to {end:g °C}.", end=p.end_temperature_c)
    charts = []
    for key, extremum in EXTREMA.items():
        series = [
            Series(name=label, x=places, y=[extremum.factor * figures[key] + extremum.offset for figures in runs])
            for label, runs in lines.items()
        ]
        name = f"extremum-{key.replace('_', '-')}"
        charts.append(Chart(name=name, title=extremum.title, reading=reading, x=x, y=extremum.axis, series=series))
    return charts
