"""The Sample page and `cokesim sample`."""

from typing import Any

from cokesim.analysis import Analysis, Upload
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import File, open_table
from cokesim.report import Report
from cokesim.sample.curves import curve_charts
from cokesim.sample.extremes import extrema_charts
from cokesim.sample.programme import Programme, cases
from cokesim.sample.thermobalance import THERMOBALANCE, example_thermobalance, measured_release
from cokesim.scenario import Scenario
from cokesim.wording import say


def run_sample(
    scenario: Scenario, *, thermobalance: File = None, progress: Progress = no_progress, **settings: Any
) -> Report:
    """A small sample of the scenario's coal; see `cokesim sample --help` for the settings."""
    s, (sheet, p) = scenario, open_table(thermobalance, THERMOBALANCE, settings, Programme)
    measured = measured_release(sheet, s.ash_pct) if sheet else None
    found = cases(s, p)
    ends = {
        case.name: {
            "released_pct": plain(100 * case.course.released[-1]),
            "sensible_heat_mj_kg": plain(case.course.sensible_heat[-1] / 1e6),
            "reaction_heat_mj_kg": plain(case.course.reaction_heat[-1] / 1e6),
        }
        for case in found
    }
    verdict = "Released by the end: " + "; ".join(f"{end['released_pct']:.1f} % ({name})" for name, end in ends.items())
    warnings = sheet.warnings() if sheet else []
    if s.physics != "monograph":
        warnings.insert(0, "A sample follows the monograph's law. Plant physics applies to the oven only.")
    if measured:
        verdict += f". Measured: {measured.y[-1]:.1f} % at {measured.x[-1]:.0f} °C"
        warnings += ["A step has no temperature axis, so the thermobalance curve is not drawn."] * (
            p.programme == "step"
        )
    return Report(
        verdict=verdict,
        summary=ends,
        warnings=warnings,
        items=[
            *(curve_charts(s, p, found, measured) if p.charts != "extrema" else ()),
            *(extrema_charts(s, p) if p.charts != "curves" else ()),
        ],
    )


SAMPLE = Analysis(
    "sample",
    say("Sample"),
    say("What does a small sample of the scenario's coal release and take up, by the monograph's law?"),
    run_sample,
    page="sample",
    settings=(Programme,),
    page_defaults={"charts": "curves"},
    file=Upload("thermobalance", "a thermobalance curve", THERMOBALANCE, example_thermobalance),
)
