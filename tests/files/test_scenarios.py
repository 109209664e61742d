"""Scenarios as values, files and links. The files in stored/ were saved by released versions: never edit them."""

import json
from urllib.parse import urlencode

import pytest

from cokesim import InputError, Scenario, load_scenario, save_scenario
from cokesim.files.scenarios import from_link, parse_scenario, to_link

from support import STORED

pytestmark = pytest.mark.quick
SAVED = Scenario(
    moisture_pct=8.5,
    brick="dense_silica",
    fuel="own",
    fuel_analysis={"H2": 55, "CH4": 30, "N2": 15},
    gas_schedule=[(0, 120), (50, 82.5)],
    softening_temperature_c=390,
    charge_conductivity_factor=0.9,
)
BAD = [
    ("moisture_pct", "nan", "Moisture (moisture_pct) is 'nan'; allowed: a number from 0 to 20 %."),
    ("moisture_pct", "inf", "Moisture (moisture_pct) is 'inf'; allowed: a number from 0 to 20 %."),
    ("moisture_pct", "wet", "Moisture (moisture_pct) is 'wet'; allowed: a number from 0 to 20 %."),
    ("moisture_pct", 45, "Moisture (moisture_pct) is 45 %; allowed: a number from 0 to 20 %."),
    ("moisture_pct", "", "Moisture (moisture_pct) is empty; allowed: a number from 0 to 20 %."),
    ("moistur_pct", 8, "Unknown input 'moistur_pct'. Did you mean moisture_pct?"),
    ("time_steps", 1e9, "Steps in a cycle (time_steps) is 1000000000; allowed: a whole number from 40 to 4000."),
    ("push", "soon", "Push (push) is 'soon'; allowed: cycle_time, axis_temperature."),
]


def test_version_1_files_and_links_still_open():
    assert load_scenario(STORED / "scenario-1.toml") == SAVED
    assert from_link((STORED / "link-1.txt").read_text().strip()) == (SAVED, Scenario(half_width_mm=250))
    assert from_link("v=1") == (load_scenario(STORED / "defaults-1.toml"), None)


def test_files_and_links_lose_nothing(tmp_path):
    scenario = SAVED.replace(gas_flow_mol_s=2 / 3)
    save_scenario(scenario, tmp_path / "saved.toml")
    assert load_scenario(tmp_path / "saved.toml") == scenario
    assert from_link(to_link(scenario, Scenario())) == (scenario, Scenario())


@pytest.mark.parametrize(("name", "value", "message"), BAD)
def test_bad_values_are_refused_alike_everywhere(name, value, message, cli):
    for attempt in (
        lambda: Scenario(**{name: value}),
        lambda: from_link(urlencode({name: value})),
        lambda: parse_scenario(json.dumps({name: value}).encode()),
    ):
        with pytest.raises(InputError) as error:
            attempt()
        assert str(error.value) == message
    assert cli("run", "--set", f"{name}={value}") == (2, "", message + "\n")


@pytest.mark.parametrize("text", ["nan", "-inf", "true", "[8]", "2026-01-01", "1" + "0" * 400])
def test_wrong_types_in_a_file_are_refused(text):
    with pytest.raises(InputError, match=r"Moisture \(moisture_pct\) is .*allowed"):
        parse_scenario(f"moisture_pct = {text}".encode())


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"charge_temperature_c": 200}, "Set the moisture to 0"),
        ({"softening_temperature_c": 460, "plasticity_temperature_c": 440}, "must rise"),
        ({"fuel": "own", "fuel_analysis": "N2:100"}, "at least 2 MJ/m³"),
        ({"fuel_analysis": "H2:50"}, "add to between 98 and 102"),
        ({"gas_schedule": "50:100; 20:100"}, "rising"),
        ({"gas_schedule": "0:0"}, "one long pause"),
        ({"charge_cells": 700, "time_steps": 4000}, "too fine"),
    ],
)
def test_inputs_must_fit_together(changes, words):
    with pytest.raises(InputError, match=words):
        Scenario(**changes)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1250"])
def test_a_file_as_an_editor_saves_it(encoding):
    text = '# węgiel\r\nMoisture_Pct = "8,5"\r\nBRICK = " Silica"\r\n'
    assert parse_scenario(text.encode(encoding)) == Scenario(moisture_pct=8.5, brick="silica")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"version = 2", "reads up to version 1"),
        (b"moisture_pct = 8,5", "line 1.*decimal point"),
        (b'{"ash_pct": 1, "ash_pct": 2}', "given twice"),
        (b"", "empty"),
        (b" " * 1_000_001, "over 1 MB"),
        (b'{"a":' * 5000, "nested too deeply"),
    ],
    ids=range(6),
)
def test_a_bad_file_says_what_is_wrong(data, words):
    with pytest.raises(InputError, match=words):
        parse_scenario(data)
