import re
from dataclasses import replace

import pytest

from cokesim import InputError
from cokesim.report import Report, for_display
from cokesim.training.debrief import decision
from cokesim.training.debrief.report import debrief_of
from cokesim.training.debrief.review import review
from cokesim.training.debrief.score import Fault, costs, explanation, score
from cokesim.training.exercise.files import Scoring, exercise_of
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import world_at
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference
from cokesim.training.room.view import look
from cokesim.wording import Display, render

from support import staged

US = Display.of("us")


def small(*events, **story):
    top = {"title": "Small", "briefing": "b", "goal": "g", "ovens": 8, "hours": 24, "version": 3}
    return exercise_of({**top, **story, "events": list(events)})


def test_the_explanation_has_the_amounts_of_its_exercise():
    amounts = {"green_pushes": 3, "overheated_oven_hours": 17, "fuel_pct": 9, "output_pct": 6}
    text = explanation(replace(small(), scoring=Scoring(**amounts, free_fuel_pct=-1, free_output_pct=5)))
    for part in (
        "3 green pushes",
        "17 oven-hours",
        "9 % of extra fuel beyond -1 %",
        "6 % of pushes off the plan beyond 5 %",
    ):
        assert part in text


@pytest.mark.parametrize(
    ("trainee", "expected"),
    [
        ("Zoë O'Neil", "zoë-o-neil-small-seed-7.json"),
        ("प्रिया शर्मा", "प्रिया-शर्मा-small-seed-7.json"),
        ("Zoe\u0308", "zoë-small-seed-7.json"),
        ("", "small-seed-7.json"),
        ('../=a\\b:"c"', "a-b-c-small-seed-7.json"),
        ("李" * 60, "李" * 28 + "-small-seed-7.json"),
    ],
)
def test_a_file_name_has_trainee_exercise_and_seed(trainee, expected):
    assert start_run(small(), 7, trainee).file_name() == expected


WET = {"kind": "moisture", "at_h": 2, "value": 15}
WALL = {"kind": "wall", "at_h": 1, "value": 60, "wall": 3}
PUSHER = {"kind": "pusher", "at_h": 2, "for_h": 3}


def played(event, *moves, hours=12, trainee=""):
    run = start_run(small(event), trainee=trainee)
    for hour, *move in moves:
        run = run.later(hour - run.hour).act(*move)
    return review(run.later(hours - run.hour))


@pytest.mark.parametrize(
    ("event", "moves", "answer_h"),
    [
        (WET, [(1, "gas", 95), (7, "gas", 93), (8, "trim", 110, 1), (9, "gas", 110)], 9),
        (WET, [(7, "gas", 101), (8, "gas", 104), (9, "gas", 108)], 9),
        ({"kind": "fuel", "at_h": 1, "value": 86}, [(6, "gas", 101)], None),
        ({"kind": "gas_failure", "at_h": 1, "for_h": 3}, [(1, "cycle", 20), (2, "stop", 2)], 2),
        (WET, [(7, "gas", 120), (7, "gas", 100)], None),
        ({**WET, "value": 5}, [(6, "gas", 110), (7, "pause", 1)], 7),
        (WALL, [(3, "trim", 120, 4), (4, "trim", 90, 3), (5, "gas", 110), (6, "trim", 140, 3)], 6),
        (PUSHER, [(3, "pause", 0), (4, "pause", 1)], 4),
        (PUSHER, [(5, "pause", 1)], None),
        ({"kind": "output", "at_h": 1, "value": 80}, [(2, "cycle", 10), (3, "cycle", 30)], 3),
    ],
)
def test_the_answer_is_the_first_action_that_fits(event, moves, answer_h):
    (answer,) = played(event, *moves).responses
    assert (answer.action and answer.action.hour) == answer_h


@pytest.mark.parametrize(("gas_in_standstill", "answer_h"), [(60, None), (75, 4)])
def test_gas_cut_for_a_standstill_neither_hides_nor_fakes_the_answer_to_weak_gas(gas_in_standstill, answer_h):
    for weak_from_h in (1, 3):
        run = start_run(small(PUSHER, {"kind": "fuel", "at_h": weak_from_h, "value": 82}))
        run = run.later(2).act("gas", 60).later(2).act("gas", gas_in_standstill).later(1).act("gas", 100).later(1)
        answer = next(each for each in review(run).responses if each.event.kind == "fuel")
        assert (answer.action and answer.action.hour) == answer_h


def test_an_answer_is_timed_from_the_laboratory_result():
    report = debrief_of("You", played({**WET, "value": 12}, (9, "gas", 110)), None)
    # Sampled at hour 2, and the laboratory takes 4 h.
    assert report.summary["events"] == [{"kind": "moisture", "at_h": 2, "sign_h": 6, "answer_h": 9, "response_h": 3}]
    assert "at hour 6, was the laboratory's" in report.verdict
    assert "3 h after that sign, at hour 9 (Gas flow: 110" in report.verdict


def test_a_wall_shows_in_the_survey_and_a_fault_is_dated():
    seen = review(staged(WALL, ovens=20, hours=24).later(24))
    sign, then = seen.responses[0].sign, seen.run.until(seen.responses[0].sign.hour)
    assert f"wall 3 in the survey, {look(then, world_at(then)).walls_out()[2]:+.0f} K from" in sign.text
    report = debrief_of("You", seen, None)
    green = next(push for push in look(seen.run, seen.world).pushes if push.state == "green")
    assert 0 <= seen.onsets["green_pushes"].hour - green.time_h < 1
    assert f"oven {green.oven} was pushed green" in list(report.tables["costs"]["How"])
    assert "No fitting answer came: a trim up." in report.verdict
    assert sum(report.summary["points_lost"].values()) == pytest.approx(100 - score(seen.run, world_at(seen.run)))


def test_an_action_after_a_warning_is_ahead_of_the_sign():
    run = start_run(small({"kind": "message", "at_h": 1, "message": "Rain."}, WET)).later(1).act("gas", 110).later(7)
    report = debrief_of("You", review(run), None)
    assert "A message had come at hour 1: 'Rain.'" in report.verdict
    assert "The answer came ahead of any sign, at hour 1" in report.verdict
    assert report.summary["events"][0]["response_h"] == 0


def debriefed(run):
    return debrief_of("You", review(run), operate(run, reference, hours=run.hour))


def test_the_debrief_names_the_move_that_cost_most_and_not_a_harmless_one():
    run = staged(hours=16).later(2).act("set", 1282).later(3).act("gas", 75).later(7).act("gas", 100).later(4)
    report = debriefed(run)
    assert report.summary["costliest_hour"] == 5
    assert "came at hour 5 (Gas flow: 75 % of the start)" in report.verdict
    assert "Next time: Leave the battery as it is." in report.verdict


def test_doing_nothing_is_a_decision_from_the_first_sign_and_a_token_move_is_no_answer():
    start = staged({"kind": "pusher", "at_h": 3, "for_h": 8}, hours=24)
    report = debriefed(start.later(24))
    assert "not to act at hour 3" in report.verdict
    assert re.search(r"On the screen then: .*The pusher is out of action.\nNext time: Gas flow: 60 %", report.verdict)
    token = debrief_of("You", review(start.later(3).act("gas", 99).later(9)), None)
    assert "A move at hour 3 was too small (Gas flow: 99" in token.verdict
    assert token.summary["events"][0]["answer_h"] is None


def test_a_right_move_is_not_blamed_and_the_end_of_a_fault_is_a_new_decision():
    start = staged({"kind": "pusher", "at_h": 1, "for_h": 6}, ovens=5, hours=14)
    forgot_the_gas = debriefed(start.later(1).act("gas", 60).later(13))
    assert "not to act at hour 7" in forgot_the_gas.verdict  # when the pusher runs again
    start = staged({"kind": "gas_failure", "at_h": 1, "for_h": 3}, ovens=5, hours=10)
    only_resumed = start.later(1).act("stop", 24).later(3).act("stop", 0).later(6)
    screen = look(only_resumed.until(4), world_at(only_resumed.until(4)))
    chosen = decision.Decision(4, 10, 100, 50, screen, [only_resumed.actions[-1]], [])
    assert "to do no more after a right move at hour 4 (Resume pushing)" in decision.told(chosen)[0]


def test_a_move_just_before_a_fault_is_not_blamed_and_the_advice_goes_on_to_the_fault_s_end():
    start = staged({"kind": "gas_failure", "at_h": 2, "for_h": 4}, ovens=5, hours=10)
    verdict = debriefed(start.later(1).act("trim", 101, 2).later(9)).verdict
    assert "not to act at hour 2" in verdict
    assert re.search("Next time: Stop pushing.* Then at hour 6: Resume pushing.", verdict)


def test_trying_again_goes_back_to_any_hour_and_is_recorded():
    run = staged(ovens=5).later(2).act("gas", 90).later(3).act("gas", 50).later(2)
    again = run.back_to(5)
    assert (again.hour, again.actions) == (5, run.actions[:1])
    assert "Tried again from hour 5." in debrief_of("You", review(parse_run(again.text().encode())), None).verdict
    with pytest.raises(InputError, match="from 0 to 7 h"):
        run.back_to(8)


@pytest.mark.parametrize("hours", [0, 1])
def test_a_debrief_part_way_betrays_nothing(hours):
    report = debrief_of("You", played(WET, hours=hours), None)
    assert "oisture" not in report.model_dump_json()


@pytest.mark.parametrize(
    ("halvings", "expected"),
    [((1, 0, 1, 0), [37.5, 0, 37.5, 0]), ((0, 0, 0, 0), [0, 0, 0, 0]), ((2000, 2000, 2000, 0), [33.3, 33.4, 33.3, 0])],
)
def test_costs_add_up_to_the_points_lost(halvings, expected):
    assert list(costs({key: Fault("", "", 0, each) for key, each in enumerate(halvings)}).values()) == expected


def test_the_name_is_in_the_headline_and_the_exports_as_text():
    name = "Shift 12 K"
    report = debrief_of(name, played(WET, trainee=name), None)
    assert name in render(report.finding, US).split("\n")[0]
    for item in report.items:
        assert item.name.endswith("-shift-12-k-small-seed-1")
        assert name in for_display(item, US).model_dump_json() or item.name.startswith("debrief-moisture")
    assert report.main_item().title == "Score"


def test_the_timeline_says_why_the_reference_operator_moved():
    seen = played(WET)
    report = debrief_of("You", seen, operate(seen.run, reference, hours=seen.run.hour))
    moves = " ".join(report.tables["timeline"]["Reference operator"])
    assert "Gas flow: " in moves and "% moisture" in moves


def test_gas_that_was_raised_ahead_of_the_event_is_an_answer_unless_it_was_taken_back():
    rain = {**WET, "at_h": 5}
    for moves, took in (([(1, "gas", 110)], 0), ([(1, "gas", 110), (3, "gas", 100)], None)):
        assert debrief_of("You", played(rain, *moves), None).summary["events"][0]["response_h"] == took


def test_a_run_that_was_cut_off_says_so():
    with pytest.raises(InputError, match="cut off"):
        parse_run(start_run(small()).text().encode()[:-300])


def test_a_debrief_converts_its_own_quantities_and_none_in_a_message():
    dense = {"kind": "density", "at_h": 1, "value": 961.108, "message": "Coal of 961 kg/m³."}  # 60 lb/ft³
    seen = played(dense, (2, "set", 1350), hours=8)
    sent = debrief_of("You", seen, operate(seen.run, reference, hours=8)).model_dump_json()
    report = Report.model_validate_json(sent)
    assert "of the coal: 60 lb/ft³. The first sign, at hour 1, was the message 'Coal of 961 kg/m³.' No" in render(
        report.finding, US
    )
    timeline = for_display(report.items[-1], US).model_dump_json()
    assert "Set value of the flues: 2462 °F." in timeline
    assert "the coal weighs" in timeline and "kg/m³" not in timeline
