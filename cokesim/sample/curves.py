"""A sample's curves: release, its rates, heating values and heats."""

import numpy as np

from cokesim.base.arrays import Array
from cokesim.base.constants import DATUM, ZERO_C
from cokesim.properties import coal as solid
from cokesim.properties.physics import monograph
from cokesim.report import Axis, Chart, Series
from cokesim.sample.heating import Course, release_rate
from cokesim.sample.programme import START, Case, Programme, samples
from cokesim.scenario import Scenario
from cokesim.wording import say

TEMPERATURE, MINUTES = Axis(label=say("Temperature"), unit="°C"), Axis(label=say("Time"), unit="min")
RELEASED = Axis(label=say("Released, Z"), unit=say("% of daf coal"))
RELEASE_RATE, RELEASE_SLOPE = Axis(label=say("dZ/dτ"), unit="%/min"), Axis(label=say("dZ/dT"), unit="% per K")
HEAT = Axis(label=say("Heat per dry coal"), unit="MJ/kg")


def _along(x: Axis, course: Course) -> Array:
    """A course's places on the axis, which is TEMPERATURE or MINUTES."""
    return course.time / 60 if x is MINUTES else course.temperature - ZERO_C


def _curves(found: list[Case], x: Axis, values: list[Array]) -> list[Series]:
    """A curve for each case, with its own `values`."""
    return [Series(name=case.name.label, x=_along(x, case.course), y=y) for case, y in zip(found, values, strict=True)]


def _release_per_kelvin(course: Course) -> Array:
    """dZ/dT in % per K, with a gap where the temperature is held."""
    rise = np.diff(course.temperature)
    return np.append(0, 100 * np.diff(course.released) / np.where(rise > 0, rise, np.nan))


def _release_chart(found: list[Case], p: Programme, measured: Series | None) -> Chart:
    x = MINUTES if p.programme == "step" else TEMPERATURE
    series = _curves(found, x, [100 * case.course.released for case in found])
    first = found[0]
    equilibrium = 100 * solid.equilibrium_release(first.sample.coal, first.course.temperature)
    series.append(
        Series(name=say("Equilibrium, Z_T"), x=_along(x, first.course), y=equilibrium, colour="before", style="dashed")
    )
    if measured and x is TEMPERATURE:
        series.append(measured)
    return Chart(
        name="sample-release",
        title=say("Release"),
        reading=say("Faster heating lags further behind the equilibrium, which a long hold reaches."),
        x=x,
        y=RELEASED,
        series=series,
    )


def _rate_chart(found: list[Case], x: Axis) -> Chart:
    return Chart(
        name="sample-rate",
        title=say("Rate of release"),
        reading=say("Greatest in the plastic range, and about proportional to the heating rate."),
        x=x,
        y=RELEASE_RATE,
        series=_curves(found, x, [100 * 60 * release_rate(case.course) for case in found]),
    )


def _slope_chart(found: list[Case]) -> Chart:
    return Chart(
        name="sample-slope",
        title=say("Release per degree"),
        reading=say("Faster heating lowers the peak and moves it to higher temperatures."),
        x=TEMPERATURE,
        y=RELEASE_SLOPE,
        series=_curves(found, TEMPERATURE, [_release_per_kelvin(case.course) for case in found]),
    )


def _programme_chart(found: list[Case]) -> Chart:
    return Chart(
        name="sample-programme",
        title=say("Temperature programme"),
        reading=say("With a given heat input, reactions slow or hasten the rise."),
        x=MINUTES,
        y=TEMPERATURE,
        series=_curves(found, MINUTES, [case.course.temperature - ZERO_C for case in found]),
    )


def _heat_charts(found: list[Case], x: Axis) -> list[Chart]:
    courses = [case.course for case in found]
    return [
        Chart(
            name="sample-heat",
            title=say("Heat taken up, q"),
            reading=say("The heat for warming plus the heat for the reactions."),
            x=x,
            y=HEAT,
            series=_curves(found, x, [(course.sensible_heat + course.reaction_heat) / 1e6 for course in courses]),
        ),
        Chart(
            name="sample-sensible-heat",
            title=say("Heat for warming, q_T"),
            reading=say("What raises the temperature of the solid."),
            x=x,
            y=HEAT,
            series=_curves(found, x, [course.sensible_heat / 1e6 for course in courses]),
        ),
        Chart(
            name="sample-reaction-heat",
            title=say("Heat for the reactions, q_Z"),
            reading=say("Where the curve rises the reactions take heat; where it falls they give heat."),
            x=x,
            y=HEAT,
            series=_curves(found, x, [course.reaction_heat / 1e6 for course in courses]),
        ),
    ]


def _residue_chart(found: list[Case], x: Axis) -> Chart:
    values = [monograph.residue_heating_value(case.sample.coal, case.course.released) / 1e6 for case in found]
    return Chart(
        name="sample-residue",
        title=say("Heating value of the residue"),
        reading=say("It falls as the solid turns into nearly pure carbon."),
        x=x,
        y=Axis(label=say("Net heating value, daf"), unit="MJ/kg"),
        series=_curves(found, x, values),
    )


def _property_charts(s: Scenario, p: Programme) -> list[Chart]:
    """What depends on the coal and the temperature, but not on how fast it is heated."""
    coal = s.coal()
    T = np.linspace(START, p.end_temperature_c + ZERO_C, 400)
    celsius = T - ZERO_C
    heating_values = [
        Series(name=name.label, x=celsius, y=monograph.volatiles_heating_value(sample.coal, T) / 1e6)
        for name, sample in samples(s, p).items()
    ]
    of_volatiles, of_solid = monograph.volatiles_enthalpy(coal.v, T), monograph.solid_enthalpy(coal.v, T)
    return [
        Chart(
            name="sample-volatiles",
            title=say("Heating value of the volatiles"),
            reading=say("Of what is released at each temperature."),
            x=TEMPERATURE,
            y=Axis(label=say("Net heating value, w_l"), unit="MJ/kg"),
            series=heating_values,
        ),
        Chart(
            name="sample-enthalpies",
            title=say("Sensible enthalpies"),
            reading=say("For the scenario's coal, counted from {datum:.0f °C}.", datum=DATUM - ZERO_C),
            x=TEMPERATURE,
            y=Axis(label=say("Enthalpy"), unit="MJ/kg"),
            series=[
                Series(name=say("Volatiles, i_l"), x=celsius, y=of_volatiles / 1e6, colour="volatiles"),
                Series(name=say("Solid, i_s"), x=celsius, y=of_solid / 1e6, colour="coke"),
            ],
        ),
    ]


def curve_charts(s: Scenario, p: Programme, found: list[Case], measured: Series | None = None) -> list[Chart]:
    """The charts that follow each case through its programme. `measured` is a thermobalance's release."""
    # A hold would be a single point on a temperature axis.
    x = MINUTES if p.programme in ("step", "ramp_hold") else TEMPERATURE
    charts = [_release_chart(found, p, measured), _rate_chart(found, x)]
    if p.programme != "step":
        charts.append(_slope_chart(found))
    return [
        *charts,
        _programme_chart(found),
        *_heat_charts(found, x),
        _residue_chart(found, x),
        *_property_charts(s, p),
    ]
