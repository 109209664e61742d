"""A change, its remedies and its money."""

import pytest

from cokesim import InputError, Scenario, change_plan, compare_cases, heating_chart, simulate, what_if
from cokesim.files.cases import cases_text
from cokesim.files.scenarios import from_link
from cokesim.operating.per_day import Prices, per_day
from cokesim.properties.fuels import FUELS

PRICES = {"currency": "EUR", "coal_price": 200, "coke_price": 330, "gas_price": 8, "fuel_price": 5}


def kinds(report):
    return [each["kind"] for each in report.summary["remedies"]]


@pytest.mark.parametrize(
    ("changes", "offered"),
    [
        ({"moisture_pct": 12.5}, ["same_output", "same_flues"]),
        ({"cycle_time_h": 26.7}, ["new_cycle"]),
        ({"flue_temperature_c": 1250}, ["new_flues"]),
        ({"cycle_time_h": 22, "flue_temperature_c": 1300}, ["new_cycle", "new_flues"]),
        ({"cycle_time_h": 13}, ["new_cycle", "most_output"]),
        ({"flue_temperature_c": 1100}, ["new_flues", "coolest_flues"]),
        ({"flue_temperature_c": 900}, ["new_flues", "coolest_flues"]),
        ({"ovens": 50}, ["same_output"]),
        ({"wall_limit_c": 1400}, []),
    ],
)
def test_only_remedies_that_mean_something_are_offered(battery, changes, offered):
    assert kinds(what_if(battery, battery.replace(**changes))) == offered


@pytest.mark.parametrize("heating", ["flue_temperature", "gas_flow"])
def test_a_remedy_that_is_taken_cokes_as_today_and_needs_no_other(battery, heating):
    today = battery.replace(heating=heating)
    table = what_if(today, today.replace(moisture_pct=13)).items[0]
    assert table.cases[:2] == ["", ""]  # today, and as set
    for link in table.cases[2:]:
        taken = from_link(link)[0]
        axes = [simulate(s).summary["axis_temperature_c"] for s in (taken, today)]
        assert axes[0] == pytest.approx(axes[1], abs=1)
        assert what_if(today, taken).verdict.endswith("this is the setting for coke as well done as today.")


def test_a_remedy_past_a_limit_cannot_be_taken_and_its_setting_is_not_ordered(battery):
    report = what_if(battery, battery, coke_t_day=2000)
    assert [bool(link) for link in report.items[0].cases] == [False, False, True]
    assert "The output wanted: not allowed. Limits it would break: the upper flue limit" in report.verdict
    assert "15.9 h with flues at 1369 and 1419 °C" in report.verdict  # the limit's cycle, rounded up
    assert "The shortest cycle is 15.9 h" in heating_chart(battery).verdict


def test_taking_the_same_output_leaves_the_cycle_alone(battery):
    same_output = what_if(battery, battery.replace(moisture_pct=12.5)).summary["remedies"][0]
    assert same_output["scenario"]["cycle_time_h"] == battery.cycle_time_h


def test_another_fuel_at_today_s_flow_is_no_new_firing():
    today = Scenario()
    assert kinds(what_if(today, today.replace(fuel="blast_furnace"))) == ["same_output", "same_flues"]


@pytest.mark.parametrize("analysis", [what_if, change_plan])
def test_less_coke_than_the_longest_cycle_gives_is_refused(battery, analysis):
    with pytest.raises(InputError, match=r"is 25 t/day, but the whole battery gives 27\d.* on the longest cycle"):
        analysis(battery, battery, coke_t_day=25)  # a fifth of the manual's 1,378 t/day takes 100 h


@pytest.mark.parametrize(("moisture_pct", "warned"), [(12.5, True), (10.6, False), (9, False)])
def test_money_that_counts_poorer_coke_as_sold_says_so(battery, moisture_pct, warned):
    case = battery.replace(moisture_pct=moisture_pct)
    for report in (what_if(battery, case), compare_cases([battery, case])):
        assert any("less well done than today" in warning for warning in report.warnings) == warned


def test_the_heating_chart_s_headline_gives_the_step_between_its_rows(battery):
    report = heating_chart(battery, from_h=19, to_h=20)
    shorter, today = (row["flue_temperature_c"] for row in report.summary["rows"])
    assert f"about {shorter - today:.0f} K hotter" in report.verdict


def test_a_quarter_less_coke_by_hand(battery):
    today = what_if(battery, battery.replace(moisture_pct=11), **PRICES).summary["today"]
    report = what_if(battery, battery, coke_t_day=0.75 * today["coke_t"], **PRICES)
    change = report.summary["remedies"][0]["change"]
    assert change["coke_t"] == pytest.approx(-0.25 * today["coke_t"], abs=0.1)
    assert change["margin"] == pytest.approx(-0.25 * today["margin"], rel=0.02)  # the heat per tonne hardly moves
    year = report.tables["what-if-year"].set_index("Quantity")
    assert year.loc["Margin"].iloc[-1] == pytest.approx(365 * change["margin"], abs=500)


def test_a_report_s_headline_gives_the_difference_as_set_first(battery):
    report = compare_cases([battery, battery.replace(cycle_time_h=26.7, name="Cut")], **PRICES)
    lost = report.summary["cases"][0]["per_day"]["coke_t"] * (1 - 20 / 26.7)
    assert report.summary["cases"][1]["change_as_set"]["coke_t"] == pytest.approx(-lost, rel=0.02)
    assert report.verdict.startswith("Cut, as set: -3") and "Same" not in report.verdict
    reading = next(item.reading for item in report.items if item.name == "per-day")
    assert "coke 330 EUR/t dry" in reading and "No price is given for: tar, CO2" in reading


@pytest.mark.parametrize("fuel", FUELS)
def test_whose_gas_it_is_does_not_depend_on_how_it_was_entered(battery, fuel):
    by_name = battery.replace(fuel=fuel)
    typed = by_name.replace(fuel="own", fuel_analysis=FUELS[fuel])
    days = [per_day(simulate(s), Prices(**PRICES)) for s in (by_name, typed)]
    assert days[1]["margin"] == pytest.approx(days[0]["margin"], abs=1)


def test_a_plant_s_own_analysis_of_its_gas_is_not_bought():
    s = Scenario(fuel="own", fuel_analysis={"H2": 60, "CH4": 23, "CO": 6, "CO2": 2, "N2": 6, "C2H6": 3})
    assert per_day(simulate(s), Prices())["bought_fuel_gj"] == 0


def test_prices_in_another_currency_are_not_mixed_in(cli_json, tmp_path):
    for name, prices in (("a", {"currency": "EUR", "coke_price": 300}), ("b", {"currency": "PLN", "coal_price": 900})):
        (tmp_path / f"{name}.json").write_text(cases_text([Scenario(name=name)], prices))
    found = cli_json("report", tmp_path / "a.json", tmp_path / "b.json")
    day = found["summary"]["cases"][0]["per_day"]
    assert day["margin"] == pytest.approx(300 * day["coke_t"])
    assert "differs: PLN, against EUR" in found["warnings"][0]
    assert Prices(currency="eur", coke_price=1).filled_from(Prices(**PRICES))[0].values() == PRICES | {
        "currency": "eur",
        "coke_price": 1,
        "tar_price": None,
        "co2_price": None,
    }


def test_the_heating_chart_for_today_s_coal_keeps_the_battery_s_axis_temperature(battery):
    usual, wet = (heating_chart(battery, from_h=20, to_h=20, moisture_pct=each) for each in (None, 12.5))
    more = wet.summary["rows"][0]["flue_temperature_c"] - usual.summary["rows"][0]["flue_temperature_c"]
    assert more == pytest.approx(2 * usual.summary["corrections"]["moisture"]["flue_k"], abs=0.5)
    assert "12.5 % moisture" in wet.items[0].reading and "12.5 % moisture" in wet.items[1].reading
