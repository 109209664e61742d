"""Where a scenario's values came from."""

import pytest

from cokesim import InputError, Scenario, load_scenario, simulate, sweep
from cokesim.files.cases import cases_text, parse_cases
from cokesim.files.scenarios import caption, changed_inputs, from_link, parse_scenario, scenario_text, to_link
from cokesim.scenario.origins import origins_of, record_of

from support import STORED

RECORDED = load_scenario(STORED / "scenario-1-origins.toml")
NAMES = ("ovens", "moisture_pct", "ash_pct", "wall_conductivity_factor", "air_ratio")


def origins(s):
    return [origins_of(s)[name] for name in NAMES]


def test_the_record_tells_each_origin_and_a_default_that_nobody_gave_is_assumed():
    assert origins(RECORDED) == ["given", "given", "assumed", "fitted", "assumed"]


def test_a_value_that_is_changed_afterwards_is_given():
    changed = RECORDED.replace(moisture_pct=10, ash_pct=7, wall_conductivity_factor=1.05, air_ratio=1.2)
    assert origins(changed) == ["given"] * 5


def test_without_a_record_only_the_defaults_have_a_known_origin():
    released = load_scenario(STORED / "scenario-1.toml")
    found = origins_of(released)
    assert {name for name in found if found[name] == "unknown"} == set(released.differences(Scenario()))
    assert set(found.values()) == {"unknown", "assumed"}
    assert origins_of(released.replace(origins=record_of(released, found))) == found  # also for lists of pairs


def test_the_record_goes_through_files_links_and_cases():
    assert parse_scenario(scenario_text(RECORDED).encode()) == RECORDED
    assert from_link(to_link(RECORDED, RECORDED)) == (RECORDED, RECORDED)
    assert parse_cases(cases_text([RECORDED], {}).encode())[0] == [RECORDED]


def test_the_record_changes_no_result_caption_or_row():
    bare = RECORDED.replace(origins="")
    assert changed_inputs(RECORDED, bare) == [] and caption(RECORDED, bare) == caption(bare)
    assert simulate(RECORDED).summary == simulate(bare).summary
    grid = {"moisture_pct": [8]}
    assert sweep(RECORDED, grid).summary["rows"] == sweep(bare, grid).summary["rows"]


@pytest.mark.parametrize("record", ["guessed ovens", "given", "given <b>", "given" + " ovens" * 700, 3])
def test_a_damaged_record_is_refused(record):
    with pytest.raises(InputError, match=r"Origins \(origins\) is .*allowed: a record like"):
        Scenario(origins=record)
