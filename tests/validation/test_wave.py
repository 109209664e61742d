"""The pushing wave, against the flue surveys."""

import numpy as np
import pytest

from cokesim.validation.plants import BATTERY_A, REAL_BATTERY_A
from cokesim.validation.wave import STEPS, SURVEYS, amplitude, correlations, flue_curve, wave_of, waves
from cokesim.validation.wave_report import wave_chart, wave_finding, wave_table

TURN = 2 * np.pi * np.arange(STEPS) / STEPS


@pytest.fixture(scope="module")
def found():
    return waves()


def test_harmonics_add_as_squares():
    curve = 3 * np.cos(TURN) + 7 * np.cos(2 * TURN + 1) + 4 * np.sin(4 * TURN)
    assert amplitude(curve, [1, 4]) == pytest.approx(5)  # √(3² + 4²)
    assert amplitude(curve, [2, 3]) == pytest.approx(7)


def test_the_best_shift_finds_a_curve_that_is_late():
    # Two cosines correlate by the cosine of the angle between them: here an eighth of a turn.
    by_shift = correlations(np.cos(TURN), list(np.cos(TURN - np.pi / 4)[::20]))
    assert by_shift[0] == pytest.approx(np.sqrt(0.5))
    assert by_shift[STEPS // 8] == pytest.approx(1)


@pytest.mark.parametrize("row", SURVEYS["amplitudes"], ids=lambda row: str(row["cycles_per_wall"]))
def test_the_harmonics_named_are_what_a_survey_of_all_walls_sees(row):
    """Fifty walls, each 2/5 of a cycle on from the last, are read at every moment of the cycle."""
    curve, walls = flue_curve(REAL_BATTERY_A), np.arange(50)
    readings = np.array([np.roll(curve, wall * STEPS * 2 // 5) for wall in walls])
    seen = 2 * np.abs(np.exp(2j * np.pi * row["cycles_per_wall"] * walls) @ readings) / len(walls)
    # The harmonics above the 4th are left out of the amplitude, and add a few per cent.
    assert amplitude(curve, row["harmonics"]) == pytest.approx(np.sqrt(np.mean(seen**2)), rel=0.1)


@pytest.mark.parametrize(("wall", "theirs"), [("own", [53, 30]), ("shared", [9.4, 11.1])])
def test_the_amplitudes_agree_with_the_separate_implementation(wall, theirs):
    # Its figures at 0.4 and 0.2 cycles per wall, with 10 % of heat loss, to two or three digits.
    curve = flue_curve(BATTERY_A.replace(heating_wall=wall))
    ours = [amplitude(curve, row["harmonics"]) for row in SURVEYS["amplitudes"]]
    assert ours == pytest.approx(theirs, rel=0.02)


def test_only_a_wall_shared_in_the_plant_s_order_has_the_surveys_shape(found):
    shared, own = found
    fits = shared.correlations_at_best.values()
    assert (min(fits), max(fits)) == pytest.approx((0.96, 0.98), abs=0.005)  # the separate implementation's range
    for other in (own, wave_of(REAL_BATTERY_A.replace(pushing_order="9-2"))):
        assert max(other.correlations_at_best.values()) < min(fits)


def test_the_table_and_the_finding_show_the_misses(found):
    # The separate implementation's amplitudes are within the ranges of four batteries, and above those of two more.
    rows = wave_table(*found).rows[:4]
    assert [(row[4], row[6]) for row in rows] == [("hit", "MISS"), ("MISS", "MISS")] * 2
    assert "meets 2 of 4 ranges" in wave_finding(found[0])


def test_the_chart_starts_every_curve_at_its_peak_and_cuts_off_only_the_own_flue(found):
    chart = wave_chart(*found)
    low, high = chart.y.range
    assert [series.y.argmax() for series in chart.series] == [0, 0, 0, 0, 0]
    cut_off = [series.name for series in chart.series if series.y.min() < low or series.y.max() > high]
    assert cut_off == ["Model: own flue (off the scale)"]
