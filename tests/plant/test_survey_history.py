"""Several files of synthetic surveys as one history, in Python, in the command, and as the browser keeps them."""

import json

import pytest

from cokesim import InputError, Scenario, flue_survey, save_scenario
from cokesim.analysis import NamedFile
from cokesim.plant.survey import kept
from cokesim.plant.survey.history import SurveyFile
from tests.plant.synthetic_surveys import as_csv, battery, with_fault
from tests.support import ROOT

FOUND = with_fault(battery(2, days=3, scatter=4, offsets=0)[0], -30, surveys=slice(4))


@pytest.fixture
def days(tmp_path):
    paths = [tmp_path / f"{name}.csv" for name in "abc"]
    for day, path in enumerate(paths):
        path.write_text(as_csv(FOUND, day))
    return paths


def figures(summary):
    return {key: value for key, value in summary.items() if key != "sheets"}


def test_files_in_any_order_and_given_twice_equal_one_file_of_all_days(days, tmp_path):
    (tmp_path / "all.csv").write_text(as_csv(FOUND))
    whole, report = flue_survey(tmp_path / "all.csv"), flue_survey([days[2], days[0], days[1], days[0]])
    assert figures(report.summary) == figures(whole.summary)
    assert (whole.summary["days"], whole.summary["mended_walls"][0]["wall"]) == (3, 17)
    assert "count once: 1, such as 2026-03-01" in " ".join(report.warnings)


def test_days_without_dates_are_told_apart_by_their_readings(days):
    for path in days:
        path.write_text(path.read_text().partition("\n")[2])
    summary = flue_survey([*days, days[1]]).summary
    assert (summary["surveys"], list(summary["sheets"])) == (12, ["a.csv", "b.csv", "c.csv"])


def test_the_command_takes_further_files_on_either_side_of_the_scenario(days, tmp_path, cli, cli_json):
    oven = tmp_path / "oven.txt"  # a scenario, despite its name
    save_scenario(Scenario(moisture_pct=8), tmp_path / "oven.toml")
    (tmp_path / "oven.toml").rename(oven)
    assert cli_json("survey", days[0], oven)["summary"]["days"] == 1
    assert cli_json("survey", *days, oven)["summary"] == cli_json("survey", days[0], oven, *days[1:])["summary"]
    days[1].write_text("no;survey\n1;2\n")
    assert "b.csv: No flue survey" in str(cli("survey", *days))


def test_the_stored_sample_still_opens_and_is_written_again_unchanged():
    sample = json.loads((ROOT / "tests/stored/surveys-1.json").read_text())
    files = kept.from_kept(sample)
    assert kept.to_kept(files) == sample
    assert flue_survey([NamedFile(*file) for file in files]).summary["coke_side_mean_c"] == 1320
    for damaged in ({**sample, "version": 2}, {**sample, "files": [{**sample["files"][0], "walls": [1]}]}, []):
        with pytest.raises(InputError, match="Start afresh"):
            kept.from_kept(damaged)


def test_a_workbook_that_grows_replaces_itself_and_a_full_history_says_so(monkeypatch):
    first_day = FOUND._replace(**{name: getattr(FOUND, name)[:4] for name in FOUND._fields[1:]})
    files = kept.with_file([SurveyFile("old", first_day)], SurveyFile("new", FOUND))
    assert [file.name for file in files] == ["new"]
    monkeypatch.setattr(kept, "MOST_READINGS", 1000)
    with pytest.raises(InputError, match="history is full"):
        kept.with_file([], files[0])
