import json
import shutil
from dataclasses import replace
from types import SimpleNamespace

import pytest

from cokesim.cli import classroom as command
from cokesim.errors import InputError
from cokesim.presets import PRESETS
from cokesim.training.debrief.classroom import MOST_RUNS, class_report, replay_class
from cokesim.training.debrief.ranking import standings
from cokesim.training.debrief.score import score
from cokesim.training.exercise.files import Scoring, parse_exercise, shipped
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.exercise.world import world_at
from cokesim.wording import Display, render

from support import EXAMPLES, STORED

CLASS = EXAMPLES / "synthetic-class"
ANNA, BEN, CHEN = (parse_run(path.read_bytes()) for path in sorted(CLASS.iterdir()))


def report_of(**runs):
    return class_report(replay_class([(name, run.text().encode) for name, run in runs.items()]))


def test_the_command_replays_a_folder_and_goes_on_after_bad_files(cli, tmp_path):
    shutil.copytree(CLASS, tmp_path / "runs")
    (tmp_path / "runs/cut.json").write_text(ANNA.text()[:99])
    old = STORED / "run-1.json"
    code, out, _ = cli("class", str(tmp_path / "runs"), str(old), str(tmp_path / "gone.json"), "--json")
    summary = json.loads(out)["summary"]
    runs = {run["trainee"]: run for run in summary["runs"]}
    assert (code, set(runs)) == (0, {"", "Anna", "Ben", "Chen"})
    assert runs["Ben"]["score"] == score(BEN, world_at(BEN)) < runs["Anna"]["score"]
    assert "slow answer (heating value of the fuel)" in runs["Ben"]["mistakes"]
    assert "no answer (heating value of the fuel)" in runs["Chen"]["mistakes"]
    assert [each["file"] for each in summary["left_out"]] == ["cut.json", "gone.json"]
    assert "not valid JSON" in summary["left_out"][0]["cause"]


def test_odd_runs_are_shown_as_they_are():
    lenient = replace(CHEN, exercise=replace(CHEN.exercise, scoring=Scoring(green_pushes=1000)))
    report = report_of(a=ANNA, b=ANNA, c=replace(BEN.until(3), trainee="", seed=2), d=lenient)
    table = report.tables["class"]
    assert list(table["Trainee"]) == ["Anna (a)", "Anna (b)", "Chen", "No name (c)"]
    assert [run["not_ranked"] for run in report.summary["runs"]] == [None, None, "edited", "unfinished"]
    assert list(table["Score"].notna()) == [True, True, False, False]
    assert table["Not ranked"][3] == "unfinished: 3 of 16 h"
    assert "4 runs on 2 different seeds, 2 not ranked" in report.verdict
    assert "'b' holds the same run as 'a'" in report.warnings[0]


def standing_of(*runs, given=()):
    reviews = [SimpleNamespace(run=run, score=run.seed) for run in runs]
    return [each.rank or each.cause for each in standings(reviews, given)]


def test_only_finished_first_tries_of_the_exercise_that_was_set_are_ranked():
    usual = shipped("weak-gas")
    lenient = replace(usual, scoring=Scoring(green_pushes=1000))
    good, better, edited = (start_run(*each).later(48) for each in ((usual, 1), (usual, 2), (lenient, 3)))
    assert standing_of(good, better, good.back_to(3).later(48), good.until(9)) == [2, 1, "retried", "unfinished"]
    assert standing_of(good, edited, edited) == [1, "edited", "edited"]
    assert standing_of(edited) == ["edited"]
    assert standing_of(good, edited, given=[lenient]) == ["edited", 1]
    own = replace(CHEN, exercise=replace(CHEN.exercise, scoring=Scoring(green_pushes=1000)))
    assert standing_of(CHEN, own) == ["edited", "edited"]  # either may be the instructor's
    assert standing_of(CHEN, own, given=[CHEN.exercise]) == [1, "edited"]


@pytest.mark.parametrize("battery", [None, "stamped"])
def test_the_seed_that_an_instructor_hands_out_is_no_edit(battery):
    usual = on_battery(shipped("unknown"), PRESETS[battery].scenario) if battery else shipped("unknown")
    handed_out = parse_exercise(usual.with_seed(7).text().encode())
    by_file, by_name = start_run(handed_out).later(99), start_run(usual, 8).later(99)
    assert standing_of(by_file) == [1]
    assert standing_of(by_file, by_name) == standing_of(by_file, by_name, given=[handed_out]) == [2, 1]


def test_debriefs_share_one_reference_run_and_names_stay_text(cli, tmp_path, monkeypatch):
    name, operate, calls = "=1+1 <i>12 K", command.operate, []
    monkeypatch.setattr(command, "operate", lambda *given, **more: calls.append(1) or operate(*given, **more))
    files = [tmp_path / "a.json", tmp_path / "b.json"]
    for file, run in zip(files, (ANNA, BEN), strict=True):
        file.write_text(replace(run, trainee=name).text())
    cli("class", *map(str, files), "--unit", "F", "--out", str(tmp_path / "class.csv"))
    assert f"\n'{name} (a.json)," in (tmp_path / "class.csv").read_text()
    assert not calls
    cli("class", *map(str, files), "--debriefs", str(tmp_path / "out"))
    sheets = [path.read_text(encoding="utf-8") for path in (tmp_path / "out").iterdir()]
    assert (len(sheets), len(calls)) == (2, 1)
    assert all("=1+1 &lt;i&gt;12 K" in sheet and "<i>" not in sheet for sheet in sheets)


@pytest.mark.parametrize(("count", "message"), [(0, "0 files"), (MOST_RUNS + 1, "101 files"), (1, "'x.'.*is empty")])
def test_a_class_needs_a_good_run_and_has_a_limit(count, message):
    with pytest.raises(InputError, match=message):
        replay_class([("x\udcb3", bytes)] * count)


def test_a_file_s_fault_is_told_in_the_reader_s_units_and_to_programs_in_metric():
    too_hot = ANNA.document() | {"actions": [{"hour": 0, "kind": "set", "value": 2000}]}
    report = class_report(replay_class([("a", ANNA.until(1).text().encode), ("b", json.dumps(too_hot).encode)]))
    assert "is 3632 °F; allowed" in render(report.notes[0], Display.of("us"))  # 2000 × 1.8 + 32
    assert "is 2000 °C; allowed" in report.summary["left_out"][0]["cause"]
