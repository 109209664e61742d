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
from cokesim.training.exercise.links import unpacked
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import World, world_at
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference
from cokesim.training.room.view import look

from support import NOTHING_LEFT, STORED, staged

CALM = replace(shipped("wet-coal"), events=())
OWN_FLUES = replace(CALM, scenario=CALM.scenario.replace(heating_wall="own", heat_loss_pct=10, standing_loss_w_m2k=0))


def same(a, b):
    return all(value.tobytes() == getattr(b, name).tobytes() for name, value in vars(a).items())


def test_heat_borrowed_from_the_walls_counts_as_fuel():
    run = start_run(OWN_FLUES).later(8).act("pause", 2).later(2)
    found = debrief_of("You", review(run), None)
    # Two hours of ten were not fired. Little of that is saved, since the coke pushed so far was hardly cooler.
    assert found.summary["hand_over_fuel_pct"] == pytest.approx(20, abs=2)
    assert -2 < found.summary["fuel_pct"] <= 0
    assert found.summary["green_pushes"] == found.summary["hand_over_green_pushes"] > 0
    assert found.tables["hand-over"]["You"][0] == found.summary["hand_over_green_pushes"]


def test_a_green_push_that_is_held_beyond_the_end_still_counts():
    run = staged(ovens=10).act("trim", 60, 4).act("trim", 60, 5).later(1)
    run = (
        run.act("hold", 18, 4).act("hold", 18, 3).act("hold", 18, 5).later(18)
    )  # oven 4 is the ninth of ten, due at 18 h
    world = world_at(run)
    assert faults(run, world, NOTHING_LEFT)["green_pushes"].amount == 0
    assert faults(run, world)["green_pushes"].amount >= 1


def test_the_hand_over_part_way_knows_nothing_of_later_events():
    run = staged({"kind": "fuel", "at_h": 5, "value": 85}).later(4)
    world = world_at(run)
    calm = replace(run, exercise=replace(run.exercise, events=()))
    assert np.array_equal(hand_over(run, world).pushes, hand_over(calm, world).pushes)


def test_the_hand_over_ends_after_the_longest_run_even_without_a_pusher():
    story = CALM.story.replace(ovens=2, hours=168)
    run = start_run(replace(CALM, story=story, events=(Event(kind="pusher", at_h=167),))).later(168)
    assert len(hand_over(run, world_at(run)).pushes) == 0


def test_the_command_lists_and_scores(cli_json, tmp_path):
    assert len(cli_json("exercise", "--list")["summary"]["exercises"]) == 9
    (file := tmp_path / "small.toml").write_text(
        staged({"kind": "fuel", "at_h": 1, "value": 85}, hours=16).exercise.text()
    )
    found = cli_json("exercise", file, "--operator", "none")["summary"]
    assert found["score"] < 60 <= 80 <= found["reference_score"]


def test_a_calm_battery_stays_steady_with_realistic_surveys():
    run = start_run(CALM).later(48)
    world = world_at(run)
    view = look(run, world)
    assert score(run, world) == 100
    assert world.pushes["age_h"] == pytest.approx(20)
    # docs/validation.md: real surveys hold waves of 5 to 15 K at 0.4 and 0.2 cycles per wall, and scatter by 10 to 14
    # K.
    inner = view.readings[:, :, 1:-1] - view.readings.mean(axis=2, keepdims=True)
    for per_wall in (0.4, 0.2):
        wave = np.abs(inner @ np.exp(2j * np.pi * per_wall * np.arange(54))) * 2 / 54
        assert 5 < wave.mean() < 15
    assert 10 < view.corrected.std(axis=0).mean() < 14
    assert view.stability() >= 0.85


def test_the_walls_answer_slowly():
    steady, raised = (world_at(run.later(40)).pushes for run in (staged(), staged().act("gas", 105)))
    gain = raised["axis_c"] - steady["axis_c"]
    assert 0 <= gain[steady["time_h"] < 2].max() < 0.2 * gain[-1]


def test_the_control_room_shows_nothing_that_is_hidden():
    rain = {"kind": "moisture", "at_h": 18, "value": 15}
    wet, calm = staged(rain), staged()

    def laboratory(run, hour):
        return look(run.later(hour), world_at(run.later(hour))).laboratory

    assert laboratory(wet, 21) == laboratory(calm, 21)  # wet from hour 18, and the laboratory takes four
    assert laboratory(wet, 22)[-1].moisture_pct > 13
    twin = staged(rain, {"kind": "fuel", "at_h": 24, "value": 70})
    assert operate(wet, reference, hours=24)[0].actions == operate(twin, reference, hours=24)[0].actions


def test_each_control_does_what_it_says():
    def after(*action):
        return world_at(start_run(CALM).act(*action).later(4))

    usual = after("gas", 100)
    assert after("pause", 2).fuel_mj == pytest.approx(usual.fuel_mj * [0, 0, 1, 1])
    assert len(after("cycle", 24).pushes) == int(4 * 55 / 24)
    trimmed = after("trim", 110, 7)
    assert np.flatnonzero(trimmed.flues[-1] > usual.flues[-1]).tolist() == [6]
    assert np.flatnonzero(trimmed.whole["heat_in"] > usual.whole["heat_in"]).tolist() == [11, 12]  # of ovens 6 and 7
    assert after("stop", 2).pushes["time_h"] == pytest.approx(usual.pushes["time_h"][:5] + 2)
    held = after("hold", 3, 1).pushes
    before, own = held[: np.flatnonzero(held["oven"] == 1)[0] + 1][-2:]["time_h"]
    assert before < 3 < own == pytest.approx(before + 1 / (55 / 20 + 2))  # once the pusher is free


def test_ovens_that_wait_are_pushed_one_at_a_time_and_keep_their_coking_time():
    run = start_run(CALM)
    for oven in run.exercise.story.sequence()[:11]:
        run = run.act("hold", 4, oven + 1)
    pushes = world_at(run.later(30)).pushes
    assert np.diff(pushes["time_h"]).min() == pytest.approx(1 / (55 / 20 + 2))  # two extra pushes an hour
    assert pushes["age_h"].min() > 19


def test_no_cycle_time_makes_the_pusher_faster_than_that():
    assert len(world_at(start_run(CALM).act("cycle", 8).later(4)).pushes) == 4 * (55 / 20 + 2)


@pytest.mark.parametrize(
    ("events", "action", "counts"),
    [
        ([], ("pause", 4), True),
        ([], ("gas", 160), True),
        ([{"kind": "gas_failure", "at_h": 0, "for_h": 4}], ("stop", 4), False),
    ],
)
def test_flues_past_a_limit_cost_points_unless_that_could_not_be_helped(events, action, counts):
    run = staged(*events).act(*action).later(12)
    world = world_at(run)
    means = world.flues.mean(axis=1)
    assert means.min() < 1150 + 25 or means.max() > 1420 - 25  # the usual limits, for sides 50 K apart
    assert (faults(run, world, NOTHING_LEFT)["flue_wall_hours"].factor < 0.9) == counts


@pytest.mark.parametrize(("waited_h", "is_free"), [(2, True), (4, False)])
def test_pushing_may_wait_two_hours_for_the_walls_after_a_gas_failure(waited_h, is_free):
    run = staged({"kind": "gas_failure", "at_h": 1, "for_h": 3}, hours=24).later(1).act("stop", 3 + waited_h).later(23)
    found = faults(run, world_at(run), NOTHING_LEFT)
    assert (found["output_pct"].factor == 1, found["fuel_pct"].factor == 1) == (is_free, is_free)


@pytest.mark.parametrize(("kind", "place"), [("stop", None), ("pause", None), ("hold", 3)])
def test_the_desk_refuses_no_hours_unless_that_ends_something(kind, place):
    standing = staged().act_at_desk(kind, 2, place)
    assert standing.later(1).act_at_desk(kind, 0, place).actions[-1].value == 0
    for run in (staged(), standing.later(2)):
        with pytest.raises(InputError, match="first type for how many hours"):
            run.act_at_desk(kind, 0, place)


def test_a_version_3_run_opens_whole_with_its_retries():
    run = parse_run((STORED / "run-3.json").read_bytes())
    assert run.exercise == parse_exercise((STORED / "exercise-3.toml").read_bytes())
    assert run.exercise == unpacked((STORED / "exercise-link-3.txt").read_text().strip())
    assert [(retry.from_h, retry.to_h) for retry in run.retries] == [(9, 5)]
    assert [action.in_words() for action in run.actions] == ["Trim wall 9: 120 % of the others", "Stop pushing: 2 h"]
    # What this seed drew when version 3 was made.
    assert [(event.kind, event.at_h, event.for_h, event.value, event.wall) for event in run.events] == [
        ("wall", 1, None, 120.0, 9),
        ("wall", 3, None, 81.0, 5),
        ("message", 7, None, None, None),
        ("moisture", 9, 6, 12.4, None),
    ]
    assert parse_run(run.text().encode()) == run


@pytest.mark.parametrize(("name", "released"), [("run-1.json", 67.8), ("run-2.json", 67.8)])
def test_released_runs_score_what_they_did(name, released):
    """The scores are those that cokesim 0.2.0 gives."""
    run = parse_run((STORED / name).read_bytes())
    assert run.exercise.old_rules and parse_run(run.text().encode()).exercise.old_rules
    assert score(run, world_at(run)) == released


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
        ("oven = 3", "oven = 30", "In event 5: .* wall up to 10"),
        ('kind = "pusher"', 'kind = "strike"', "In event 7: Kind"),
        ("push_temperature_c", "push_temp", r"In \[scenario\]: Unknown input"),
        ("value = 12", "value = 12\nvalue_up_to = 11", "value_up_to is 11, and needs value of at most that"),
        ("value = 12", "value = 12\nlatest_h = 16", "a start below 16 h"),
        ("hours = 16", "hours = 1e6", "from 1 to 168"),
    ],
)
def test_an_instructor_s_mistakes_are_named(old, new, words):
    with pytest.raises(InputError, match=words):
        parse_exercise((STORED / "exercise-1.toml").read_text().replace(old, new).encode())


@pytest.mark.parametrize(
    ("calm", "ovens", "hours"), [(CALM, 5, 6), (OWN_FLUES, 1, 7), (CALM, 2, 20), (CALM, 55, 0), (CALM, 55, 1)]
)
def test_steady_running_scores_100_part_way_and_with_few_ovens_too(calm, ovens, hours):
    run = start_run(replace(calm, story=calm.story.replace(ovens=ovens))).later(hours)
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
    assert view.set_values[-4:-2] == pytest.approx([usual, usual + 40])
    assert view.set_values[-2] == pytest.approx(np.interp(22, view.chart["cycle_h"], view.chart["flue_c"]) + 40)
    assert view.standpipes.shape == view.standpipe_ages_h.shape == (8 + 4, 5)
    assert parse_run(run.text().encode()) == run
