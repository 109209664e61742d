"""The Sample page and `cokesim sample`."""

from cokesim.arrays import plain
from cokesim.files.tables.sheet import Sheet
from cokesim.report import Report
from cokesim.sample.curves import curve_charts
from cokesim.sample.extremes import extrema_charts
from cokesim.sample.programme import Programme, cases
from cokesim.sample.thermobalance import measured_release
from cokesim.scenario import Scenario


def sample_report(s: Scenario, p: Programme, thermobalance: Sheet | None = None) -> Report:
    measured = measured_release(thermobalance, s.ash_pct) if thermobalance else None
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
    warnings = thermobalance.warnings() if thermobalance else []
    if measured:
        verdict += f". Measured: {measured.y[-1]:.1f} % at {measured.x[-1]:.0f} °C"
        warnings += ["A step has no temperature axis, so the thermobalance curve is not drawn."] * (
            p.programme == "step"
        )
    return Report(
        verdict=verdict,
        summary=ends,
        warnings=warnings,
        items=[*curve_charts(s, p, found, measured), *extrema_charts(s, p)],
        main="sample-release",
    )
