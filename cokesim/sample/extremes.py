"""The extrema of a sample's curves, against heating rate or coal."""

import numpy as np

from cokesim.base.constants import ZERO_C
from cokesim.report import Axis, Chart, Series
from cokesim.sample.curves import RELEASED, TEMPERATURE
from cokesim.sample.heating import Sample, at_rate, extrema
from cokesim.sample.programme import START, Programme, sample_of, samples
from cokesim.scenario import Scenario
from cokesim.wording import say

# Each extremum's title, axis, and the factor and offset from SI units.
_HEAT = Axis(label=say("Heat per dry coal"), unit="MJ/kg"), 1e-6, 0.0
_WHERE = TEMPERATURE, 1.0, -ZERO_C
EXTREMA = {
    "steepest": ("Greatest release per degree", Axis(label="dZ/dT", unit="% per K"), 100.0, 0.0),
    "fastest": ("Greatest rate of release", Axis(label="dZ/dτ", unit="%/min", log=True), 6000.0, 0.0),
    "fastest_at": ("Temperature of the greatest release", *_WHERE),
    "peak_at": ("Temperature at the peak of q_Z", *_WHERE),
    "peak_release": ("Release at the peak of q_Z", RELEASED, 100.0, 0.0),
    "peak": ("Peak of q_Z", *_HEAT),
    "zero_at": ("Temperature where q_Z returns to zero", *_WHERE),
    "final_reaction": ("q_Z at the end", *_HEAT),
    "final_sensible": ("q_T at the end", *_HEAT),
    "final": ("q at the end", *_HEAT),
}


def extrema_charts(s: Scenario, p: Programme) -> list[Chart]:
    def found(sample: Sample, rate: float) -> dict[str, float]:
        return extrema(at_rate(sample, rate / 60, START, p.end_temperature_c + ZERO_C))

    if p.extrema_against == "rate":
        x, places = Axis(label=say("Heating rate"), unit="K/min", log=True), np.logspace(-1, 2, 16)
        lines = {name: [found(sample, rate) for rate in places] for name, sample in samples(s, p).items()}
    else:
        x, places = Axis(label=say("Volatile matter, v_daf"), unit="%"), np.linspace(16, 35, 20)
        lines = {f"{rate:g} K/min": [found(sample_of(s, v), rate) for v in places] for rate in p.rates_k_min}
    reading = f"Each point is one run at a constant rate up to {p.end_temperature_c:g} °C."
    return [
        Chart(
            name=f"extremum-{key}".replace("_", "-"),
            title=title,
            reading=reading,
            x=x,
            y=y,
            series=[
                Series(name=name, x=places, y=[factor * each[key] + offset for each in line])
                for name, line in lines.items()
            ],
        )
        for key, (title, y, factor, offset) in EXTREMA.items()
    ]
