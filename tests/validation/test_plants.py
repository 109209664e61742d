"""The evidence from plants, and the bands of published values."""

from dataclasses import replace

import pytest

from cokesim.validation.comparison import Check, Kind, Status, published
from cokesim.validation.plants import BATTERY_A, CYCLES, cycle_hours, evidence, figures
from cokesim.validation.plants_report import evidence_chart, evidence_table, finding
from cokesim.wording import Display, Flagged, render


@pytest.fixture(scope="module")
def found():
    return evidence()


def test_a_band_judges_the_physics_and_a_tolerance_the_code():
    swing = Check("Swing", "K", Kind.FITTED, 113, tolerance=10, expected=115, **published(100, "about"))
    assert swing.status is Status.HIT
    assert replace(swing, ours=120).status is Status.MISS
    assert replace(swing, ours=100).status is Status.BROKEN
    assert replace(swing, ours=120, binding=True).broken
    assert replace(swing, ours=float("nan")).broken


@pytest.mark.parametrize(
    ("value", "rule", "ends"),
    [([7, 11], "range", (7, 11)), (50, "analysis", (48, 52)), (5, "analysis", (4.5, 5.5)), (0.4, "over", (0.4, 1))],
)
def test_bands_follow_their_rules(value, rule, ends):
    band = published(value, rule)["band"]
    assert (band.low, band.high) == pytest.approx(ends)


def test_own_flues_agree_with_the_separate_implementation(found):
    # Its figures for plant physics and the monograph's, given to two or three digits.
    theirs = {
        "cycle_a": (18.6, 15.8),
        "cycle_b": (27.1, 22.9),
        "heat_a": (3.03, 2.46),
        "coke_share": (39, 55),
        "raw_gas": (677, 375),
        "moisture_point": (67, 52),
        "drying_heat": (253, 195),
        "drying_output": (7.0, 6.7),
    }
    plant = figures(BATTERY_A)
    for name, pair in theirs.items():
        assert (plant[name], found[name].monograph.ours) == pytest.approx(pair, rel=0.015), name
    for name in CYCLES:
        by_brick = [cycle_hours(BATTERY_A.replace(brick=brick), name) for brick in ("silica_1981", "dense_silica")]
        assert [hours / plant[name] for hours in by_brick] == pytest.approx([0.96, 0.86], abs=0.01)


def test_plant_physics_is_shown_with_a_real_battery_s_walls(found):
    # The separate implementation's cycles with shared walls, to the last digit. Own flues give 18.6 and 27.1 h.
    assert [found[name].plant.ours for name in CYCLES] == pytest.approx([18.7, 27.4], abs=0.1)
    for cycle in (found[name] for name in CYCLES):  # it has the other bricks for own flues only
        assert [hours / cycle.plant.ours for hours in cycle.by_brick] == pytest.approx([0.96, 0.86], abs=0.01)


def test_the_slope_is_that_of_the_separate_implementation_s_heating_chart(found):
    # It has flues at 1271, 1233 and 1201 °C for 20, 22 and 24 h. The parabola through them falls by 16.7 K/h at
    # 22.55 h, the middle of our two cycles. Its whole degrees allow 0.5 K/h.
    assert found["slope"].plant.ours == pytest.approx(16.7, abs=0.5)


def test_the_finding_and_the_chart_show_the_misses(found):
    assert "4 % short and 9 % long" in finding(found)  # 18.74 h against 19.5, and 27.37 h against 25
    assert "tar" in finding(found).partition("also misses")[2]
    chart = evidence_chart(found)
    red = next(series for series in chart.series if series.colour == "alarm")
    missed = {row.chart_label for row in found.values() if row.plant.misses and row.chart_label}
    assert {chart.y.categories[int(place)] for place in red.y} == missed
    for row in found.values():
        if row.chart_label:
            assert all((word in row.chart_label) == (word in row.plant.kind.value) for word in ("fitted", "assumed"))


def test_only_misses_are_flagged(found):
    for cells, row in zip(evidence_table(found).rows, found.values(), strict=True):
        flagged = [cell for cell in cells if isinstance(cell, Flagged)]
        assert flagged == ["MISS" for check in (row.plant, row.monograph) if check.misses]


def test_labels_follow_the_units(found):
    us = Display.of("us")
    assert render(found["cycle_a"].plant.label, us) == "Cycle of A, flues at 2356 °F"  # 1291 × 1.8 + 32
    assert render(found["cycle_b"].chart_label, us) == "Cycle, 24 in: 25 h (wall assumed)"  # 610 / 25.4
    assert render(found["slope"].chart_label, us) == "Flue slope: 22 to 29 °F/h (wall assumed)"  # 12 and 16 × 1.8
