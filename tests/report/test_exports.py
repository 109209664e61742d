"""Charts as figures, CSV, xlsx and PNG, in each unit."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from openpyxl import load_workbook
from PIL import Image

import cokesim
from cokesim.oven.charts import OVEN_CHARTS, all_charts
from cokesim.oven.charts.tables import summary_table, workbook
from cokesim.report import Axis, Chart, Mark, Series, Table, for_display
from cokesim.report.figure import to_figure
from cokesim.report.markup import table_html
from cokesim.report.picture import png_bytes
from cokesim.report.tabulate import as_table
from cokesim.report.workbook import xlsx_bytes
from cokesim.report.writer import csv_bytes
from cokesim.wording import Display

HOSTILE = '=HYPERLINK("x") <b>$a$</b> %{y}'


@pytest.mark.quick
def test_run_writes_every_chart_and_a_workbook(cli_json, tmp_path, reference):
    printed = cli_json("run", "--out", tmp_path)
    assert (printed["summary"], printed["warnings"], printed["version"]) == (reference.summary, [], cokesim.__version__)
    for name in OVEN_CHARTS:
        assert pd.read_csv(tmp_path / f"{name}.csv").select_dtypes("number").notna().any().all()
        assert len(Image.open(tmp_path / f"{name}.png").getcolors(10**6)) > 100
    assert cokesim.load_scenario(tmp_path / "scenario.toml") == reference.scenario
    book = pd.read_excel(tmp_path / "results.xlsx", sheet_name=None, index_col=0)
    assert book["about"].loc["cokesim version", "Text"] == cokesim.__version__
    assert book["scenario"].loc["Moisture", "Value"] == 10
    assert book["summary"].loc["Coke", "Value"] == pytest.approx(reference.summary["coke_kg_t"])
    assert list(book["Contents"].index) == list(book)[:-1]


def test_the_page_s_workbook_has_contents_titles_and_the_map_as_a_grid(reference):
    data = workbook(reference, display=Display.of("k"), for_reading=True)
    book = pd.read_excel(io.BytesIO(data), sheet_name=None, index_col=0)
    assert list(book)[:4] == ["Contents", "About", "Scenario", "Key figures"]
    assert list(book["Contents"].index) == list(book)[1:]
    assert load_workbook(io.BytesIO(data))["Contents"]["A4"].hyperlink.location == "'Key figures'!A1"
    at_push = book["Temperature map as a grid"].loc[18, "225 mm"]
    assert at_push == pytest.approx(reference.summary["axis_temperature_c"] + 273.15)


@pytest.mark.parametrize(("semicolon", "dialect"), [(False, {}), (True, {"sep": ";", "decimal": ","})])
def test_csv_holds_the_curves_with_units(reference, semicolon, dialect):
    data = csv_bytes(as_table(OVEN_CHARTS["temperature-history"].chart(reference)), semicolon)
    table = pd.read_csv(io.BytesIO(data), **dialect)
    assert data.startswith(b"\xef\xbb\xbf")  # or Excel garbles the degree sign
    assert table["Axis (°C)"].to_numpy() == pytest.approx(reference.history.axis_temperature_c, rel=1e-6)
    assert table["Time since charging (h)"].iloc[-1] == 18


def test_a_map_is_exported_point_by_point(reference):
    table = pd.read_csv(io.BytesIO(csv_bytes(as_table(OVEN_CHARTS["temperature-map"].chart(reference)))))
    corner = table[(table["Time since charging (h)"] == 18) & (table["Distance from the wall (mm)"] == 225)]
    assert corner["Temperature (°C)"].item() == pytest.approx(reference.summary["axis_temperature_c"], abs=0.01)


def test_every_chart_has_units_a_reading_and_its_baseline(reference):
    other = cokesim.simulate(cokesim.Scenario(cycle_time_h=17))
    for chart in all_charts(reference, other):
        assert chart.x.unit and (chart.y.unit or chart.y.categories) and chart.reading
        assert chart.flows or any(series.baseline for series in chart.series)
        assert json.loads(to_figure(chart)["layout"]["meta"]["item"])["name"] == chart.name


def test_units_reach_values_differences_and_words(reference):
    axis = reference.summary["axis_temperature_c"]
    history = for_display(OVEN_CHARTS["temperature-history"].chart(reference), Display.of("f"))
    assert (history.y.unit, history.marks[0].value) == ("°F", 1832)
    assert history.series[-1].y[-1] == pytest.approx(axis * 1.8 + 32)
    assert "212 °F" in history.reading
    for unit, factor, zero in (("k", 1, 273.15), ("f", 1.8, 32)):
        figures = dict(for_display(summary_table(reference), Display.of(unit)).rows)
        assert figures["Axis at the push"] == pytest.approx(axis * factor + zero)
        assert figures["Flue swing"] == pytest.approx(reference.summary["flue_swing_k"] * factor)


@pytest.mark.quick
def test_names_stay_text():
    table = Table(name="t", title="", columns=[Axis(label=HOSTILE)], rows=[[HOSTILE], [-1.5], ["a\x07"]])
    assert pd.read_csv(io.BytesIO(csv_bytes(table)), header=None)[0].tolist()[:3] == [
        f"'{HOSTILE}",
        f"'{HOSTILE}",
        "-1.5",
    ]
    cell = load_workbook(io.BytesIO(xlsx_bytes([table]))).active["A2"]
    assert (cell.value, cell.data_type) == (HOSTILE, "s")
    series = Series(name=HOSTILE + r"$\nosuchsymbol$", x=np.arange(2), y=np.arange(2))
    chart = Chart(name="c", title="", reading="", x=Axis(label="x"), y=Axis(label="y"), series=[series])
    drawn = to_figure(chart)["data"][0]["name"]
    assert "<" not in drawn and "%{" not in drawn
    assert png_bytes(chart, HOSTILE).startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "command",
    [
        "influence",
        "battery --ovens 5",
        "section --slices 5",
        "risk --samples 8",
        "sample --programme step",
        "sweep --vary gas_flow_mol_s=1.7:2.5:3 --vary brick=silica,fireclay",
        "sweep --vary gas_flow_mol_s=1.7:2.5:3 --vary moisture_pct=6:30:3",
    ],
)
def test_every_kind_of_chart_can_be_drawn_without_a_browser(cli, tmp_path, command):
    assert cli(*command.split(), "--out", tmp_path, "--unit", "F")[0] == 0
    pictures = list(tmp_path.glob("*.png"))
    assert pictures
    assert all(len(pd.read_csv(picture.with_suffix(".csv"))) for picture in pictures)


@pytest.mark.parametrize(
    "command",
    [
        "run nowhere.toml",
        "run --set moisture_pct",
        "run --bogus",
        "serve --port 99999",
        "sweep",
        "exercise nonesuch",
        "run --unit R",
    ],
)
def test_bad_use_exits_with_2_and_one_line(cli, command):
    code, out, errors = cli(*command.split())
    assert (code, out, errors.count("\n")) == (2, "", 1)


@pytest.mark.parametrize(
    ("command", "heading"),
    [
        ("run", "Figure"),
        ("sample", "Temperature (°F)"),
        ("section --slices 5", "Coking time (h)"),
        ("battery --ovens 5", "Oven number"),
        ("risk --samples 8", "Axis at the push (°F)"),
        ("exercise --list", "Title"),
        ("blend examples/synthetic-blend.csv", "Coal"),
        ("compare examples/synthetic-log.csv", "Root mean square (°F)"),
        ("reconcile examples/synthetic-waste-gas.csv", "Period"),
    ],
)
def test_out_to_a_csv_file_writes_the_main_table(cli_json, tmp_path, monkeypatch, request, command, heading):
    monkeypatch.chdir(request.config.rootpath)
    out = tmp_path / "new" / "x.CSV"
    printed = cli_json(*command.split(), "--out", out, "--unit", "F", "--semicolon")
    assert list(printed) == ["verdict", "summary", "warnings", "version"]
    assert list(out.parent.iterdir()) == [out]
    assert pd.read_csv(out, sep=";", decimal=",")[heading].notna().any()


@pytest.mark.parametrize(("second", "anchors"), [(4.5, ["right", "left"]), (9, [None, None])])
def test_the_labels_of_two_close_marks_turn_away_from_each_other(second, anchors):
    marks = [Mark(label="Today", axis="x", value=4), Mark(label="Shortest", axis="x", value=second)]
    line = Series(name="", x=np.array([0.0, 10]), y=np.zeros(2))
    chart = Chart(name="c", title="", reading="", x=Axis(label="x"), y=Axis(label="y"), series=[line], marks=marks)
    assert [label.get("xanchor") for label in to_figure(chart)["layout"]["annotations"]] == anchors


@pytest.mark.parametrize(("language", "shown"), [("en", "44,962,000"), ("pl", "44\u00a0962\u00a0000")])
def test_long_numbers_are_grouped_on_paper_and_not_in_a_csv(language, shown):
    table = Table(name="t", title="t", columns=[Axis(label="a", decimals=0)], rows=[[44_962_000.0], [1310.0]])
    table = for_display(table, Display.of("c", language=language))
    assert f"<td>{shown}</td>" in table_html(table) and "<td>1310</td>" in table_html(table)
    assert b"44962000" in csv_bytes(table)
