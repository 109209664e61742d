"""What the oven says follows the reader's units, and its errors know their inputs."""

import io
import re

import pytest
from openpyxl import load_workbook

from cokesim import InputError, Scenario, simulate
from cokesim.files.scenarios import baseline_caption, caption, changes_from
from cokesim.oven.charts import all_charts
from cokesim.oven.charts.tables import scenario_table, workbook
from cokesim.oven.modes import frozen_note
from cokesim.oven.plant_limits import UPPER_FLUE, WALL, Limit, in_words
from cokesim.presets import PRESETS
from cokesim.report import for_display
from cokesim.wording import Display, Words, render

US = Display.of("us")
METRIC_UNIT = re.compile(r"°C|\d K\b|\b(mm|kg|kmol|mol/s|MJ|kW|tonnes?)\b|m[²³]")
MODERN = PRESETS["modern"].scenario


def assert_all_in_us_units(texts):
    assert [text for text in texts if text and not isinstance(text, Words)] == []
    assert [text for text in texts if METRIC_UNIT.search(render(text, US))] == []


@pytest.mark.parametrize(
    "scenario",
    [
        Scenario(cycle_time_h=8, heating_value_mj_kg=29),
        Scenario(gas_flow_mol_s=2.6),
        Scenario(gas_flow_mol_s=4, cycle_time_h=36),
        Scenario(push="axis_temperature", soaking_time_h=2, gas_flow_mol_s=0.1),
        Scenario(heating="flue_temperature", fuel="blast_furnace", regenerator_effectiveness=0),
        Scenario(physics="plant", fuel="own", fuel_analysis="H2:64; N2:36"),
        MODERN.replace(flue_temperature_c=1440),
        MODERN.replace(flue_temperature_c=1100),
    ],
)
def test_verdicts_and_warnings_keep_no_metric_unit(scenario):
    result = simulate(scenario)
    assert result.notes
    assert_all_in_us_units([result.finding, result.firing, *result.notes, *frozen_note(result)])
    assert {type(text) for text in [result.verdict, *result.warnings]} == {str}


def test_inputs_and_presets_keep_no_metric_unit():
    assert_all_in_us_units([preset.label for preset in PRESETS.values()])
    for name, declared in Scenario.inputs().items():
        options = {} if name == "pushing_order" else getattr(declared, "options", {})
        assert_all_in_us_units([declared.label, declared.help, declared.group, declared.allowed(), *options.values()])


def test_charts_keep_no_metric_unit(reference):
    for chart in all_charts(simulate(MODERN), reference):
        texts = [chart.title, chart.reading, chart.hint, chart.x.label, chart.y.label, *chart.y.categories]
        texts += [mark.label for mark in chart.marks]
        texts += [end for flow in chart.flows for end in (flow.source, flow.target)]
        if not chart.name.startswith("gas-composition"):  # those are named by chemical formulas
            texts += [series.name for series in chart.series]
        assert_all_in_us_units(texts)
        shown = for_display(chart, US)
        assert not METRIC_UNIT.search(f"{shown.x.unit} {shown.y.unit}")


def test_a_limit_has_a_plain_name_and_words():
    wall, flue = Limit(WALL, 1450, 1460), Limit(UPPER_FLUE, 1420, 1400)
    assert type(wall.name) is str and isinstance(wall.label, Words)
    # °F = 1.8 × °C + 32
    assert render(in_words([wall, flue]), US) == "the wall limit of 2642 °F and the upper flue limit of 2588 °F"


@pytest.mark.parametrize(
    ("changes", "inputs"),
    [
        ({"charge_temperature_c": 150}, ["charge_temperature_c", "moisture_pct"]),
        ({"flue_min_c": 1300, "flue_max_c": 1320}, ["flue_min_c", "flue_max_c"]),
        ({"heating": "flue_programme", "flue_programme": ""}, ["flue_programme"]),
        ({"gas_schedule": "0:0"}, ["gas_schedule"]),
        ({"fuel": "own", "fuel_analysis": "H2:5; N2:95"}, ["fuel_analysis"]),
        ({"charge_cells": 700, "time_steps": 4000}, ["charge_cells", "wall_cells", "time_steps"]),
    ],
)
def test_inputs_that_do_not_fit_together_are_named(changes, inputs):
    with pytest.raises(InputError) as raised:
        Scenario(**changes)
    assert raised.value.inputs == inputs
    assert_all_in_us_units([raised.value.message])


def test_captions_convert_values_and_leave_a_name_alone():
    kept = Scenario(name="Flues at 1200 °C")
    warmer = kept.replace(charge_temperature_c=50)
    assert render(caption(warmer, kept), US).endswith(". Flues at 1200 °C with: Preheat 122 °F.")
    assert render(baseline_caption(kept, warmer), US) == "Baseline (dotted): Preheat 122 °F."
    assert [render(change, US) for change in changes_from(warmer, kept)] == ["Preheat 80.6 °F → 122 °F"]
    assert baseline_caption(kept, None) == ""


def test_a_flue_programme_is_listed_in_the_unit_of_its_row(reference):
    table = for_display(scenario_table(reference), US)
    row = list(Scenario.inputs()).index("flue_programme")
    assert (table.rows[row][1], table.units[row]) == ("0:2012; 8:2462", "°F")


def test_the_workbook_gives_its_verdict_in_the_readers_units():
    green = simulate(Scenario(cycle_time_h=8))  # its axis is still at boiling
    about = dict(load_workbook(io.BytesIO(workbook(green, display=US)))["about"].values)
    assert about["Verdict"] == "Green push: axis at 212 °F"
