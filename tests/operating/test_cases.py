"""Days, cases side by side, their file and their report."""

import pytest

from cokesim import InputError, Scenario, compare_cases, run_battery, save_scenario, simulate
from cokesim.files.cases import cases_text, parse_case_file, parse_cases
from cokesim.files.scenarios import caption, from_link, parse_scenario, scenario_text, to_link
from cokesim.operating.per_day import Prices, per_day

from support import STORED

HOSTILE = '<script>alert("12 K")</script> =$a$ _%{y}'


def test_a_day_by_hand(battery):
    prices = Prices(coal_price=200, coke_price=330, gas_price=8, fuel_price=6, co2_price=10)
    day, coal = per_day(simulate(battery), prices), 55 * 30.5 * 0.895 * 24 / 20
    assert (day["wet_coal_t"], day["coal_t"]) == pytest.approx((2013, coal), rel=1e-4)
    assert (day["coke_t"], day["fuel_gj"]) == pytest.approx((0.765 * coal, 2.7 * 2013), rel=1e-3)
    assert day["coke_ash_pct"] == pytest.approx(9.5 / 0.765, rel=1e-3)
    row = run_battery(battery.replace(ovens=5)).summary
    assert (day["gas_made_m3"], day["fuel_m3"]) == pytest.approx(
        (264 * row["gas_m3_h"], 264 * row["fuel_m3_h"]), rel=1e-3
    )
    # A tenth of mixed gas is coke-oven gas, of 389.6 kJ/mol.
    own = 0.1 * day["fuel_m3"] * 389.6 / 22.414 / 1e3
    assert day["bought_fuel_gj"] == pytest.approx(day["fuel_gj"] - own, rel=1e-3)
    assert day["surplus_gas_gj"] == pytest.approx(
        day["gas_made_m3"] * row["gas_heating_value_mj_m3"] / 1e3 - own, rel=1e-3
    )
    income = 330 * day["coke_t"] + 8 * day["surplus_gas_gj"]
    assert day["margin"] == pytest.approx(income - 200 * day["coal_t"] - 6 * day["bought_fuel_gj"] - 10 * day["co2_t"])


def test_coke_oven_gas_gives_the_co2_of_the_ipcc_and_no_margin_without_prices(reference):
    day = per_day(reference, Prices())
    assert 1e3 * day["co2_t"] / day["fuel_gj"] == pytest.approx(44.4, rel=0.05)  # its default, in kg/GJ
    assert day["bought_fuel_gj"] == pytest.approx(0, abs=1e-6)
    assert "margin" not in day


def test_two_points_wetter_at_the_same_flues_and_at_the_same_output(battery):
    wetter = battery.replace(moisture_pct=12.5)
    usual, case = compare_cases([battery, wetter]).summary["cases"]
    flues, output = case["change_at_same_flues"], case["change_at_same_output"]
    assert case["name"] == "Battery 3 (2)"
    assert (flues["flue_temperature_c"], output["coke_t"]) == pytest.approx((0, 0), abs=0.1)
    for change in (flues, output):
        run = wetter.replace(
            cycle_time_h=20 + change["cycle_time_h"], flue_temperature_c=1290 + change["flue_temperature_c"]
        )
        found = simulate(run).summary
        assert found["axis_temperature_c"] == pytest.approx(usual["axis_temperature_c"], abs=0.3)
        assert 55 * found["coke_t_day"] == pytest.approx(usual["per_day"]["coke_t"] + change["coke_t"], abs=0.2)
    assert flues["coke_t"] < 0 < output["fuel_gj"]


def test_a_case_that_cannot_reach_the_output_or_has_no_day_says_so(battery):
    assert "Same output, other flues: it cannot be coked" in compare_cases([battery, battery.replace(ovens=2)]).verdict
    pilot = compare_cases([battery, battery.replace(heating="flue_programme")])
    assert "no figures per day" in pilot.warnings[-1] and "cases-axis" in pilot.tables
    with pytest.raises(InputError, match="allowed: 1 to 4"):
        compare_cases([battery] * 5)


def test_version_1_of_the_file_of_cases_opens_and_loses_nothing(cli_json):
    cases, prices = parse_cases((STORED / "cases-1.json").read_bytes())
    assert [(s.name, s.ovens) for s in cases] == [("Synthetic battery", 42), ("Węgiel 12 K", 55)]
    assert parse_cases(cases_text(cases, prices).encode()) == (cases, prices)
    assert "PLN a day" in cli_json("report", STORED / "cases-1.json")["verdict"]
    with pytest.raises(InputError, match=r"In case 2: Moisture"):
        parse_cases(b'{"cases": [{}, {"moisture_pct": 50}]}')


def test_a_name_stays_text_in_files_links_captions_and_the_report(cli, battery, tmp_path):
    s = battery.replace(name=HOSTILE)
    assert parse_scenario(scenario_text(s).encode()) == from_link(to_link(s))[0] == s
    assert "reference" not in caption(s) and caption(s.replace(ovens=3), s).endswith("with: Ovens 3.")
    save_scenario(s, tmp_path / "a.toml")
    save_scenario(Scenario(), tmp_path / "old.toml")
    options = ["--unit", "F", "--currency", "<i>", "--coke-price", 1, "--out", tmp_path / "r.html"]
    assert cli("report", tmp_path / "a.toml", tmp_path / "old.toml", *options)[0] == 0
    text = (tmp_path / "r.html").read_text(encoding="utf-8")
    assert "<script" not in text and "<i>" not in text and "22 °F" not in text
    assert all(part in text for part in ("&lt;script&gt;", "How far to trust it", "Not calibrated to any battery: old"))
    assert text.count('src="') == text.count('src="data:image/svg+xml') == 2 and "href" not in text


def test_a_price_whose_comma_may_part_thousands_is_refused():
    assert Prices(coke_price="1,33", coal_price="0,125").of_quantities() == {"coal_t": -0.125, "coke_t": 1.33}
    with pytest.raises(InputError, match=r"Price of coke \(coke_price\) is '1,330'"):
        Prices(coke_price="1,330")


def test_a_file_of_cases_carries_its_battery_which_is_then_the_first_case():
    stored = (STORED / "cases-2.json").read_bytes()
    battery, cases, prices = parse_case_file(stored)
    assert (battery.name, battery.ovens, [case.moisture_pct for case in cases]) == ("Synthetic battery", 42, [12])
    assert parse_case_file(cases_text(cases, prices, battery).encode()) == (battery, cases, prices)
    assert parse_cases(stored)[0] == [battery, *cases]
    with pytest.raises(InputError, match=r"In the battery: Moisture.*50"):
        parse_case_file(b'{"battery": {"moisture_pct": 50}, "cases": []}')
