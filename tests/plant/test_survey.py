"""Flue surveys. The workbook is synthetic: wall 17 was made 35 K cold and wall 40 25 K hot, in scatter of 11 K."""

import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

from cokesim import InputError, Scenario, flue_survey, simulate
from cokesim.plant.survey.advice import effect
from cokesim.plant.survey.measures import stability, uniformity
from cokesim.plant.survey.odd_walls import judge_walls
from cokesim.plant.survey.reading import Surveys
from cokesim.report import for_display
from cokesim.wording import Display, render
from tests.support import ROOT

LAYOUTS = ROOT / "tests/files/layouts"
WORKBOOK = LAYOUTS / "flue-survey.xlsx"
# By wall: two surveys of the pusher side, then two of the coke side. The means are 1270 and 1320.
READINGS = [[1274, 1268, 1322, 1316], [1271, 1275, 1326, 1320], [1262, 1270, 1314, 1324], [1273, 1267, 1318, 1320]]


@pytest.fixture
def survey(tmp_path):
    def read(lines, encoding="utf-8", **settings):
        (tmp_path / "s.csv").write_text("\n".join(lines) + "\n", encoding=encoding)
        return flue_survey(tmp_path / "s.csv", **settings)

    return read


def rows(label="{}", change=str, columns=(0, 1, 2, 3)):
    return [";".join([label.format(wall), *(change(row[i]) for i in columns)]) for wall, row in enumerate(READINGS, 1)]


def found(report):
    return [report.summary[key] for key in ("walls", "surveys", "pusher_side_mean_c", "coke_side_mean_c")]


def test_one_sheet_gives_the_figures_worked_out_from_its_cells(cli_json):
    right = json.loads((LAYOUTS / "flue-survey.json").read_text())["right"]
    summary = cli_json("survey", WORKBOOK, "--sheet", "03.02")["summary"]
    assert {name: summary[name] for name in right} == pytest.approx(right, rel=6e-5)
    assert (summary["surveys"], summary["pusher_side_set_c"], summary["coke_side_set_c"]) == (5, 1270, 1320)


@pytest.mark.parametrize("start", ["{day}.03.2026;{wall}", "461{day}.25;{wall}.0"])
@pytest.mark.parametrize(("days", "advice"), [((17, 18, 19), "trim"), ((17, 17, 17), "confirm")])
def test_surveys_listed_under_one_header_take_their_day_from_the_column_of_dates(survey, start, days, advice):
    scatter = np.random.default_rng(1)
    lines = ["Exported 2026-04-01", "Date;Wall;Pusher side;Coke side"]
    for day in days:
        for wall in range(1, 13):
            pusher, coke = np.array([1260, 1310]) + scatter.normal(0, 4, 2) - (40 if wall == 7 else 0)
            lines.append(start.format(day=day, wall=wall) + f";{pusher:.0f};{coke:.0f}")
    summary = survey(lines).summary
    assert summary["surveys"] == 3
    assert [(odd["wall"], odd["advice"]) for odd in summary["odd_walls"]] == [(7, advice)]


def test_rows_that_follow_one_side_s_table_are_not_taken_for_that_side(survey):
    with pytest.raises(InputError, match="side is not named"):
        survey(["Wall;Pusher side;", *rows(columns=(0, 1)), *rows(columns=(2, 3))])


def test_all_sheets_single_out_the_two_walls_that_were_made_odd():
    summary = flue_survey(WORKBOOK).summary
    cold, hot = summary["odd_walls"]
    assert list(summary["sheets"]) == ["03.01", "03.02", "03.03"]
    assert (cold["wall"], hot["wall"]) == (17, 40)
    assert (cold["off_k"], hot["off_k"]) == pytest.approx((-35, 25), abs=3)
    assert cold["later_h"] > 0 > hot["later_h"]
    assert cold["gas_change_pct"] > 0 > hot["gas_change_pct"]


@pytest.mark.parametrize(
    ("encoding", "wall", "pusher", "coke", "mean", "wanted"),
    [
        ("cp1250", "Ściana", "Strona maszynowa", "Strona koksowa", "Średnia", "Wartość zadana"),
        ("cp1252", "Heizwand", "Maschinenseite", "Koksseite", "Mittelwert", "Sollwert"),
        ("cp1251", "Простенок", "Машинная сторона", "Коксовая сторона", "Среднее", "Заданная"),
        ("gb18030", "炉号", "机侧", "焦侧", "平均", "标准温度"),
        ("utf-8", "No.", "P/S", "C/S", "Avg", "Target"),
    ],
)
def test_headers_in_any_of_the_languages(survey, encoding, wall, pusher, coke, mean, wanted):
    below = [f"{mean};1270;1270;1320;1320", f"{wanted};1260;1260;1320;1320"]
    report = survey(["Coke oven battery 2", f"{wall};{pusher};;{coke};", ";1;2;1;2", *rows(), *below], encoding)
    assert found(report) == [4, 2, 1270, 1320]
    assert report.summary["stability"] == 0.5  # the pusher side is 10 K over its set value


@pytest.mark.parametrize(
    "lines",
    [
        ["Wall;PS;CS;PS;CS", *rows("{}#", columns=(0, 2, 1, 3))],
        ["Pusher side", "Wall;Night;Day", *rows(columns=(0, 1)), "Coke side", "Wall;Night;Day", *rows(columns=(2, 3))],
        ["Wall;PS °F;PS °F;CS °F;CS °F", *rows("Wall {}", lambda c: f"{c * 1.8 + 32:.1f}".replace(".", ","))],
        ["Wall;PS;PS;CS;CS", *rows(change=lambda c: f"{c:,} °C")],
        ["Wall;PS;PS;CS;CS", *rows(change=lambda c: f"{c:.3E}")],
        ["CS;CS;PS;PS;Wall", *(";".join(reversed(row.split(";"))) for row in rows())],
        [
            "Wall;CS;CS;PS;PS;PS",
            *(f"{a};{(b[0] + b[1]) / 2}" for a, b in zip(rows(columns=(2, 3, 0, 1)), READINGS, strict=True)),
        ],
    ],
    ids=["sides alternate", "stacked", "fahrenheit", "thousands", "exponents", "walls last", "a mean without its name"],
)
def test_other_layouts(survey, lines):
    assert found(survey(lines)) == pytest.approx([4, 2, 1270, 1320])


def test_a_column_without_a_side_is_asked_about_and_can_be_named(survey):
    lines = ["Wall;a;b;c;d", *rows()]
    with pytest.raises(InputError, match=r"column 2 .*pusher_side or coke_side.*--column"):
        survey(lines)
    columns = {"a": "pusher_side", "3": "pusher_side", "c": "coke_side", "d": "coke_side"}
    assert found(survey(lines, columns=columns)) == [4, 2, 1270, 1320]


def test_what_is_no_reading_is_counted_and_marked_rows_hold(survey):
    lines = ["Wall;PS;PS;CS;CS", *rows(), "5;repair;-9999;1320;132"]
    report = survey(lines, pusher_set_c=1270)
    assert found(report) == [5, 2, 1270, 1320]
    assert "no flue's reading: 3, such as 'repair' in row 6, '-9999' in row 6" in " ".join(report.warnings)
    assert report.summary["stability"] == 1
    assert found(survey(lines, last_row=5))[0] == 4


@pytest.mark.parametrize(
    "label",
    [
        *("标准", "标准值(℃)", "标 准", "目标温度", "规定温度", "給定", "Zadana", "Nastawa", "Norma", "Temp. wymagana"),
        *("Норма", "Задание", "По режиму", "Уставка", "Soll", "Vorgabe", "Zielwert", "Richtwert", "Temperatursollwert"),
        *("Setpoint", "Nominal", "Aim", "Required", "Set value 1"),
    ],
)
def test_other_words_for_the_set_values(survey, label):
    summary = survey(
        ["Wall;PS;PS;CS;CS", *rows(), "Max. norm;1400;1400;1400;1400", f"{label};1260;1260;1320;1320"]
    ).summary
    assert [summary[key] for key in ("surveys", "pusher_side_set_c", "coke_side_set_c")] == [2, 1260, 1320]


def test_a_column_of_set_values_is_no_survey(survey):
    lines = [f"{wall};{a};{b};1260;{c};{d};1325" for wall, (a, b, c, d) in enumerate(READINGS, 1)]
    report = survey([";PS;;;CS", "Wall;1;2;Target;1;2;Target", *lines])
    assert found(report) == [4, 2, 1270, 1320]
    assert (report.summary["pusher_side_set_c"], report.summary["coke_side_set_c"]) == (1260, 1325)


@pytest.mark.parametrize(
    ("header", "days"),
    [
        ([";2026-03-01;;2026-03-02", "Wall;PS;CS;PS;CS"], 2),
        (["Wall;PS 1.03.2026;CS 1.03.2026;PS 2.03.2026;CS 2.03.2026"], 2),
        ([";3月1日;;3月2日", "Wall;PS;CS;PS;CS"], 2),
        ([";2026-03-01 06:00;;2026-03-01 14:00", "Wall;PS;CS;PS;CS"], 1),
        ([";06.30;;14.30", "Wall;PS;CS;PS;CS"], 1),
    ],
)
def test_days_that_a_sheet_names(survey, header, days):
    report = survey([*header, *rows(columns=(0, 2, 1, 3))])
    assert (found(report), report.summary["days"]) == ([4, 2, 1270, 1320], days)


def test_a_data_frame():
    frame = pd.DataFrame(READINGS, columns=["PS 1", "PS 2", "CS 1", "CS 2"]).assign(wall=[1, 2, 3, 4])
    assert found(flue_survey(frame[["wall", *frame.columns[:4]]])) == [4, 2, 1270, 1320]


def test_a_file_without_surveys_names_the_way_out(survey):
    with pytest.raises(InputError, match=r"No flue survey was found.*--sheet"):
        survey(["time_h;axis_c", "0;20", "1;60"])


def test_the_measures_by_their_definitions():
    readings = 1300 + np.array([[[25.0, 21, -19, -27, np.nan, 0]]])  # only an end wall may be 25 K off
    assert uniformity(readings) == 3 / 5
    assert (stability(readings, np.array([[1307.0]])), stability(readings, np.array([[1292.0]]))) == (1, 0)


def odd_walls(readings):
    """For each wall, whether one day of these readings singles it out in any way."""
    names = ["day"] * len(readings)
    surveys = Surveys(np.arange(readings.shape[-1]), names, names, readings, np.full(readings.shape[:2], np.nan))
    return np.array([each.now.state != "scatter" for each in judge_walls(surveys).walls])


def test_scatter_alone_seldom_makes_an_odd_wall_and_one_wild_reading_never():
    noise = np.random.default_rng(1)
    alarms = sum(odd_walls(noise.normal(1300, 15, (3, 2, 60))).any() for _ in range(200))
    assert alarms <= 16  # 10 are expected at 5 %, and 16 is two standard deviations more
    readings = noise.normal(1300, 8, (6, 2, 60))
    readings[0, 0, 7] = 1000
    assert not odd_walls(readings).any()


def test_the_stated_change_of_gas_mends_the_wall():
    usual = simulate(Scenario())
    more = effect(usual, -30).gas_change_pct
    cold = {
        "gas_flow_mol_s": usual.figure("gas_flow_mol_s") / (1 + more / 100),
        "cycle_time_h": usual.figure("cycle_time_h"),
    }
    flue = simulate(Scenario(**cold)).figure("flue_temperature_mean_c")
    assert flue - usual.figure("flue_temperature_mean_c") == pytest.approx(-30, abs=0.5)


def test_levels_and_differences_read_in_us_units(survey):
    report, us = survey(["Wall;PS;PS;CS;CS", *rows()], pusher_set_c=1260), Display.of("us")
    assert "pusher side 2318 °F, +18 °F from its set value; coke side 2408 °F" in render(report.finding, us)
    days = for_display(report.items[-1], us)
    assert days.rows[0][1:3] == [2318, 2300]  # 1270 and 1260 °C
    assert "within ±36 °F" in days.reading


def test_fahrenheit_without_its_unit_is_refused_with_a_hint(survey):
    lines = ["Wall;PS;PS;CS;CS", *rows(change=lambda c: f"{c * 1.8 + 32:.0f}")]
    for columns in (None, {"2": "pusher_side"}):
        with pytest.raises(InputError, match="unless a header says °F"):
            survey(lines, columns=columns)


def test_a_missing_file_is_an_input_error():
    with pytest.raises(InputError, match="a path or a DataFrame"):
        flue_survey(None)


@pytest.mark.parametrize(
    ("title", "change"),
    [
        ("Survey", lambda c: f"{c + 273.15:.2f} K"),
        ("Survey", lambda c: f"{c * 1.8 + 32:.1f} °F"),
        ("Mean temperatures in K", lambda c: f"{c + 273.15:.2f}"),
        ("Temperatures, deg F", lambda c: f"{c * 1.8 + 32:.1f}"),
        ("Range (K) below", str),
    ],
)
def test_a_unit_holds_in_the_cells_and_in_the_title(survey, title, change):
    report = survey([title, "Wall;Pusher side;;Coke side;", *rows(change=change)])
    assert found(report) == pytest.approx([4, 2, 1270, 1320])


@pytest.mark.parametrize(("above", "added"), [("Unit: K", 273.15), (";K;K;K;K", 273.15), ("Battery K", 0)])
def test_a_lone_k_is_kelvin_if_the_readings_bear_it_out(survey, above, added):
    header = "Wall;PS;PS;CS;CS"
    summary = survey([above, header, *rows(change=lambda c: f"{c + added:.2f}")]).summary
    assert summary["uniformity"] == survey([header, *rows()]).summary["uniformity"]
    assert summary["pusher_side_mean_c"] == pytest.approx(1270)


@pytest.mark.parametrize(
    ("sheets", "title", "days", "guessed"),
    [
        ("Day|Evening|Night", "Survey", 1, False),
        ("1. Schicht|2. Schicht", "17.03.2026", 1, False),
        ("3日白班|3日夜班|4日白班", "Survey", 2, False),
        ("Day 1|Day 2", "Survey", 2, False),
        ("Sheet1|Sheet2", "17.03.2026", 2, True),
    ],
)
def test_sheets_of_shifts_are_one_day(tmp_path, sheets, title, days, guessed):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in sheets.split("|"):
        sheet = book.create_sheet(name)
        for line in [title, "Wall;PS;PS;CS;CS", *rows()]:
            sheet.append(line.split(";"))
    book.save(tmp_path / "shifts.xlsx")
    report = flue_survey(tmp_path / "shifts.xlsx")
    assert (report.summary["days"], "the same date" in " ".join(report.warnings)) == (days, guessed)
