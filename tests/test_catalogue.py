from typing import Annotated

import pandas as pd
import pytest
from click.testing import CliRunner

import cokesim
from cokesim import catalogue
from cokesim.analysis import Analysis
from cokesim.cli.analyses import command_of
from cokesim.inputs import Number, Settings
from layouts import analyses

from support import EXAMPLES


@pytest.mark.parametrize("kind", catalogue.EXAMPLES)
def test_the_example_files_are_the_ones_that_the_program_makes(cli, kind):
    assert cli("example", kind)[1] == (EXAMPLES / f"synthetic-{kind}.csv").read_text()


FILES = {
    "blend": ("blend", cokesim.read_blend),
    "compare": ("log", cokesim.compare_log),
    "survey": ("survey", cokesim.flue_survey),
    "reconcile": ("waste-gas", cokesim.reconcile),
}


@pytest.mark.quick
@pytest.mark.parametrize("command", FILES)
def test_a_path_a_data_frame_and_the_command_give_one_answer(command, cli_json):
    kind, function = FILES[command]
    path = EXAMPLES / f"synthetic-{kind}.csv"
    expected = cli_json(command, path)["summary"]
    assert function(path).summary == function(str(path)).summary == expected
    assert function(pd.read_csv(path, skiprows=1)).summary == expected


def test_a_data_frame_may_have_times_as_its_index_gaps_and_unclear_headers():
    times = pd.date_range("2026-03-01 22:00", periods=3, freq="4h")
    frame = pd.DataFrame({"TC1": [27, None, 100]}, times)
    probe = cokesim.compare_log(frame, columns={"TC1": "axis_c"}).summary["probes"]["TC1"]
    assert (probe["readings"], probe["rms_k"]) == (2, pytest.approx(0, abs=0.01))  # as charged, and at boiling


def test_optional_files_and_settings_are_keywords_named_like_the_options(cli_json):
    curve = EXAMPLES / "synthetic-thermobalance.csv"
    found = cokesim.run_sample(cokesim.Scenario(), thermobalance=curve, rates_k_min=[10], charts="curves")
    assert found.verdict == cli_json("sample", "--thermobalance", curve, "--rates-k-min", 10)["verdict"]
    assert not any(name.startswith("extremum") for name in found.tables)
    fitted = cokesim.calibrate(cokesim.Scenario(), coke_kg_t=770, fit_wall_conductivity_factor=False)
    assert "wall_conductivity_factor" not in fitted.summary["factors"]
    with pytest.raises(cokesim.InputError, match="Did you mean coking_time_h"):
        cokesim.calibrate(cokesim.Scenario(), coking_time=19)
    with pytest.raises(cokesim.InputError, match="a path or a DataFrame"):
        cokesim.read_blend([1, 2])


def test_an_option_without_effect_is_warned_of(cli_json):
    assert cli_json("sample", "--powers-w-kg", 50)["warnings"] == [
        "powers_w_kg has no effect unless programme is heat."
    ]


def test_a_new_analysis_needs_nothing_but_its_declaration(monkeypatch):
    class Count(Settings):
        times: Annotated[int, Number("Times", "", 1, 9, whole=True)] = 2

    def repeat(scenario, *, progress, **settings):
        return cokesim.Report(verdict=f"{Count.of(settings).times * scenario.ash_pct:g}")

    new = Analysis("repeat", "Repeat", "How much?", repeat, page="studies", settings=(Count,), button="Go")
    assert CliRunner().invoke(command_of(new), ["--times", "3", "--set", "ash_pct=5"]).output == "15\n"
    monkeypatch.setattr(analyses, "ANALYSES", (*catalogue.ANALYSES, new))
    assert all(words in repr(analyses.page("studies")) for words in ("How much?", "Times", "Go"))


@pytest.mark.quick
def test_a_notebook_shows_results_and_gets_plotly_figures(reference):
    assert reference.verdict in reference._repr_html_() and "Axis at the push" in reference._repr_html_()
    charts = reference.charts
    assert charts["temperature-history"].data[-1].y[-1] == reference.summary["axis_temperature_c"]
    assert charts["cross-section"].layout.title.text == "Cross-section at 9.0 h"
    assert all(figure.to_json() for figure in charts.values())
    blend = pd.DataFrame({"Coal": ["<b>A"], "Share": [100], "Mt": [8], "Ad": [9], "Vdaf": [25]})
    assert "&lt;b&gt;A" in cokesim.read_blend(blend)._repr_html_()
