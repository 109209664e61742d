"""The pushing schedule by the clock. Expected times are worked by hand."""

import pytest

from cokesim import InputError, Scenario, run_battery
from cokesim.battery.shifts import Timetable
from cokesim.report.paper import as_html

# 17 h of pushing for 10 ovens is a push every 1 h 42 min, and the next round begins after 18 h.
ROW = Scenario(ovens=10, cycle_time_h=18, charge_cells=16, time_steps=80)


def schedule(s=ROW, **settings):
    return [tuple(push.values()) for push in run_battery(s, **settings).summary["pushes"]]


def test_each_push_has_its_day_shift_and_time_until_the_day_ends():
    assert schedule(first_push_at="12.30") == [
        *[(1, 1, "12:30", 1), (1, 2, "14:12", 6), (1, 2, "15:54", 3), (1, 2, "17:36", 8), (1, 2, "19:18", 5)],
        *[(1, 2, "21:00", 10), (1, 3, "22:42", 2), (1, 3, "00:24", 7), (1, 3, "02:06", 4), (1, 3, "03:48", 9)],
    ]


def test_a_push_before_the_first_shift_belongs_to_the_night_shift():
    pushes = schedule(first_push_at="5:18", first_shift_at=7, shift_h=12)
    assert pushes[:2] == [(1, 2, "05:18", 1), (2, 1, "07:00", 6)]


def test_every_oven_is_listed_on_a_long_cycle_and_more_days_list_more():
    assert {oven for *_, oven in schedule(ROW.replace(cycle_time_h=40, gas_flow_mol_s=1.1))} == set(range(1, 11))
    assert len(schedule(days=3)) == 40  # four rounds of 18 h


@pytest.mark.parametrize(
    ("typed", "time"),
    [
        *((typed, "06:00") for typed in ("6:00", "06.00", "6", 6, " 0600 ", "600", "6h", "6 AM")),
        *[("6,30", "06:30"), ("14", "14:00"), ("2:30 pm", "14:30"), ("12 am", "00:00"), ("24:00", "00:00")],
    ],
)
def test_times_are_taken_as_people_type_them(typed, time):
    assert Timetable(first_push_at=typed).first_push_at == time


@pytest.mark.parametrize("typed", ["", "25", "24:01", "6:60", "6.5", 6.25, "13 pm", "noon", None, True, -1])
def test_what_is_no_time_is_refused(typed):
    with pytest.raises(InputError, match=r"First push at \(first_push_at\) is .*allowed: a time of day"):
        Timetable(first_push_at=typed)


def test_shifts_must_fill_a_day():
    with pytest.raises(InputError, match=r"\(shift_h\) is 7 h; allowed: 4, 6, 8, 12 or 24 hours"):
        Timetable(shift_h=7)


def test_paper_holds_every_push_by_shift_and_no_chart():
    report = run_battery(ROW.replace(ovens=120), shift_h=12)
    paper = as_html(report, "Battery", {})
    assert "Day 1, shift 1: 06:00 to 18:00" in paper and "Day 1, shift 2: 18:00 to 06:00" in paper
    assert "on a cycle of 18 h in the order 5-2" in paper
    assert paper.count("<tr><td>") == len(report.summary["pushes"]) > 120
    assert "<img" not in paper


def test_the_command_s_csv_is_still_the_ovens_at_a_glance(cli, tmp_path):
    status, printed, _ = cli("battery", "--ovens", 3, "--first-push-at", "7.15", "--out", tmp_path / "b.csv")
    assert status == 0 and "07:15" in printed
    assert "Oven number" in (tmp_path / "b.csv").read_text(encoding="utf-8")
