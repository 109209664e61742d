"""Sentences as data, and the three systems of units."""

import copy
import json
import pickle

import pytest

from cokesim import InputError, Report
from cokesim.inputs import Number
from cokesim.report import Axis, Table, for_display
from cokesim.report.markup import shown_rows
from cokesim.wording import METRIC, Display, Flagged, InputName, listing, quantity, render, say, say_n
from cokesim.wording.stored import from_json, to_json
from cokesim.wording.units import conversion

pytestmark = pytest.mark.quick
US, KCAL = Display.of("us"), Display.of("kcal")
NESTED = listing(
    [
        say_n("{n} wall is {off:+.0f K} out.", "{n} walls are {off:+.0f K} out.", 2, off=10),
        say("{input} of {name}: {value}", input=InputName(say("Heat"), "q"), name="12 K", value=quantity(3, "MJ/kg")),
    ],
    " ",
)


@pytest.mark.parametrize(
    ("unit", "display", "shown", "one"),
    [  # NIST Special Publication 811, appendix B, with the International Table calorie and Btu
        ("mm", US, "in", 25.4),
        ("m", US, "ft", 0.3048),
        ("kg/m³", US, "lb/ft³", 16.01846),
        ("t wet", US, "short tons wet", 0.9071847),
        ("/t dry", US, "/short ton dry", 1 / 0.9071847),
        ("kg/t", US, "lb/short ton", 0.5),
        ("kJ/kg", US, "Btu/lb", 2.326),
        ("MJ/kg", US, "Btu/lb", 0.002326),
        ("GJ/day", US, "MMBtu/day", 1.055056),
        ("/GJ", US, "/MMBtu", 1 / 1.055056),
        ("W/m²K", US, "Btu/(ft² h °F)", 5.678263),
        ("kW/m²", US, "Btu/(ft² h)", 0.003154591),
        ("W/(m K)", US, "Btu/(ft h °F)", 1.730735),
        ("m³/h", US, "scfh", 0.02831685 * 273.15 / 288.7056),
        ("mol/s", US, "scfh", 1.19529 / 3600),  # a standard cubic foot is 1/379.48 lbmol
        ("MJ/m³", US, "Btu/scf", 0.03725895 * 288.7056 / 273.15),
        ("kJ/kg wet", KCAL, "kcal/kg wet", 4.1868),
        ("MJ/m³", KCAL, "kcal/m³", 0.0041868),
        ("GJ/day", KCAL, "Gcal/day", 4.1868),
        ("kW/m²", KCAL, "kcal/(m² h)", 0.001163),
        ("mm", KCAL, "mm", 1),
    ],
)
def test_one_of_each_shown_unit(unit, display, shown, one):
    found = conversion(unit, display)
    assert (found.unit, found.metric(1)) == (shown, pytest.approx(one, rel=1e-5))


def test_a_field_is_converted_by_its_kind_and_a_user_s_text_never():
    text = say("{gain:+.0f} {currency} a day, {t:.0f °C}, {d:.0f K}", gain=1200, currency="K", t=100, d=100)
    assert render(text, US) == "+1200 K a day, 212 °F, 180 °F"
    assert render(say("{name} {x:g K}", name="{x} 900 °C", x=1.54e9), US) == "{x} 900 °C 2772000000 °F"


def test_decimals_follow_the_size_of_the_unit():
    text = say("{w:.0f mm}, {q:.2f MJ/kg}, {low:g (°C)} to {high:g °C}", w=450, q=3.02, low=0, high=280)
    assert render(text, US) == "17.72 in, 1298 Btu/lb, 32 to 536 °F"
    assert render(text, Display.of("k")) == "450 mm, 3.02 MJ/kg, 273.15 to 553.15 K"


@pytest.mark.parametrize(
    "way",
    [copy.deepcopy, lambda w: pickle.loads(pickle.dumps(w)), lambda w: from_json(json.loads(json.dumps(to_json(w))))],
)
def test_words_stay_data_on_their_way(way):
    assert (
        render(way(NESTED), Display.of("us", code_names=False)) == "2 walls are +18 °F out. Heat of 12 K: 1290 Btu/lb"
    )


@pytest.mark.parametrize(
    "stored",
    [
        {"$": "say", "parts": ["{a.__class__}", {"a": "x"}]},
        {"$": "say", "parts": ["{a:999999999f}", {"a": 1.5}]},
        {"$": "say", "parts": ["{a}" * 600, {"a": "x" * 1000}]},
        {"$": "eval", "parts": []},
        ["no", "text"],
    ],
)
def test_what_a_browser_sends_back_is_checked(stored):
    with pytest.raises(ValueError):
        from_json(stored)


def test_python_gets_plain_english_and_an_error_knows_its_inputs():
    report, error = Report(verdict=NESTED, warnings=[NESTED]), InputError(NESTED)
    assert [type(text) for text in (report.verdict, report.warnings[0], str(error))] == [str] * 3
    assert report.verdict == "2 walls are +10 K out. Heat (q) of 12 K: 3 MJ/kg"
    assert error.inputs == ["q"]
    assert "°F" in render(Report.model_validate_json(report.model_dump_json()).finding, US)


def test_a_table_is_rounded_once_in_the_unit_shown_and_keeps_its_flags():
    columns = [Axis(label=say("Flues"), unit="°C", decimals=0), Axis(label=say("Heat"), unit="MJ/kg", decimals=2)]
    table = Table(name="t", title="", columns=columns, rows=[[1265.4, 3.3], [Flagged(say("Too hot")), None]])
    table = Table.model_validate_json(table.model_dump_json())
    for display, texts in ((METRIC, ["1265", "3.30"]), (US, ["2310", "1419"])):
        _, first, second = shown_rows(for_display(table, display))
        assert ([cell.text for cell in first], [cell.flagged for cell in second]) == (texts, [True, False])


def test_a_report_that_the_browser_kept_from_0_2_0_still_opens():
    column = {"label": "Coal", "unit": "", "categories": [], "range": None, "log": False, "verbatim": True}
    table = {"kind": "table", "name": "t", "title": "Coals", "columns": [column], "rows": [["Seam 12 K"]]}
    report = Report.model_validate({"verdict": "Done.", "warnings": ["Mind."], "summary": {}, "items": [table]})
    assert (report.verdict, report.warnings, for_display(report.items[0], US).rows) == (
        "Done.",
        ["Mind."],
        [["Seam 12 K"]],
    )


@pytest.mark.parametrize(
    ("unit", "typed", "value"),
    [
        ("°C", "1,330", 1330),
        ("°C", "2309 °F", 1265),
        ("°C", "2,309F", 1265),
        ("kJ/kg wet", "1,000 Btu/lb", 2326),
        ("kJ/kg wet", "500 kcal/kg wet", 2093.4),
        ("t wet", "1000 short tons", 907.18474),
    ],
)
def test_a_typed_number_may_have_thousands_and_a_unit_of_any_system(unit, typed, value):
    assert Number(say("Box"), unit, 800, 4000).check("box", typed) == pytest.approx(value)


def test_a_comma_that_the_limits_do_not_settle_is_asked_about():
    price = Number(say("Price"), "/t", 0, 1e9)
    assert [price.check("price", typed) for typed in ("1,33", "0,125", "1,330.5", "1,330,000")] == [
        1.33,
        0.125,
        1330.5,
        1330000,
    ]
    with pytest.raises(InputError, match="'1,330', which is unclear"):
        price.check("price", "1,330")
