"""The shipped exercises and the reference operator. `python -m benchmarks exercises` measures them on many seeds."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from benchmarks.cheats import blind_score
from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import parse_exercise, shipped, shipped_names
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.operator.playing import flat_out, idle, operate, reasons
from cokesim.training.operator.reference import reference
from cokesim.training.room.alarms import alarms
from cokesim.training.room.view import look
from cokesim.wording import Words

from support import NOTHING_LEFT, STORED, staged


@cache
def small(name):
    return on_battery(shipped(name), shipped(name).scenario.replace(ovens=11))


def fails(run, world):
    return score(run, world, NOTHING_LEFT) < 60 or score(run, world) < 60


@pytest.mark.parametrize("name", shipped_names())
def test_the_reference_operator_passes_with_few_moves_and_neglect_fails(name):
    start = start_run(small(name))
    run, world = operate(start, reference)
    assert run.events and run.exercise.scenario.shares_walls and not run.exercise.old_rules
    assert score(run, world) >= 80
    assert len(run.actions) <= 20
    assert fails(*operate(start, idle))
    assert fails(*operate(start, flat_out))


@pytest.mark.parametrize(("name", "seed", "gas"), [("wet-coal", 202, 107), ("gas-failure", 207, 109)])
def test_firing_high_before_there_is_a_reason_does_not_pass(name, seed, gas):
    assert blind_score(small(name), ((0, ("gas", gas, None)),), seed) < 60


@pytest.mark.thorough
@pytest.mark.parametrize("name", shipped_names())
def test_the_whole_battery_can_be_run_but_not_by_heart(name):
    seeds = [seed for seed in range(1, 9) if start_run(shipped(name), seed).events][:4]
    run, world = operate(start_run(shipped(name), seeds[0]), reference)
    assert score(run, world) >= 80
    moves = tuple((action.hour, (action.kind, action.value, action.place)) for action in run.actions)
    assert min(blind_score(run.exercise, moves, seed) for seed in seeds[1:]) < 50


def test_the_seed_draws_time_size_and_place_within_the_exercise_s_ranges():
    (planned,) = shipped("cold-wall").events
    drawn = [start_run(shipped("cold-wall"), seed).events[0] for seed in range(60)]
    for name, low, high in (
        ("at_h", planned.at_h, planned.latest_h),
        ("value", planned.value, planned.value_up_to),
        ("wall", 2, 55),
    ):
        values = {getattr(event, name) for event in drawn}
        assert len(values) > 5 and low <= min(values) and max(values) <= high
    warning, order = start_run(shipped("more-output"), 1).events
    assert (warning.kind, order.at_h - warning.at_h) == ("message", 4)


def test_the_unknown_exercise_has_none_one_or_two_faults_and_names_none():
    runs = [start_run(small("unknown"), seed) for seed in range(30)]
    assert {len(run.events) for run in runs} == {0, 1, 2}
    assert not any(event.message for run in runs for event in run.events)
    assert score(*operate(next(run for run in runs if not run.events), idle)) == 100


def test_each_move_has_its_reason():
    run, _ = operate(staged({"kind": "moisture", "at_h": 2, "value": 15}), reference, hours=7)
    assert [action.kind for action in run.actions] == ["gas", "set"]
    gas, set_value = reasons(run)
    assert "15 % moisture" in gas
    assert "set value follows" in set_value
    assert reasons(run.until(5)) == []


def test_a_set_value_that_the_flues_do_not_follow_turns_red():
    def red_by_hour(run):
        views = (look(run.later(hours), world_at(run.later(hours))) for hours in (0, 1, 4))
        return [[alarm.red for alarm in alarms(view)] for view in views]

    raised = staged(ovens=55).act("set", 1350)
    assert red_by_hour(raised.act("gas", 115)) == [[False]] * 3
    assert red_by_hour(raised)[::2] == [[False], [True]]


def test_a_stuck_oven_must_be_held_and_the_gas_of_both_its_walls_cut():
    start = staged({"kind": "stuck", "at_h": 0, "for_h": 22, "oven": 6}, ovens=20)  # the second to be due, at 2 h
    tried, held = (world_at(run.later(20)) for run in (start, start.act("hold", 24, 6)))
    assert 6 not in [*tried.pushes["oven"], *held.pushes["oven"]]
    assert len(held.pushes) == 19  # one cycle, less that oven
    assert len(tried.pushes) == pytest.approx(19 - 18.5 * 0.25, abs=1)  # an attempt of a quarter of an hour each hour
    assert held.flues[-1, [5, 6]].min() > 1420 - 25
    run, world = operate(start, reference, hours=20)
    assert {action.wall for action in run.actions if action.kind == "trim"} == {6, 7}
    assert world.flues.max() < 1420 - 25


def test_a_version_2_exercise_opens_and_plays():
    exercise = parse_exercise((STORED / "exercise-2.toml").read_bytes())
    run = start_run(exercise).later(12)
    world = world_at(run)
    assert np.flatnonzero(world.fuel_mj == 0).tolist() == [1, 2]
    assert look(run, world).hours[look(run, world).gas_pct == 0].tolist() == [1, 2]
    assert world.pushes[world.pushes["oven"] == 3]["time_h"].tolist() == [8]  # due at 5.4 h, and free at 8
    assert parse_run(run.text().encode()) == run
    endless = replace(exercise, events=exercise.events[2:])
    assert look(start_run(endless).later(12), world_at(start_run(endless).later(12))).stuck == [10]  # due at 10.8 h


@pytest.mark.parametrize("name", shipped_names())
def test_a_shipped_exercise_s_texts_are_words_also_in_a_saved_run(name):
    exercise = parse_run(start_run(shipped(name)).text().encode()).exercise
    story, messages = exercise.story, [event.message for event in exercise.events if event.message]
    assert all(isinstance(text, Words) for text in (story.title, story.briefing, story.goal, story.lesson, *messages))


@pytest.mark.parametrize("name", shipped_names())
def test_a_downloaded_exercise_is_the_same_exercise(name):
    assert parse_exercise(shipped(name).text().encode()) == shipped(name)
