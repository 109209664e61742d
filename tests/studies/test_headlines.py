"""A study leads with its finding, in the plant's units."""

import pytest

from cokesim import Scenario, influence, simulate
from cokesim.studies.plan import planned_sweep
from cokesim.wording import Display, render


def test_influence_leads_with_everyday_changes_and_keeps_its_factors_for_programs(reference):
    report, wetter = influence(Scenario()), simulate(Scenario(moisture_pct=11))
    label, axis, minutes, *_ = report.items[0].rows[0]
    assert label == "1 point more moisture"
    assert axis == pytest.approx(wetter.figure("axis_temperature_c") - reference.figure("axis_temperature_c"), abs=0.05)
    assert minutes == pytest.approx(60 * (wetter.figure("coking_time_h") - reference.figure("coking_time_h")), abs=0.05)
    assert report.verdict.startswith(f"The axis at the push moves by: {axis:.0f} K (1 point more moisture)")
    assert report.main_item().name == "influence"
    in_us_units = [render(row[0], Display.of("us")) for row in report.items[0].rows]
    assert {"0.62 lb/ft³ denser coal", "Coal 18 °F warmer", "A wall 0.39 in thicker"} <= set(in_us_units)


@pytest.mark.parametrize(("preheat", "varied"), [(27, "moisture"), (200, "preheat")])
def test_the_default_sweep_varies_what_acts_and_draws_its_finding_first(preheat, varied):
    report = planned_sweep(Scenario(charge_temperature_c=preheat, moisture_pct=0), first_count=2)
    first, last = (row["cycle_time_h"] for row in report.summary["rows"])
    assert report.verdict.startswith(f"Cycle time goes from {first:.4g} h ({varied} ")
    assert f"to {last:.4g} h (" in report.verdict
    assert report.items[0].name == "sweep-times"
