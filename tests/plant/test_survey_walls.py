"""The judgement of walls. All data are synthetic, and each expected value is what was put into them."""

import numpy as np
import pytest

from cokesim import flue_survey
from cokesim.analysis import NamedFile
from cokesim.plant.survey.advice import ovens_at
from cokesim.plant.survey.days import BOTH, COKE, PUSHER
from cokesim.plant.survey.measures import deviations
from cokesim.plant.survey.odd_walls import judge_walls
from cokesim.presets import PRESETS
from cokesim.scenario import REFERENCE
from tests.plant.synthetic_surveys import FAULTY, LEVELS, battery, with_fault
from tests.support import ROOT

FILES = ROOT / "tests/plant/surveys"
PLANT = PRESETS["modern"].scenario


def quiet(**kind):
    return battery(1, **{"days": 4, "scatter": 3, "offsets": 0, **kind})[0]


def judged(found, scenario=PLANT):
    return flue_survey([NamedFile("synthetic", found)], scenario)


def test_a_row_of_set_values_that_is_named_standard():
    summary = flue_survey(FILES / "synthetic-set-value-row.xlsx").summary
    assert [summary[key] for key in ("pusher_side_set_c", "coke_side_set_c", "stability")] == [1280, 1330, 10 / 12]


def test_a_wall_that_is_cold_on_one_side_gets_no_trim():
    report = flue_survey(FILES / "synthetic-one-side-cold.xlsx")
    (wall,) = report.summary["odd_walls"]
    assert [wall[key] for key in ("wall", "side", "advice", "gas_change_pct")] == [17, "coke", "inspect", 0]
    assert "too cold (coke side)" in report.verdict and "does not mend a fault on one side" in report.verdict


def test_a_small_steady_offset_is_not_called_scatter():
    report = flue_survey(FILES / "synthetic-no-wall-stays-out.xlsx")
    assert (report.summary["odd_walls"], len(report.summary["small_walls"])) == ([], 2)
    assert "steadily out" in report.verdict and "scatter" not in report.verdict


def test_one_day_gives_a_warning_and_no_firm_trim():
    report = flue_survey(FILES / "synthetic-single-day-advice.csv")
    assert [wall["advice"] for wall in report.summary["odd_walls"]] == ["confirm"]
    assert "of one day" in " ".join(report.warnings) and "%" not in report.verdict
    assert report.tables["survey-walls"]["Change of its gas (%)"].isna().all()


def test_a_cold_wall_names_both_its_ovens_and_cool_end_walls_are_left():
    report = judged(with_fault(quiet(), -25))
    (wall,) = report.summary["odd_walls"]
    assert [wall[key] for key in ("wall", "side", "ovens", "advice")] == [17, "both", [16, 17], "trim"]
    assert "Ovens 16 and 17 are ready" in report.verdict and "allowed them: 1 and 56" in report.verdict


@pytest.mark.parametrize(
    ("walls", "wall", "ovens"),
    [
        (range(1, 57), 1, [1]),
        (range(1, 57), 56, [55]),
        (range(56), 17, [17, 18]),
        ([n for n in range(1, 57) if n != 16], 17, [16, 17]),
        ([n for n in range(101, 157) if n % 10], 111, [109, 111]),
    ],
)
def test_the_ovens_of_a_wall(walls, wall, ovens):
    assert ovens_at(PLANT, np.array(walls), wall) == ovens
    assert ovens_at(REFERENCE, np.array(walls), wall) == []


def test_sides_that_are_out_in_opposite_ways_get_no_trim():
    (wall,) = judged(with_fault(with_fault(quiet(), 20, PUSHER), -20, COKE)).summary["odd_walls"]
    assert (wall["side"], wall["advice"], wall["gas_change_pct"]) == ("both", "inspect", 0)


@pytest.mark.parametrize(
    ("off", "limits", "share"),
    [
        (-30, {"flue_max_c": 1305}, 0.5),  # its coke side reads 1290 °C
        (-30, {"flue_max_c": 1285}, 0),
        (30, {"flue_min_c": 1285}, 0.5),  # its pusher side reads 1300 °C
        (-30, {"wall_limit_c": 1200}, 0),
    ],
)
def test_no_trim_goes_past_a_limit(off, limits, share):
    found = quiet()
    found = with_fault(found._replace(readings=deviations(found.readings) + LEVELS[:, None]), off)
    whole, report = judged(found).summary["odd_walls"][0], judged(found, PLANT.replace(**limits))
    assert report.summary["odd_walls"][0]["gas_change_pct"] / whole["gas_change_pct"] == pytest.approx(share, abs=0.1)
    assert "limit of" in report.verdict


def test_a_trimmed_wall_is_judged_as_it_is_now():
    report = judged(with_fault(quiet(), -30, surveys=slice(8)))
    assert report.summary["odd_walls"] == [] and "worked" in report.verdict
    assert [(wall["wall"], wall["changed_on"]) for wall in report.summary["mended_walls"]] == [(17, "2026-03-03")]
    overdone = with_fault(with_fault(quiet(), -30), 50, surveys=slice(8, None))
    (wall,) = judged(overdone).summary["odd_walls"]
    assert (wall["before_k"], wall["off_k"]) == pytest.approx((-30, 20), abs=3)


def test_a_wall_that_went_cold_on_the_last_day_is_to_be_confirmed():
    (wall,) = judged(with_fault(quiet(), -30, surveys=slice(12, None))).summary["odd_walls"]
    assert (wall["advice"], wall["changed_on"]) == ("confirm", "2026-03-04")


@pytest.mark.parametrize("locked", [False, True])
@pytest.mark.parametrize(("order", "size"), [("5-2", 10 * 2**0.5), ("9-2", 10 * 2**0.5), ("2-1", 10)])
def test_the_wave_is_found_and_leaves_one_cold_wall_whole(order, size, locked):
    findings = judge_walls(with_fault(quiet(order=order, wave=10, locked=locked), -40))
    assert (findings.wave.order, findings.wave.amplitude_k) == (order, pytest.approx(size, rel=0.1))
    offs = np.array([each.now.offs[BOTH] for each in findings.walls])[1:-1]
    offs -= np.median(offs)
    assert offs[FAULTY - 1] == pytest.approx(-40, abs=2)
    assert np.abs(np.delete(offs, FAULTY - 1)).max() < 3


@pytest.mark.parametrize("numbers", ["skip tens", "miss walls"])
def test_the_wave_is_found_across_gaps_in_the_numbers(numbers):
    found = quiet(order="5-2", wave=10)
    if numbers == "skip tens":
        found = found._replace(walls=np.array([n for n in range(1, 63) if n % 10]))
    else:
        found = found._replace(walls=np.delete(found.walls, [7, 30]), readings=np.delete(found.readings, [7, 30], -1))
    assert judge_walls(found).wave.amplitude_k == pytest.approx(10 * 2**0.5, rel=0.1)


def test_no_wave_is_found_where_there_is_none():
    assert not any(judge_walls(with_fault(battery(seed, days=2)[0], -40)).wave for seed in range(20))


def test_one_survey_and_one_side_claim_no_more_than_they_show():
    assert "cannot tell" in judged(with_fault(quiet(days=1, each_day=1), -30)).verdict
    found = with_fault(quiet(), -30)
    found.readings[:, COKE] = np.nan
    assert [wall["advice"] for wall in judged(found).summary["odd_walls"]] == ["read_other_side"]


def test_a_sheet_for_each_side_is_still_one_day():
    found = with_fault(quiet(days=2), -30)
    found.readings[:4, COKE] = found.readings[4:, PUSHER] = np.nan
    report = judged(found)
    assert [(wall["side"], wall["advice"]) for wall in report.summary["odd_walls"]] == [("both", "confirm")]
    assert "of one day" in " ".join(report.warnings)


def test_a_wall_that_is_far_out_or_no_longer_read_gets_no_trim():
    (wall,) = judged(with_fault(quiet(), -500)).summary["odd_walls"][:1]
    assert (wall["advice"], wall["gas_change_pct"]) == ("inspect", 0)
    (wall,) = judged(with_fault(with_fault(quiet(), -30), np.nan, surveys=slice(8, None))).summary["odd_walls"]
    assert wall["advice"] == "confirm"
