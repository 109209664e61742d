"""Each command's whole answer in the other systems of units: its sentences, its tables and its charts."""

import contextlib
import json
import re

import pytest

from cokesim import save_scenario
from cokesim.cli.output import Output
from cokesim.presets import PRESETS
from cokesim.report import Table, for_display
from cokesim.report.tabulate import as_table
from cokesim.report.writer import all_rows
from cokesim.wording import Display, languages, render

import pseudo_language
from support import BATTERY, EXAMPLES

SETUP = " ".join(f"--{name.replace('_', '-')} {value}" for name, value in BATTERY.items() if name != "name")
COMMANDS = [
    "run OVEN --set flue_temperature_c=1100",
    "run --set cycle_time_h=30",
    "sweep OVEN --vary half_width_mm=200,250 --workers 1",
    "influence OVEN",
    "compensate OVEN --change bulk_density_kg_m3=800",
    "transient OVEN --change flue_temperature_c=1420",
    "what-if OVEN --change moisture_pct=12 --coke-price 300 --currency EUR",
    "change-plan OVEN --set ovens=5 --change cycle_time_h=24",
    "best OVEN",
    "schedule OVEN --set gas_schedule=50:90",
    "risk OVEN --samples 8 --workers 1",
    "battery OVEN --ovens 3",
    "section OVEN --slices 5",
    "heating-chart OVEN --from-h 14 --to-h 42 --step-h 14",
    "report OVEN wet-coal.toml --coke-price 300 --currency EUR",
    f"setup {SETUP} --charge-wet-t 24",
    "sample --thermobalance synthetic-thermobalance.csv",
    "blend synthetic-blend.csv",
    "compare synthetic-log.csv",
    "calibrate OVEN --coking-time-h 30 --fuel-heat-mj-kg 2.8 --coke-kg-t 770",
    "survey synthetic-survey.csv",
    "reconcile synthetic-waste-gas.csv",
    "exercise --replay ../tests/stored/run-2.json",
    "validate",
]
# A metric unit after a number, in brackets or by itself. In US units only the standard state's °F may remain.
_BEFORE = r"(?:\d |\(|^)"
LEFT_OVER = {
    "us": re.compile(_BEFORE + r"(?:°C|K|mm|m|m³|t|kg|kmol|mol/s|[kMG]?J|k?W)(?![\w'’-])"),
    "kcal": re.compile(_BEFORE + r"(?:[kMG]?J|k?W)(?![\w'’-])"),
}
# The example files' titles and names, and the cases' names.
USERS_WORDS = re.compile(
    r"'Synthetic example[^']*'|Prime coking|My battery|\boven\b|"
    r"One thing at a time|Good luck|Żaneta, Everything at once"
)
USERS_OWN = ("columns",)  # the table that repeats a file's headers


@pytest.fixture(scope="module")
def garbled(tmp_path_factory):
    """The code of the pseudo-language, which is installed while these tests run."""
    pseudo_language.write_catalogue(folder := tmp_path_factory.mktemp("catalogues"))
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(languages._files(), pseudo_language.CODE, folder / f"{pseudo_language.CODE}.po")
        yield pseudo_language.CODE


def texts(report, display):
    yield from (render(text, display) for text in (report.finding, *report.notes))
    for item in (for_display(item, display) for item in report.items if item.name not in USERS_OWN):
        yield from (item.title, item.reading, *all_rows(as_table(item))[0])
        if isinstance(item, Table):
            yield from (*item.units, *(cell for row in item.rows for cell in row if isinstance(cell, str)))
        else:
            yield from (*item.x.categories, *item.y.categories, *(mark.label for mark in item.marks))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.split()[0])
def test_no_metric_unit_and_no_english_is_left(command, cli, monkeypatch, tmp_path, garbled):
    reports = []
    monkeypatch.setattr(Output, "give", lambda self, report, *_: reports.append(report))
    save_scenario(PRESETS["modern"].scenario.replace(charge_cells=16, time_steps=80), tmp_path / "oven.toml")
    with contextlib.chdir(EXAMPLES):
        _, _, errors = cli(*(tmp_path / "oven.toml" if word == "OVEN" else word for word in command.split()))
    assert reports, errors
    stored = type(reports[0]).model_validate_json(reports[0].model_dump_json())  # as the page gets it
    for system, metric in LEFT_OVER.items():
        assert [text for text in texts(stored, Display.of(system)) if metric.search(text)] == []
    for system in ("metric", "us"):
        shown = texts(stored, Display.of(system, code_names=False, language=garbled))
        english = {text for text in shown if pseudo_language.english_in(USERS_WORDS.sub("", text))}
        assert not english, "\n".join(english)


def test_units_change_what_is_printed_and_neither_json_nor_set(cli):
    arguments = ("run", "--set", "half_width_mm=250", "--set", "cycle_time_h=17")
    metric, us = (json.loads(cli(*arguments, "--json", *units)[1]) for units in ((), ("--units", "us")))
    assert us == metric
    axis = metric["summary"]["axis_temperature_c"]
    assert cli(*arguments, "--units", "us")[1].startswith(f"Green push: axis at {1.8 * axis + 32:.0f} °F")
    mixed = cli(*arguments, "--units", "kcal", "--unit", "K")[1]
    assert mixed.startswith(f"Green push: axis at {axis + 273.15:.0f} K") and "kcal/kg" in mixed
