"""Readings that no thermocouple gives. Curves are synthetic and hourly; a star marks what must be left out."""

import pytest
from files.reading import log

from cokesim import InputError, Scenario, simulate
from cokesim.plant.logs.probes import within_cycle


@pytest.mark.parametrize(
    ("role", "curve"),
    [
        ("axis_c", "25 99 0* 0.0* 130 400 0*"),
        ("axis_c", "0 12 60 100"),  # frozen coal
        ("axis_c", "-3 0 4 60"),
        ("wall_c", "0* 900 910"),
        ("axis_f", "77 210 32* 0* 700 -454*"),
        ("axis_k", "298 373 0* 273.15* 700 3.15*"),
        ("axis_c", "25 -270* -200* 100 101 130"),
        ("axis_c", "25 1372* 100 1768* 400 1372*"),
        ("axis_k", "298 373 273.2* 374 273* 700"),
        ("axis_c", "25 99 1200* 1200* 101 999.9* 100 130 400"),
        ("flue_c", "1310 1300 -1* 1295 2300* 1300 1305"),
        ("axis_c", "25 100 330 1050 30 100 330 1050"),  # two cycles, thinly logged
        ("axis_c", "25 100 100* 100* 100* 100* 850 930"),
        ("axis_c", "25 100 100 100 100 100 520 930"),
        ("flue_c", "1300 1372* 1372* 1295 1768*"),
        ("flue_f", "2370 2501.6* 2365 3214*"),
        ("flue_c", "1372 1340 1300 1350 1372 1390"),
        ("flue_c", "1330 1350 1365 1372* 1372* 1372*"),
        ("axis_c", "25 25 25 25 60 100 100 100 100 100 100 100 130 400"),
        ("axis_c", "25 100 130 400 650 650* 650* 650*"),
        ("axis_c", "25 61 61* 61* 61* 61* 403"),
        ("axis_c", "700 950 1040 1050 1050 1050 1050 1050"),  # levels off, in steps of 10
        ("wall_c", "900 900 900 900 905 905 905 905 910"),
        ("wall_c", "851 873 894 894* 894* 894* 894* 991"),
        ("flue_c", "1300 1300 1300 1300 1300 1300 1300 1300"),
        ("flue_c", "1250 1281 1296 1300 1300 1300 1300 1300"),
        ("flue_c", "1300 1300 1300 1300 1251 1251 1251 1251"),
        ("flue_c", "1383.2 1372.5 1361.1 1349.4 1349.4* 1349.4* 1349.4*"),
        ("flue_c", "1240 1260 1280 1300 1300 1300 1300"),  # a ramp to the set value
        ("axis_c", "25 99.1 101.4 98.7 102.2 99.6 101.3 101.3* 101.3* 101.3*"),
        ("axis_c", "25 60 95 100 100 100 100 100"),  # the log ends while the water boils
        ("flue_c", "1300 1301 1300 1299 1300 1300 1300 1300 1300 1301"),
        ("flue_c", "1301.2 1296.4 1304.1 1299.3 1307.7 1303.5 1303.5* 1303.5* 1303.5*"),
        ("flue_c", "1383.2 1372.5 1344.1 1319.5 1286.4 1292.9 1293.3 1293.3* 1293.3* 1293.3* 1293.3* 1293.3*"),
    ],
)
def test_what_is_left_out(role, curve):
    cells = curve.split()
    (probe,), said = log("|".join([f"time_h;{role}", *(f"{h};{cell.strip('*')}" for h, cell in enumerate(cells))]))
    assert probe.hours.tolist() == [h for h, cell in enumerate(cells) if "*" not in cell]
    assert ("left out" in said) == ("*" in curve)


@pytest.mark.parametrize("dead", [0, -270, 1768, 1372, 640])
def test_a_dead_thermocouple_does_not_cost_the_others(dead):
    (axis, flue), said = log("|".join(["time_h;axis_c;flue_c", *(f"{h};{dead};{1300 + h}" for h in range(8))]))
    assert (len(axis.hours), len(flue.hours), ": 8, in row 2" in said) == (0, 8, True)


def test_a_thin_log_s_last_reading_before_the_push_is_no_spike():
    rows = (f"{4 * at};{reading}" for at, reading in enumerate((30, 99, 101, 130, 850, 98, 100, 102)))
    assert len(log("|".join(["time_h;axis_c", *rows]))[0][0].hours) == 8


def test_a_wrong_unit_is_no_open_thermocouple():
    with pytest.raises(InputError, match=r"Row 2.*allowed: a number from 223"):
        log("time_h;axis_k|0;25|1;60|2;100|3;400")


def test_a_plateau_that_lasts_until_pushing_is_frozen_unless_a_rise_follows():
    result = simulate(Scenario())
    for curve, kept in (([25, *[100] * 18], 2), ([25, *[100] * 19, 140], 19), ([25, *[100] * 9], 10)):
        probes, _ = log("|".join(["time_h;axis_c", *(f"{h};{value}" for h, value in enumerate(curve))]))
        (probe,), notes = within_cycle(probes, result)
        assert (len(probe.hours), "frozen" in " ".join(notes)) == (kept, kept == 2)
