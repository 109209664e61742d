from dataclasses import replace

import pytest

from cokesim.training.exercise import Scoring, exercise_of
from cokesim.training.run import start_run
from cokesim.training.scoring import explanation


def small(*events, **story):
    top = {"title": "Small", "briefing": "b", "goal": "g", "ovens": 8, "hours": 12}
    return exercise_of({**top, **story, "events": list(events)})


def test_the_explanation_has_the_amounts_of_its_exercise():
    amounts = {"green_pushes": 3, "overheated_oven_hours": 17, "fuel_pct": 9, "output_pct": 6}
    text = explanation(replace(small(), scoring=Scoring(**amounts, free_fuel_pct=-1, free_output_pct=5)))
    for part in ("3 green pushes", "17 oven-hours", "9 % of fuel", "beyond 99 %", "every 6 %", "more than 5 %"):
        assert part in text


@pytest.mark.parametrize(
    ("trainee", "expected"),
    [
        ("Zoë O'Neil", "zoë-o-neil-small-seed-7.json"),
        ("", "small-seed-7.json"),
        ('../=a\\b:"c"', "a-b-c-small-seed-7.json"),
        ("李" * 60, "李" * 23 + "-small-seed-7.json"),
    ],
)
def test_a_file_name_has_trainee_exercise_and_seed(trainee, expected):
    assert start_run(small(), 7, trainee).file_name() == expected
