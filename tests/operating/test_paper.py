"""What the report on paper says of its battery, its inputs and its prices."""

import datetime
import re

from cokesim import compare_cases, load_scenario
from cokesim.operating.paper import Heading, paper
from cokesim.wording import Display

from support import STORED

BATTERY = load_scenario(STORED / "scenario-1-origins.toml")


def text_of(cases, system="metric", **prices):
    html = paper(
        compare_cases(cases, chart_axis=False, chart_flue=False, **prices), cases, Heading(), Display.of(system)
    )
    return " ".join(re.sub("<[^>]*>", " ", html).split())


def test_it_names_the_battery_the_date_and_the_prices_once():
    text = text_of([BATTERY], currency="EUR", coke_price=330, coal_price=200)
    assert f"The battery is “No. 3”. Made on {datetime.date.today()}" in text
    assert text.count("coal 200 EUR/t dry; coke 330 EUR/t dry") == 1
    assert text.count("No price is given for: tar, surplus gas, bought fuel, CO2") == 1


def test_each_input_is_marked_in_the_reader_s_units():
    text = text_of([BATTERY, BATTERY.replace(name="Wet", moisture_pct=12)], "us")
    rows = ["Ovens 55 given", "Moisture 8.5 % given", "Ash 9 % assumed", "Wall conductivity factor 1.04 fitted"]
    assert [row for row in rows if row not in text] == []
    assert re.search(r"Chamber length 47\.9\d* ft assumed", text)  # 14.6 m
    assert "Wet, origin of the changed inputs: given." in text and "not recorded" not in text


def test_a_released_file_is_not_said_to_be_given():
    text = text_of([load_scenario(STORED / "scenario-1.toml")])
    assert "Moisture 8.5 % not recorded" in text and "may have been entered, fitted or taken from a preset" in text
    assert "The battery has no name." in text and "No prices are given" in text
