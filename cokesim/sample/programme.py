"""How a sample is heated, and the cases that are set side by side."""

from typing import Annotated, NamedTuple, Self

from pydantic import model_validator

from cokesim.base.constants import ZERO_C
from cokesim.errors import InputError
from cokesim.inputs import Choice, Number, Settings, Several, only
from cokesim.properties import coal as solid
from cokesim.sample.heating import Course, Sample, at_power, follow
from cokesim.scenario import Scenario
from cokesim.wording import InputName, Words, listing, quantity, say, say_n

START = 300.0  # K
MOST_CURVES = 6
PROGRAMMES = {
    "rate": say("Constant rate"),
    "step": say("Step"),
    "ramp_hold": say("Ramp, hold and ramp on"),
    "heat": say("Given heat input"),
}
_HEATING, _CHARTS = say("Heating"), say("Charts")  # groups of the form
_HOLDING = only("programme", "step", "ramp_hold")


class Programme(Settings):
    """How the sample is heated, which other coals stand beside it, and which charts are drawn."""

    # fmt: off
    programme: Annotated[str, Choice(
        say("Programme"), PROGRAMMES, group=_HEATING,
        help=say("Each starts at {start:.0f °C}.", start=START - ZERO_C))] = "rate"
    rates_k_min: Annotated[tuple[float, ...], Several(
        say("Heating rates"), "K/min", 0.001, 6000, group=_HEATING,
        acts=only("programme", "rate", "ramp_hold") + only("extrema_against", "coal"))] = (3.0, 30.0)
    powers_w_kg: Annotated[tuple[float, ...], Several(
        say("Heat inputs"), "W/kg dry", 1, 100_000, group=_HEATING, acts=only("programme", "heat"))] = (100.0,)
    hold_temperature_c: Annotated[float, Number(say("Hold at"), "°C", 150, 1300, group=_HEATING, acts=_HOLDING)] = 480.0
    hold_min: Annotated[float, Number(say("Hold for"), "min", 0.1, 1440, group=_HEATING, acts=_HOLDING)] = 30.0
    end_temperature_c: Annotated[float, Number(say("End temperature"), "°C", 200, 1300, group=_HEATING)] = 1127.0
    coals_pct: Annotated[tuple[float, ...], Several(
        say("Volatile matter"), "% daf", 15, 38, least=0, group=say("Other coals"),
        help=say("Like 20; 30. Their heating value and plastic range are estimated."))] = ()
    charts: Annotated[str, Choice(
        say("Show"), {"curves": say("Curves"), "extrema": say("Extrema"), "all": say("Both")}, group=_CHARTS)] = "all"
    extrema_against: Annotated[str, Choice(
        say("Extrema against"), {"rate": say("Heating rate"), "coal": say("Volatile matter")}, group=_CHARTS,
        acts=only("charts", "extrema", "all"))] = "rate"
    # fmt: on

    @model_validator(mode="after")
    def _holds_on_the_way(self) -> Self:
        if self.programme == "ramp_hold" and self.hold_temperature_c > self.end_temperature_c:
            raise InputError(
                say(
                    "{input} is {hold:g °C}; allowed: up to the end temperature, {end:down °C}.",
                    input=InputName(say("The hold"), "hold_temperature_c"),
                    hold=self.hold_temperature_c,
                    end=self.end_temperature_c,
                )
            )
        return self


class CaseName(NamedTuple):
    key: str  # in the summary, where it is the same for every reader
    label: Words


class Case(NamedTuple):
    """One coal, heated in one way."""

    name: CaseName
    sample: Sample
    course: Course


def sample_of(s: Scenario, volatile_pct: float | None = None) -> Sample:
    """The scenario's coal, or another of which only the volatile matter is known."""
    if volatile_pct is None:
        return Sample(s.coal(), s.ash_pct / 100)
    v = volatile_pct / 100
    coal = solid.Coal(v, solid.estimated_heating_value(v), *solid.plastic_range(v), s.volatile_yield_factor)
    return Sample(coal, s.ash_pct / 100)


def _named_by(value: float, unit: str) -> CaseName:
    return CaseName(f"{value:g} {unit}", quantity(value, unit))


def samples(s: Scenario, p: Programme) -> dict[CaseName, Sample]:
    """The scenario's coal, and then the others that are to stand beside it."""
    own = _named_by(s.volatile_matter_pct, "%")
    found = {CaseName(f"{own.key} (scenario)", say("{coal} (scenario)", coal=own.label)): sample_of(s)}
    for volatile_pct in p.coals_pct:
        found[_named_by(volatile_pct, "%")] = sample_of(s, volatile_pct)
    return found


def _with_hold(sample: Sample, rate_k_min: float, hold: float, seconds: float, end: float) -> Course:
    """A ramp that pauses for so many `seconds` at `hold`. Both temperatures are in K."""
    to_hold = 60 * (hold - START) / rate_k_min
    to_end = 60 * (end - START) / rate_k_min
    return follow(sample, [(0, START), (to_hold, hold), (to_hold + seconds, hold), (to_end + seconds, end)])


def _courses(sample: Sample, p: Programme) -> dict[CaseName, Course]:
    """One for each heating rate or heat input."""
    end, hold = p.end_temperature_c + ZERO_C, p.hold_temperature_c + ZERO_C
    seconds = 60 * p.hold_min
    if p.programme == "step":
        return {CaseName("Step", say("Step")): follow(sample, [(0, START), (0, hold), (seconds, hold)])}
    if p.programme == "heat":
        return {_named_by(power, "W/kg"): at_power(sample, power, START, end) for power in p.powers_w_kg}
    if p.programme == "ramp_hold":
        return {_named_by(rate, "K/min"): _with_hold(sample, rate, hold, seconds, end) for rate in p.rates_k_min}
    return {
        _named_by(rate, "K/min"): follow(sample, [(0, START), (60 * (end - START) / rate, end)])
        for rate in p.rates_k_min
    }


def _courses_per_coal(p: Programme) -> int:
    if p.programme == "step":
        return 1
    return len(p.powers_w_kg if p.programme == "heat" else p.rates_k_min)


def cases(s: Scenario, p: Programme) -> list[Case]:
    """Each coal, heated in each way. A case's name gives its coal only if there are several."""
    coals = samples(s, p)
    count = len(coals) * _courses_per_coal(p)
    if count > MOST_CURVES:
        raise InputError(
            say_n(
                "These coals and rates make {n} curve; allowed: {most}. Leave some out.",
                "These coals and rates make {n} curves; allowed: {most}. Leave some out.",
                count,
                most=MOST_CURVES,
            )
        )
    found = []
    for coal, sample in coals.items():
        for heating, course in _courses(sample, p).items():
            name = heating
            if len(coals) > 1:
                name = CaseName(f"{coal.key}, {heating.key}", listing([coal.label, heating.label]))
            found.append(Case(name, sample, course))
    return found
