"""The control room's early signs, log and tour."""

from dataclasses import replace

import numpy as np
import pytest

from cokesim import simulate
from cokesim.report import for_display
from cokesim.training.exercise.files import exercise_of, shipped
from cokesim.training.exercise.run import ACTIONS, start_run
from cokesim.training.exercise.world import faulty_oven, world_at
from cokesim.training.room import early_signs, help_texts, panels, readouts
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import look
from cokesim.training.tour import STOPS, tour_stop
from cokesim.wording import Display, Flagged, render
from cokesim.wording.units import conversion

US = Display.of("us")


def views(run, hours):
    world = None
    for hour in range(hours + 1):
        world = world_at(run.later(hour), world)
        yield look(run.later(hour), world)


def small(*events, ovens=8):
    return start_run(exercise_of({"title": "t", "briefing": "b", "goal": "g", "ovens": ovens, "events": list(events)}))


@pytest.fixture(scope="module")
def cold_wall():
    run = start_run(shipped("cold-wall"), 1)
    return faulty_oven(run, next(e for e in run.exercise.events if e.kind == "wall")), list(views(run, 26))


def test_a_cold_wall_shows_in_survey_and_standpipe_before_its_green_push(cold_wall):
    oven, seen = cold_wall
    green = next(push for push in seen[-1].pushes if push.state == "green")
    last = seen[int(green.time_h)]
    assert green.oven == oven
    messages = {alarm.kind: alarm.text for alarm in alarms(last) if not alarm.red}
    assert f"oven {oven} by -" in messages["wall"]
    assert f"oven {oven} by" in messages["standpipe"]
    assert readouts.ovens(last)[oven - 1].late
    assert len({index for view in seen for index in np.flatnonzero(view.late_by())} - {oven - 1}) <= 1


def test_a_green_push_stays_in_the_log(cold_wall):
    view = cold_wall[1][-1]
    push = next(push for push in view.pushes if push.state == "green")
    log = next(for_display(table, US) for table in panels.tables(view) if table.name == "log")
    assert "green" not in [alarm.kind for alarm in alarms(view)]
    assert [
        round(push.time_h, 1),
        f"Green push: oven {push.oven}, read at {push.coke_c * 1.8 + 32:.0f} °F",
    ] in log.rows


def test_a_known_lag_is_found_and_an_offset_is_none():
    ages = (np.arange(19)[:, None] + np.arange(55) * 18 / 55 + 16) % 18  # oven 1 ends at 16 h, oven 2 just after
    lag, offset = np.zeros(55), np.zeros(55)
    lag[0], offset[1] = 1.5, -60
    found = early_signs.late_by(
        600 + 200 * np.exp(-(((ages - lag - 15) / 2) ** 2)) + offset, ages, np.full((19, 2, 55), 1300.0)
    )
    assert found.tolist() == lag.tolist()


def test_one_odd_survey_is_no_wall_that_stays_out():
    readings = np.full((3, 2, 20), 1300.0)
    readings[-1, :, 4] -= 150
    readings[:, :, 9] -= 60
    assert np.flatnonzero(early_signs.walls_out(readings)).tolist() == [9]


@pytest.mark.parametrize(("kind", "value"), [("moisture", 14), ("density", 950), ("volatile_matter", 33), ("fuel", 92)])
def test_the_laboratory_speaks_when_the_result_arrives(kind, value):
    seen = views(small({"kind": kind, "at_h": 2, "value": value}), 6)
    assert [view.hour for view in seen if "laboratory" in [alarm.kind for alarm in alarms(view)]] == [6]


def test_a_single_oven_has_a_room_too():
    for view in views(small(ovens=1), 2):
        assert {chart.name for chart in panels.charts(view, 48, 950)} == set(help_texts.CHARTS)
        assert readouts.news(view) == []


def test_the_tour_covers_every_control_and_figure(cold_wall):
    told = {row[1] for number in range(5, len(STOPS)) for row in tour_stop(number).items[0].rows}
    assert {help_texts.CONTROLS[name].meaning for name in ACTIONS} <= told
    assert {help_texts.READOUTS[name].meaning for name in readouts.key_figures(cold_wall[1][0])} <= told


@pytest.mark.parametrize("offset", [-100, 0, 100])
def test_the_limit_of_the_flues_is_that_of_the_wall_whatever_the_reading_s_offset(offset):
    usual = shipped("wet-coal")
    s = usual.scenario.replace(flue_reading_offset_k=offset, flue_temperature_c=1280 + offset)
    for above, raised in ((-10, ["hot"]), (50, [])):
        limited = s.replace(wall_limit_c=simulate(s).summary["wall_temperature_max_c"] + above)
        (view,) = views(start_run(replace(usual, scenario=limited)), 0)
        assert [alarm.kind for alarm in alarms(view)] == raised
        notes = {hours: note for hours, *_, note in for_display(panels.heating_chart(view), US).rows}
        assert ["Wall too hot" in notes[hours] for hours in (16, 20, 30)] == [True, bool(raised), False]
        assert isinstance(notes[16], Flagged)
        assert ("Flues too cold" in notes[30]) == (offset < 100)


def test_a_set_value_in_fahrenheit_comes_back_as_it_was_typed():
    (view,) = views(small().act("set", (2380 - 32) / 1.8), 0)
    assert readouts.desk(view)["set"] * 1.8 + 32 == pytest.approx(2380)
    assert render(readouts.key_figures(view)["flues"], US).endswith("/ 2380 °F")


def test_the_desk_and_the_key_figure_agree_on_the_chart_s_set_value():
    (view,) = views(small().act("cycle", 19.3), 0)
    in_box = readouts.desk(view, conversion("°C", US))["set"] * 1.8 + 32
    assert in_box == pytest.approx(round(in_box))
    assert render(readouts.key_figures(view)["flues"], US).endswith(f"/ {in_box:.0f} °F")


def test_a_figure_that_moves_is_no_news_but_another_unusual_result_is():
    wet, weak = {"kind": "moisture", "at_h": 0, "value": 13}, {"kind": "fuel", "at_h": 4, "value": 96}
    seen = list(views(small(wet, weak), 8))
    first, second = (next(a.text for a in alarms(seen[hour]) if a.kind == "laboratory") for hour in (4, 6))
    assert first != second
    keys = [{key for key in readouts.news(view) if key.startswith("laboratory")} for view in seen]
    assert [hour for hour in range(1, 9) if keys[hour] - keys[hour - 1]] == [4, 8]  # results take 4 h


def test_the_set_values_stay_out_of_the_legend():
    (view,) = views(small(), 0)
    trend = next(chart for chart in panels.charts(view, 48, 950) if chart.name == "flue-trend")
    assert [series.name for series in trend.series if series.in_legend] == ["Pusher side", "Coke side"]
