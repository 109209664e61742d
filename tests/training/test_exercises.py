"""The shipped exercises and the reference operator. `python -m benchmarks exercises` searches more widely."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import parse_exercise, shipped, shipped_names, shipped_text
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import faulty_oven, world_at
from cokesim.training.room.alarms import alarms
from cokesim.training.room.operators import flat_out, idle, operate, reasons, reference
from cokesim.training.room.view import look
from cokesim.wording import Display, Words, render

from support import NOTHING_LEFT, STORED

# The best constant gas flow and cycle time that the benchmark's search found, or near them.
CHEATS = {
    "cold-wall": (103, 20),
    "gas-failure": (108, 21.2),
    "more-output": (106, 19.1),
    "pusher-breakdown": (94, 20),
    "slowdown": (87, 22.5),
    "stuck-oven": (94, 20),
    "weak-gas": (109, 20),
    "wet-coal": (105, 20.2),
}


def small(name):
    return on_battery(shipped(name), shipped(name).scenario.replace(ovens=11))


def fails(run, world):
    return score(run, world, NOTHING_LEFT) < 60 or score(run, world) < 60


@cache
def watched(name):
    """The reference operator's run, and the red alarms that stood after its moves."""
    run, world, red = start_run(shipped(name)), None, set()
    while not run.finished:
        world = world_at(run, world)
        for move in reference(look(run, world)):
            run = run.act(*move)
        red |= {alarm.kind for alarm in alarms(look(run, world)) if alarm.red}
        run = run.later(1)
    return run, world_at(run, world), red


@pytest.mark.parametrize("name", shipped_names())
def test_the_reference_operator_passes_with_few_moves(name):
    run, world, red = watched(name)
    assert run.exercise.scenario.physics == "plant"
    assert score(run, world) >= 80
    assert len(run.actions) <= 10
    assert ("flues" in red) == (name == "weak-gas")  # there the sagging flues are the first sign
    assert "hot" not in red
    assert ("gas" in red, "stuck" in red) == (name == "gas-failure", name == "stuck-oven")


@pytest.mark.parametrize("name", shipped_names())
def test_neglect_and_cheats_fail(name):
    start = start_run(small(name))
    assert fails(*operate(start, idle))
    assert fails(*operate(start, flat_out))
    late = start.act("gas", CHEATS[name][0]).act("cycle", CHEATS[name][1]).later(start.exercise.story.hours - 4)
    world = world_at(late)
    for trick in (late, late.act("pause", 4), late.act("cycle", 60).act("gas", 40)):
        assert fails(trick.later(4), world_at(trick.later(4), world))


def test_each_move_has_its_reason():
    run, _ = operate(start_run(small("wet-coal")), reference, hours=23)
    assert [action.kind for action in run.actions] == ["gas", "set"]
    gas, set_value = reasons(run)
    assert "15 % moisture" in gas
    assert "Wet coal" in set_value
    assert reasons(run.until(5)) == []


def test_a_set_value_that_the_flues_do_not_follow_turns_red():
    def red_by_hour(run):
        views = (look(run.later(hours), world_at(run.later(hours))) for hours in (0, 1, 4))
        return [[alarm.red for alarm in alarms(view)] for view in views]

    raised = start_run(shipped("wet-coal")).act("set", 1350)
    assert red_by_hour(raised.act("gas", 108)) == [[False]] * 3
    assert red_by_hour(raised)[::2] == [[False], [True]]


def test_a_stuck_oven_must_be_held_and_its_gas_cut():
    start = start_run(shipped("stuck-oven")).later(3)
    oven = faulty_oven(start, start.exercise.events[0])
    tried, held = (world_at(run.later(17)) for run in (start.act("trim", 20, oven), start.act("hold", 24, oven)))
    assert oven not in [*tried.pushes["oven"], *held.pushes["oven"]]
    assert len(held.pushes) == 54  # one cycle, less that oven
    assert len(tried.pushes) == pytest.approx(54 - 16 * 0.25 * 55 / 20, abs=1)  # 16 attempts of a quarter of an hour
    assert held.overheated.sum() > 8
    assert watched("stuck-oven")[1].overheated.sum() == 0


def test_a_version_2_exercise_opens_and_plays():
    exercise = parse_exercise((STORED / "exercise-2.toml").read_bytes())
    run = start_run(exercise).later(12)
    world = world_at(run)
    assert np.flatnonzero(world.fuel_mj == 0).tolist() == [1, 2]
    assert np.flatnonzero(look(run, world).gas_pct == 0).tolist() == [1, 2]
    assert world.pushes[world.pushes["oven"] == 3]["time_h"].tolist() == [8]  # due at 5.4 h, and free at 8
    assert parse_run(run.text().encode()) == run
    endless = replace(exercise, events=exercise.events[2:])
    assert look(start_run(endless).later(12), world_at(start_run(endless).later(12))).stuck == [10]  # due at 10.8 h


@pytest.mark.parametrize("name", shipped_names())
def test_a_shipped_exercise_s_texts_are_words_also_in_a_saved_run(name):
    exercise = parse_run(start_run(shipped(name)).text().encode()).exercise
    story, messages = exercise.story, [event.message for event in exercise.events if event.message]
    assert all(isinstance(text, Words) for text in (story.title, story.briefing, story.goal, story.lesson, *messages))


def test_a_downloaded_briefing_is_converted_until_it_is_edited():
    file, us = shipped_text("wet-coal"), Display.of("us")
    assert "about 12.6 °F higher" in render(parse_exercise(file).story.briefing, us)  # 7 K × 1.8
    assert "about 7 K higher" in render(parse_exercise(file.replace(b"Heavy", b"Light")).story.briefing, us)
