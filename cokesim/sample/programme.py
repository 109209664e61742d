"""How a sample is heated, and the cases that are set side by side."""

from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings, Several, only
from cokesim.properties import coal as solid
from cokesim.sample.heating import Course, Sample, at_power, follow
from cokesim.scenario import Scenario
from cokesim.wording import say

START = 300.0  # K
MOST_CURVES = 6
PROGRAMMES = {
    "rate": "Constant rate",
    "step": "Step",
    "ramp_hold": "Ramp, hold and ramp on",
    "heat": "Given heat input",
}
_HOLDING = only("programme", "step", "ramp_hold")


class Programme(Settings):
    # fmt: off
    programme: Annotated[str, Choice(say("Programme"), PROGRAMMES, group=say("Heating"), help="Each starts at 27 °C.")] = "rate"
    rates_k_min: Annotated[tuple[float, ...], Several(
        say("Heating rates"), "K/min", 0.001, 6000, group=say("Heating"),
        acts=only("programme", "rate", "ramp_hold") + only("extrema_against", "coal"))] = (3.0, 30.0)
    powers_w_kg: Annotated[tuple[float, ...], Several(
        say("Heat inputs"), "W/kg dry", 1, 100_000, group=say("Heating"), acts=only("programme", "heat"))] = (100.0,)
    hold_temperature_c: Annotated[float, Number(say("Hold at"), "°C", 150, 1300, group=say("Heating"), acts=_HOLDING)] = 480.0
    hold_min: Annotated[float, Number(say("Hold for"), "min", 0.1, 1440, group=say("Heating"), acts=_HOLDING)] = 30.0
    end_temperature_c: Annotated[float, Number(say("End temperature"), "°C", 200, 1300, group=say("Heating"))] = 1127.0
    coals_pct: Annotated[tuple[float, ...], Several(
        say("Volatile matter"), "% daf", 15, 38, least=0, group=say("Other coals"),
        help=say("Like 20; 30. Their heating value and plastic range are estimated."))] = ()
    charts: Annotated[str, Choice(
        say("Show"), {"curves": say("Curves"), "extrema": say("Extrema"), "all": say("Both")}, group=say("Charts"))] = "all"
    extrema_against: Annotated[str, Choice(
        say("Extrema against"), {"rate": say("Heating rate"), "coal": say("Volatile matter")}, group=say("Charts"),
        acts=only("charts", "extrema", "all"))] = "rate"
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


def samples(s: Scenario, p: Programme) -> dict[str, Sample]:
    return {
        f"{s.volatile_matter_pct:g} % (scenario)": sample_of(s),
        **{f"{v:g} %": sample_of(s, v) for v in p.coals_pct},
    }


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
    coals = samples(s, p)
    count = len(coals) * {"step": 1, "heat": len(p.powers_w_kg)}.get(p.programme, len(p.rates_k_min))
    if count > MOST_CURVES:
        raise InputError(f"These coals and rates make {count} curves; allowed: {MOST_CURVES}. Leave some out.")
    return [
        Case(f"{coal}, {how}" if len(coals) > 1 else how, sample, course)
        for coal, sample in coals.items()
        for how, course in _courses(sample, p).items()
    ]
