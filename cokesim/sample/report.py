"""The Sample page's charts: curves for several rates or coals, and their extrema."""

from collections.abc import Callable
from typing import Annotated, NamedTuple, Self

import numpy as np
from pydantic import model_validator

from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings, Several
from cokesim.oven.summary import plain
from cokesim.properties import coal as solid
from cokesim.properties import volatiles
from cokesim.properties.constants import ZERO_C
from cokesim.report import Array, Axis, Chart, Report, Series
from cokesim.sample.heating import Course, Sample, at_power, at_rate, extrema, follow, release_rate, solid_enthalpy
from cokesim.scenario import Scenario

START = 300.0  # K
MOST_CURVES = 6
TEMPERATURE, MINUTES = Axis(label="Temperature", unit="°C"), Axis(label="Time", unit="min")
RELEASED = Axis(label="Released, Z", unit="% of daf coal")
PROGRAMMES = {"rate": "Constant rate", "step": "Step", "ramp_hold": "Ramp, hold and ramp on", "heat": "Given heat input"}


# fmt: off
class Programme(Settings):
    programme: Annotated[str, Choice("Programme", PROGRAMMES, help="Each starts at 300 K.")] = "rate"
    rates_k_min: Annotated[tuple[float, ...], Several(
        "Heating rates", "K/min", 0.001, 6000, help="For the constant rate and the ramps.")] = (3.0, 30.0)
    coals_pct: Annotated[tuple[float, ...], Several(
        "Other coals, by volatile matter", "%", 15, 38, least=0,
        help="Their heating value and plastic range are estimated.")] = ()
    powers_w_kg: Annotated[tuple[float, ...], Several(
        "Heat inputs", "W/kg", 1, 100_000, help="Per dry coal, for the given heat input.")] = (100.0,)
    end_temperature_c: Annotated[float, Number("End temperature", "°C", 200, 1300)] = 1127.0
    hold_temperature_c: Annotated[float, Number("Step or hold at", "°C", 150, 1300)] = 480.0
    hold_min: Annotated[float, Number("Step or hold for", "min", 0.1, 1440)] = 30.0
    extrema_against: Annotated[str, Choice(
        "Extrema against", {"rate": "Heating rate", "coal": "Volatile matter"})] = "rate"
    # fmt: on

    @model_validator(mode="after")
    def _holds_on_the_way(self) -> Self:
        if self.programme == "ramp_hold" and self.hold_temperature_c > self.end_temperature_c:
            raise InputError(
                f"The hold (hold_temperature_c) is {self.hold_temperature_c:g} °C; "
                f"allowed: up to the end temperature, {self.end_temperature_c:g} °C."
            )
        return self


class Case(NamedTuple):
    name: str
    sample: Sample
    course: Course


def sample_of(s: Scenario, volatile_pct: float | None = None) -> Sample:
    """The scenario's coal, or another of which only the volatile matter is known."""
    if volatile_pct is None:
        return Sample(s.coal(), s.ash_pct / 100)
    v = volatile_pct / 100
    coal = solid.Coal(v, solid.estimated_heating_value(v), *solid.plastic_range(v), s.volatile_yield_factor)
    return Sample(coal, s.ash_pct / 100)


def _samples(s: Scenario, p: Programme) -> dict[str, Sample]:
    return {f"{s.volatile_matter_pct:g} % (scenario)": sample_of(s), **{f"{v:g} %": sample_of(s, v) for v in p.coals_pct}}


def _courses(sample: Sample, p: Programme) -> dict[str, Course]:
    end, hold, seconds = p.end_temperature_c + ZERO_C, p.hold_temperature_c + ZERO_C, 60 * p.hold_min
    if p.programme == "step":
        return {"Step": follow(sample, [(0, START), (0, hold), (seconds, hold)])}
    if p.programme == "heat":
        return {f"{power:g} W/kg": at_power(sample, power, START, end) for power in p.powers_w_kg}
    courses = {}
    for rate in p.rates_k_min:
        to_hold, to_end = 60 * (hold - START) / rate, 60 * (end - START) / rate
        pause = [(to_hold, hold), (to_hold + seconds, hold)] if p.programme == "ramp_hold" else []
        courses[f"{rate:g} K/min"] = follow(sample, [(0, START), *pause, (to_end + seconds * bool(pause), end)])
    return courses


def cases(s: Scenario, p: Programme) -> list[Case]:
    samples = _samples(s, p)
    count = len(samples) * {"step": 1, "heat": len(p.powers_w_kg)}.get(p.programme, len(p.rates_k_min))
    if count > MOST_CURVES:
        raise InputError(f"These coals and rates make {count} curves; allowed: {MOST_CURVES}. Leave some out.")
    return [
        Case(f"{coal}, {how}" if len(samples) > 1 else how, sample, course)
        for coal, sample in samples.items()
        for how, course in _courses(sample, p).items()
    ]


def curve_charts(s: Scenario, p: Programme) -> list[Chart]:
    found, rising = cases(s, p), p.programme in ("rate", "heat")

    def chart(name: str, title: str, reading: str, y: Axis, values: Callable[[Case], Array], x: Axis | None = None) -> Chart:
        x = x or (TEMPERATURE if rising else MINUTES)
        places = [case.course.time / 60 if x is MINUTES else case.course.temperature - ZERO_C for case in found]
        series = [Series(name=case.name, x=at, y=values(case)) for case, at in zip(found, places, strict=True)]
        return Chart(name=f"sample-{name}", title=title, reading=reading, x=x, y=y, series=series)

    def per_kelvin(case: Case) -> Array:
        rise = np.diff(case.course.temperature)
        return np.append(0, 100 * np.diff(case.course.released) / np.where(rise > 0, rise, np.nan))

    def heat(name: str, title: str, reading: str, values: Callable[[Course], Array]) -> Chart:
        return chart(name, title, reading, Axis(label="Heat per dry coal", unit="MJ/kg"), lambda c: values(c.course) / 1e6)

    release = chart("release", "Release", "Faster heating lags further behind the equilibrium, which a long hold reaches.",
                    RELEASED, lambda c: 100 * c.course.released, TEMPERATURE if p.programme != "step" else None)  # fmt: skip
    first = found[0].course
    equilibrium = 100 * solid.equilibrium_release(found[0].sample.coal, first.temperature)
    release.series.append(Series(name="Equilibrium, Z_T", x=release.series[0].x, y=equilibrium, colour="before", style="dashed"))
    # fmt: off
    charts = [
        release,
        chart("rate", "Rate of release", "Greatest in the plastic range, and about proportional to the heating rate.",
              Axis(label="dZ/dτ", unit="%/min"), lambda c: 6000 * release_rate(c.course)),
        chart("slope", "Release per degree", "Faster heating lowers the peak and moves it to higher temperatures.",
              Axis(label="dZ/dT", unit="% per K"), per_kelvin, TEMPERATURE),
        chart("programme", "Temperature programme", "With a given heat input, reactions slow or hasten the rise.",
              TEMPERATURE, lambda c: c.course.temperature - ZERO_C, MINUTES),
        heat("heat", "Heat taken up, q", "The sum of the next two.", lambda c: c.sensible_heat + c.reaction_heat),
        heat("sensible-heat", "Heat for warming, q_T", "What raises the temperature of the solid.", lambda c: c.sensible_heat),
        heat("reaction-heat", "Heat for the reactions, q_Z", "Rising, they take heat; falling, they give it.", lambda c: c.reaction_heat),
        chart("residue", "Heating value of the residue", "It falls as the solid turns into nearly pure carbon.",
              Axis(label="Net heating value, daf", unit="MJ/kg"),
              lambda c: solid.residue_heating_value(c.sample.coal, c.course.released) / 1e6),
    ]
    # fmt: on
    return [c for c in charts if p.programme != "step" or c.name != "sample-slope"] + _property_charts(s, p)


def _property_charts(s: Scenario, p: Programme) -> list[Chart]:
    coal, T = s.coal(), np.linspace(START, p.end_temperature_c + ZERO_C, 400)
    values = [Series(name=name, x=T - ZERO_C, y=volatiles.heating_value(each.coal, T) / 1e6) for name, each in _samples(s, p).items()]
    enthalpies = [
        Series(name="Volatiles, i_l", x=T - ZERO_C, y=volatiles.sensible_enthalpy(coal.v, T) / 1e6, colour="volatiles"),
        Series(name="Solid, i_s", x=T - ZERO_C, y=solid_enthalpy(coal, T) / 1e6, colour="coke"),
    ]
    # fmt: off
    return [
        Chart(name="sample-volatiles", title="Heating value of the volatiles", x=TEMPERATURE, series=values,
              y=Axis(label="Net heating value, w_l", unit="MJ/kg"),
              reading="Of what is released at each temperature. Its two corners are fitted to published heats."),
        Chart(name="sample-enthalpies", title="Sensible enthalpies", x=TEMPERATURE, series=enthalpies,
              y=Axis(label="Enthalpy", unit="MJ/kg"), reading="For the scenario's coal, counted from 25 °C."),
    ]
    # fmt: on


# Each extremum's title, axis, and the factor and offset from SI units.
_HEAT = Axis(label="Heat per dry coal", unit="MJ/kg"), 1e-6, 0.0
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
        x, places = Axis(label="Heating rate", unit="K/min", log=True), np.logspace(-1, 2, 16)
        lines = {name: [found(sample, rate) for rate in places] for name, sample in _samples(s, p).items()}
    else:
        x, places = Axis(label="Volatile matter, v_daf", unit="%"), np.linspace(16, 35, 20)
        lines = {f"{rate:g} K/min": [found(sample_of(s, v), rate) for v in places] for rate in p.rates_k_min}
    reading = f"Each point is one run at a constant rate up to {p.end_temperature_c:g} °C."
    return [
        Chart(
            name=f"extremum-{key}".replace("_", "-"), title=title, reading=reading, x=x, y=y,
            series=[Series(name=name, x=places, y=[factor * each[key] + offset for each in line]) for name, line in lines.items()],
        )
        for key, (title, y, factor, offset) in EXTREMA.items()
    ]  # fmt: skip


def sample_report(s: Scenario, p: Programme) -> Report:
    ends = {
        case.name: {
            "released_pct": plain(100 * case.course.released[-1]),
            "sensible_heat_mj_kg": plain(case.course.sensible_heat[-1] / 1e6),
            "reaction_heat_mj_kg": plain(case.course.reaction_heat[-1] / 1e6),
        }
        for case in cases(s, p)
    }
    verdict = "Released by the end: " + "; ".join(f"{end['released_pct']:.1f} % ({name})" for name, end in ends.items())
    return Report(verdict=verdict, summary=ends, items=[*curve_charts(s, p), *extrema_charts(s, p)])
