"""A sample's curves: release, its rates, heating values and heats."""

from collections.abc import Callable

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import ZERO_C
from cokesim.properties import coal as solid
from cokesim.properties.physics import monograph
from cokesim.report import Axis, Chart, Series
from cokesim.sample.heating import Course, release_rate
from cokesim.sample.programme import START, Case, Programme, samples
from cokesim.scenario import Scenario
from cokesim.wording import say

TEMPERATURE, MINUTES = Axis(label=say("Temperature"), unit="°C"), Axis(label=say("Time"), unit="min")
RELEASED = Axis(label=say("Released, Z"), unit="% of daf coal")


def curve_charts(s: Scenario, p: Programme, found: list[Case], measured: Series | None = None) -> list[Chart]:
    rising = p.programme in ("rate", "heat")

    def chart(
        name: str, title: str, reading: str, y: Axis, values: Callable[[Case], Array], x: Axis | None = None
    ) -> Chart:
        x = x or (TEMPERATURE if rising else MINUTES)
        places = [case.course.time / 60 if x is MINUTES else case.course.temperature - ZERO_C for case in found]
        series = [Series(name=case.name, x=at, y=values(case)) for case, at in zip(found, places, strict=True)]
        return Chart(name=f"sample-{name}", title=title, reading=reading, x=x, y=y, series=series)

    def per_kelvin(case: Case) -> Array:
        rise = np.diff(case.course.temperature)
        return np.append(0, 100 * np.diff(case.course.released) / np.where(rise > 0, rise, np.nan))

    def heat(name: str, title: str, reading: str, values: Callable[[Course], Array]) -> Chart:
        return chart(
            name, title, reading, Axis(label=say("Heat per dry coal"), unit="MJ/kg"), lambda c: values(c.course) / 1e6
        )

    release = chart(
        "release",
        "Release",
        "Faster heating lags further behind the equilibrium, which a long hold reaches.",
        RELEASED,
        lambda c: 100 * c.course.released,
        TEMPERATURE if p.programme != "step" else None,
    )
    first = found[0].course
    equilibrium = 100 * solid.equilibrium_release(found[0].sample.coal, first.temperature)
    release.series.append(
        Series(name=say("Equilibrium, Z_T"), x=release.series[0].x, y=equilibrium, colour="before", style="dashed")
    )
    if measured and p.programme != "step":
        release.series.append(measured)
    charts = [
        release,
        chart(
            "rate",
            "Rate of release",
            "Greatest in the plastic range, and about proportional to the heating rate.",
            Axis(label="dZ/dτ", unit="%/min"),
            lambda c: 6000 * release_rate(c.course),
        ),
        chart(
            "slope",
            "Release per degree",
            "Faster heating lowers the peak and moves it to higher temperatures.",
            Axis(label="dZ/dT", unit="% per K"),
            per_kelvin,
            TEMPERATURE,
        ),
        chart(
            "programme",
            "Temperature programme",
            "With a given heat input, reactions slow or hasten the rise.",
            TEMPERATURE,
            lambda c: c.course.temperature - ZERO_C,
            MINUTES,
        ),
        heat("heat", "Heat taken up, q", "The sum of the next two.", lambda c: c.sensible_heat + c.reaction_heat),
        heat(
            "sensible-heat",
            "Heat for warming, q_T",
            "What raises the temperature of the solid.",
            lambda c: c.sensible_heat,
        ),
        heat(
            "reaction-heat",
            "Heat for the reactions, q_Z",
            "Rising, they take heat; falling, they give it.",
            lambda c: c.reaction_heat,
        ),
        chart(
            "residue",
            "Heating value of the residue",
            "It falls as the solid turns into nearly pure carbon.",
            Axis(label=say("Net heating value, daf"), unit="MJ/kg"),
            lambda c: monograph.residue_heating_value(c.sample.coal, c.course.released) / 1e6,
        ),
    ]
    return [c for c in charts if p.programme != "step" or c.name != "sample-slope"] + _property_charts(s, p)


def _property_charts(s: Scenario, p: Programme) -> list[Chart]:
    coal, T = s.coal(), np.linspace(START, p.end_temperature_c + ZERO_C, 400)
    values = [
        Series(name=name, x=T - ZERO_C, y=monograph.volatiles_heating_value(each.coal, T) / 1e6)
        for name, each in samples(s, p).items()
    ]
    enthalpies = [
        Series(
            name=say("Volatiles, i_l"),
            x=T - ZERO_C,
            y=monograph.volatiles_enthalpy(coal.v, T) / 1e6,
            colour="volatiles",
        ),
        Series(name=say("Solid, i_s"), x=T - ZERO_C, y=monograph.solid_enthalpy(coal.v, T) / 1e6, colour="coke"),
    ]
    return [
        Chart(
            name="sample-volatiles",
            title=say("Heating value of the volatiles"),
            x=TEMPERATURE,
            series=values,
            y=Axis(label=say("Net heating value, w_l"), unit="MJ/kg"),
            reading=say("Of what is released at each temperature. Its two corners are fitted to published heats."),
        ),
        Chart(
            name="sample-enthalpies",
            title=say("Sensible enthalpies"),
            x=TEMPERATURE,
            series=enthalpies,
            y=Axis(label=say("Enthalpy"), unit="MJ/kg"),
            reading="For the scenario's coal, counted from 25 °C.",
        ),
    ]
