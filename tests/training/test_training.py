from dataclasses import replace

import numpy as np
import pytest

from cokesim import InputError
from cokesim.presets import PRESETS
from cokesim.training.debrief.hand_over import hand_over
from cokesim.training.debrief.report import debrief_of
from cokesim.training.debrief.review import review
from cokesim.training.debrief.score import faults, score
from cokesim.training.exercise.events import Event
from cokesim.training.exercise.files import parse_exercise, shipped
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import World, faulty_oven, world_at
from cokesim.training.room.operators import operate, reference
from cokesim.training.room.view import look

from support import NOTHING_LEFT, STORED

CALM = replace(shipped("wet-coal"), events=())


def same(a, b):
    return all(value.tobytes() == getattr(b, name).tobytes() for name, value in vars(a).items())


def test_heat_borrowed_from_the_walls_counts_as_fuel():
    run = start_run(CALM).later(8).act("pause", 2).later(2)
    found = debrief_of("You", review(run), None)
    # Two hours of ten were not fired. Little of that is saved, since the coke pushed so far was hardly cooler.
    assert found.summary["hand_over_fuel_pct"] == pytest.approx(20, abs=2)
    assert -2 < found.summary["fuel_pct"] <= 0
    assert found.summary["green_pushes"] == found.summary["hand_over_green_pushes"] > 0
    assert found.tables["hand-over"]["You"][0] == found.summary["hand_over_green_pushes"]


def test_a_green_push_that_is_held_beyond_the_end_still_counts():
    run = start_run(replace(CALM, story=CALM.story.replace(ovens=10))).act("trim", 50, 4).later(17)
    run = run.act("hold", 2, 4).later(2)  # oven 4 is the ninth of ten, due at 18 h
    world = world_at(run)
    assert faults(run, world, NOTHING_LEFT)["green_pushes"].amount == 0
    assert faults(run, world)["green_pushes"].amount == 1


def test_the_hand_over_part_way_knows_nothing_of_later_events():
    run = start_run(shipped("weak-gas")).later(4)  # the fuel weakens later
    world = world_at(run)
    calm = replace(run, exercise=replace(run.exercise, events=()))
    assert np.array_equal(hand_over(run, world).pushes, hand_over(calm, world).pushes)


def test_the_hand_over_ends_after_the_longest_run_even_without_a_pusher():
    story = CALM.story.replace(ovens=2, hours=168)
    run = start_run(replace(CALM, story=story, events=(Event(kind="pusher", at_h=167),))).later(168)
    assert len(hand_over(run, world_at(run)).pushes) == 0


def test_the_command_lists_and_scores(cli_json):
    assert len(cli_json("exercise", "--list")["summary"]["exercises"]) == 8
    found = cli_json("exercise", "weak-gas", "--operator", "none")["summary"]
    assert found["score"] < 60 <= 80 <= found["reference_score"]


def test_a_calm_battery_stays_steady_with_realistic_surveys():
    run = start_run(CALM).later(48)
    world = world_at(run)
    view = look(run, world)
    assert score(run, world) == 100
    assert world.pushes["age_h"] == pytest.approx(20)
    assert 0.85 < view.uniformity() < 1  # plants aim at 0.90
    assert view.stability() >= 0.85


def test_the_walls_answer_slowly():
    steady, raised = (world_at(run.later(40)).pushes for run in (start_run(CALM), start_run(CALM).act("gas", 105)))
    gain = raised["axis_c"] - steady["axis_c"]
    assert 0 <= gain[steady["time_h"] < 2].max() < 0.2 * gain[-1]


def test_the_control_room_shows_nothing_that_is_hidden():
    wet, calm = start_run(shipped("wet-coal")), start_run(CALM)

    def laboratory(run, hour):
        return look(run.later(hour), world_at(run.later(hour))).laboratory

    assert laboratory(wet, 21) == laboratory(calm, 21)  # wet from hour 18, and the laboratory takes four
    assert laboratory(wet, 22)[-1].moisture_pct > 13
    twin = replace(shipped("wet-coal"), events=(*wet.exercise.events, Event(kind="fuel", at_h=24, value=70)))
    assert operate(wet, reference, hours=24)[0].actions == operate(start_run(twin), reference, hours=24)[0].actions


def test_the_reference_operator_finds_the_cold_wall():
    run, _ = operate(start_run(shipped("cold-wall"), seed=5), reference)
    assert next(action.oven for action in run.actions if action.kind == "trim") == faulty_oven(
        run, run.exercise.events[0]
    )


def test_each_control_does_what_it_says():
    def after(*action):
        return world_at(start_run(CALM).act(*action).later(4))

    usual = after("gas", 100)
    assert after("pause", 2).fuel_mj == pytest.approx(usual.fuel_mj * [0, 0, 1, 1])
    assert len(after("cycle", 24).pushes) == int(4 * 55 / 24)
    assert np.flatnonzero(after("trim", 110, 7).flues[-1] > usual.flues[-1]).tolist() == [6]
    held = after("hold", 3, 1).pushes
    assert held[held["oven"] == 1]["time_h"].tolist() == [3]


def test_a_version_2_run_opens_whole():
    run = parse_run((STORED / "run-2.json").read_bytes())
    assert (run.trainee, run.hour, run.actions[-1].in_words()) == ("Żaneta", 12, "Set value of the flues: 1350 °C")


def test_version_1_exercises_and_runs_still_open_and_replay_exactly(cli_json):
    exercise, run = (
        parse_exercise((STORED / "exercise-1.toml").read_bytes()),
        parse_run((STORED / "run-1.json").read_bytes()),
    )
    assert (len(exercise.events), exercise.story.order, exercise.scoring.output_pct) == (8, "2-1", 20)
    assert (run.exercise, run.seed, run.hour, len(run.actions)) == (exercise, 3, 12, 5)
    assert parse_run(run.text().encode()) == run
    resumed = World.from_bytes(world_at(run.until(5)).to_bytes())
    assert same(world_at(run, resumed), world_at(run))
    assert not same(world_at(replace(run, seed=4)), world_at(run))
    assert cli_json("exercise", "--replay", STORED / "run-1.json")["summary"]["score"] == score(run, world_at(run))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 1", "version = 9", "version 9"),
        ('goal = "Survive."', "", r"Goal \(goal\) is missing"),
        ("value = 12", "value = 50", r"In event 1: Moisture of the coal \(value\) is 50 %"),
        ("oven = 3", "oven = 30", "In event 5: .* up to 10"),
        ('kind = "pusher"', 'kind = "strike"', "In event 7: Kind"),
        ("push_temperature_c", "push_temp", r"In \[scenario\]: Unknown input"),
        ("hours = 16", "hours = 1e6", "from 1 to 168"),
    ],
)
def test_an_instructor_s_mistakes_are_named(old, new, words):
    with pytest.raises(InputError, match=words):
        parse_exercise((STORED / "exercise-1.toml").read_text().replace(old, new).encode())


@pytest.mark.parametrize(("ovens", "hours"), [(5, 6), (1, 7), (2, 20), (55, 0), (55, 1)])
def test_steady_running_scores_100_part_way_and_with_few_ovens_too(ovens, hours):
    run = start_run(replace(CALM, story=CALM.story.replace(ovens=ovens))).later(hours)
    assert score(run, world_at(run)) == 100


def test_weakening_a_fuel_near_the_threshold_of_preheating_cools_the_flues():
    fuel = {"fuel": "own", "fuel_analysis": "H2:67; N2:33", "heating": "flue_temperature", "flue_temperature_c": 1300}
    usual = replace(CALM, scenario=CALM.scenario.replace(**fuel), story=CALM.story.replace(ovens=5))
    weakened = replace(usual, events=(Event(kind="fuel", at_h=0, value=90),))
    steady, weak = (world_at(start_run(exercise).later(4)).flues[-1].mean() for exercise in (usual, weakened))
    assert weak < steady - 10


def test_a_battery_with_the_monograph_s_physics_runs_steadily_too():
    calm = replace(CALM, scenario=PRESETS["reference"].scenario, story=CALM.story.replace(ovens=10))
    run = start_run(calm).later(20)
    assert score(run, world_at(run)) == 100


def test_the_set_value_is_the_trainee_s_and_follows_the_cycle():
    run = start_run(replace(CALM, story=CALM.story.replace(ovens=5)), trainee="Ala")
    usual = look(run, world_at(run)).set_values[0]
    run = run.later(1).act("set", usual + 40).later(1).act("cycle", 22).later(1)
    view = look(run, world_at(run))
    assert view.set_values[:2] == pytest.approx([usual, usual + 40])
    assert view.set_values[2] == pytest.approx(np.interp(22, view.chart["cycle_h"], view.chart["flue_c"]) + 40)
    assert view.standpipes.shape == view.standpipe_ages_h.shape == (4, 5)
    assert parse_run(run.text().encode()) == run
