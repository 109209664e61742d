"""The Sample page and `cokesim sample`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, Sheet, opened
from cokesim.inputs import public
from cokesim.report import Chart, Report, Series, Table
from cokesim.sample.curves import curve_charts
from cokesim.sample.extremes import extrema_charts
from cokesim.sample.heating import Course
from cokesim.sample.programme import Case, Programme, cases
from cokesim.sample.thermobalance import THERMOBALANCE, example_thermobalance, measured_release
from cokesim.scenario import Scenario
from cokesim.wording import Words, listing, say


def _at_the_end(course: Course) -> dict[str, float | None]:
    return {
        "released_pct": plain(100 * course.released[-1]),
        "sensible_heat_mj_kg": plain(course.sensible_heat[-1] / 1e6),
        "reaction_heat_mj_kg": plain(course.reaction_heat[-1] / 1e6),
    }


def _verdict(found: list[Case], measured: Series | None) -> Words:
    by_case = [
        say("{released:.1f %} ({case})", released=100 * case.course.released[-1], case=case.name.label)
        for case in found
    ]
    if measured is None:
        return say("Released by the end: {cases}", cases=listing(by_case, ";"))
    return say(
        "Released by the end: {cases}. Measured: {released:.1f %} at {temperature:.0f °C}",
        cases=listing(by_case, ";"),
        released=measured.y[-1],
        temperature=measured.x[-1],
    )


def _sample_report(s: Scenario, p: Programme, thermobalance: Sheet | None) -> Report:
    measured = measured_release(thermobalance, s.ash_pct) if thermobalance else None
    found = cases(s, p)

    warnings: list[str] = []
    if s.physics != "monograph":
        warnings.append(say("A sample follows the monograph's law. Plant physics applies to the oven only."))
    if thermobalance:
        warnings += thermobalance.remarks()
        if p.programme == "step":
            warnings.append(say("A step has no temperature axis, so the thermobalance curve is not drawn."))

    items: list[Chart | Table] = []
    if p.charts in ("curves", "all"):
        items += curve_charts(s, p, found, measured)
    if p.charts in ("extrema", "all"):
        items += extrema_charts(s, p)
    summary = {case.name.key: _at_the_end(case.course) for case in found}
    return Report(verdict=_verdict(found, measured), summary=summary, warnings=warnings, items=items)


@public
def run_sample(
    scenario: Scenario,
    *,
    thermobalance: File = None,
    programme: Literal["rate", "step", "ramp_hold", "heat"] = "rate",
    rates_k_min: Sequence[float] | float | str = (3.0, 30.0),
    powers_w_kg: Sequence[float] | float | str = (100.0,),
    hold_temperature_c: float = 480.0,
    hold_min: float = 30.0,
    end_temperature_c: float = 1127.0,
    coals_pct: Sequence[float] | float | str = (),
    charts: Literal["curves", "extrema", "all"] = "all",
    extrema_against: Literal["rate", "coal"] = "rate",
    columns: Mapping[str, str] | None = None,
    encoding: Encoding = "auto",
    decimal: DecimalMark = "auto",
    sheet: str = "",
    header_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    progress: Progress = no_progress,
    separator: str = "",
) -> Report:
    """What a small sample of the scenario's coal releases, and the heat that it takes up, by the monograph's law.

    Each coal is heated from 27 °C at each rate or heat input. Together they may make up to six curves.

    Args:
        scenario: Only its coal is used.
        thermobalance: A measured curve of mass against temperature, as a path or a DataFrame, to draw over the model.
        programme: A constant "rate"; a "step" to the hold; a ramp that pauses at the hold ("ramp_hold"); or a given
            "heat" input.
        rates_k_min: Up to five heating rates, K/min.
        powers_w_kg: Up to five heat inputs, W per kg of dry coal.
        hold_temperature_c, hold_min: Where the sample is held, °C, and for how long, min.
        end_temperature_c: Where the heating ends, °C.
        coals_pct: Other coals to compare, by their volatile matter, % dry and ash-free.
        charts: The "curves" of each case, the "extrema" of such curves, or "all".
        extrema_against: The heating "rate", or the volatile matter of the "coal".
        columns: What columns are, by their number or header, where the file does not say: `{"2": "mass"}`.
        encoding, decimal: The file's encoding and decimal mark. "auto" detects them.
        sheet: Of a workbook. By default, the first with a table.
        header_row, first_row, last_row: Where the table is, counted from 1. They are found if not given; a
            `header_row` of 0 means that there is no header.
        progress: Called with the share of the work that is done, from 0 to 1.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A Report. Its `summary` has an entry for each case, such as "3 K/min", with what is reached by the end:
        `released_pct` of the dry, ash-free coal, and `sensible_heat_mj_kg` and `reaction_heat_mj_kg` per dry coal.
    """
    reading, settings = Reading.among(locals()), Programme.among(locals())
    return _sample_report(scenario, settings, opened(thermobalance, THERMOBALANCE, reading, columns))


SAMPLE = Analysis(
    "sample",
    say("Sample"),
    say("What does a small sample of the scenario's coal release and take up, by the monograph's law?"),
    run_sample,
    page="sample",
    settings=(Programme,),
    page_defaults={"charts": "curves"},
    file=Upload(
        "thermobalance",
        "a thermobalance curve",
        say("Upload a thermobalance curve"),
        THERMOBALANCE,
        example_thermobalance,
    ),
)
