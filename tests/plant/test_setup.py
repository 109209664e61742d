import pytest

from cokesim import InputError, Scenario, calibrate, load_scenario, risk, set_up, simulate
from cokesim.inputs import Number
from cokesim.plant.setup.figures import Setup
from cokesim.report import for_display
from cokesim.scenario.origins import origins_of
from cokesim.wording import Display, Flagged, render
from cokesim.wording.units import conversion

from support import BATTERY

NEEDED = {name: BATTERY[name] for name in BATTERY if name.startswith(("chamber", "charge", "cycle", "flue_coke"))}
US = Display.of("us")
# BATTERY to four digits, by 1 ft = 0.3048 m, 1 short ton = 907.18474 kg and 1 Btu/lb = 2.326 kJ/kg.
IN_US_UNITS = BATTERY | {
    "chamber_length_m": "49.54 ft",
    "chamber_height_m": "19.69 ft",
    "chamber_width_mm": "17.72 in",
    "free_space_m": "0.9843 ft",
    "wall_thickness_mm": "3.937 in",
    "flue_pusher_side_c": "2309 °F",
    "flue_coke_side_c": "2,399 F",
    "charge_wet_t": "33.62 short tons",
    "moisture_pct": "10.5 %",
    "heat_kj_kg_wet": "1161 Btu/lb",
}


def assert_matches(s, soak, heat, coke):
    found = simulate(s).summary
    assert (s.physics, s.heating, s.push) == ("plant", "flue_temperature", "cycle_time")
    assert (s.heating_wall, s.heat_loss_pct) == ("shared", 0) and s.standing_loss_w_m2k > 0
    assert found["soaking_time_h"] == pytest.approx(soak, abs=0.2)
    assert found["fuel_heat_mj_kg"] == pytest.approx(heat, abs=0.04)
    assert found["coke_kg_t"] == pytest.approx(coke, abs=3)


def test_the_command_converts_fits_and_saves(cli_json, tmp_path):
    options = [
        part for name, value in (BATTERY | {"ovens": 42}).items() for part in ("--" + name.replace("_", "-"), value)
    ]
    printed = cli_json("setup", *options, "--save", tmp_path / "b.toml")
    s = load_scenario(tmp_path / "b.toml")
    assert (printed["warnings"], printed["summary"]["matches"]) == ([], True)
    assert (s.name, s.flue_temperature_c, s.flue_difference_k, s.cycle_time_h) == ("Battery 3", 1290, 50, 20)
    assert s.bulk_density_kg_m3 == pytest.approx(30_500 * 0.895 / (15.1 * 5.7 * 0.45), abs=0.01)
    assert s.volatile_matter_pct == pytest.approx(23.5 / 0.905, abs=0.01)
    assert_matches(s, 1, 2.7 / 0.895, 765)
    assert cli_json("battery", tmp_path / "b.toml")["summary"]["ovens"] == 42
    assert cli_json("battery", tmp_path / "b.toml", "--ovens", 3)["summary"]["ovens"] == 3


@pytest.mark.parametrize(
    ("changes", "soak", "heat"),
    [
        ({"heat_kj_kg_wet": None, "heat_kj_kg_dry": 2550, "fuel": "coke_oven"}, 1, 2.55),
        ({"heat_kj_kg_wet": None, "heat_kj_kg_coke": 4200, "soaking_time_h": 0}, 0, 4.2 * 0.765),
        ({"chamber_width_mm": 550, "charge_wet_t": 52, "cycle_time_h": 25.5, "soaking_time_h": 2}, 2, 2.7 / 0.895),
    ],
)
def test_other_bases_and_batteries_are_matched_too(changes, soak, heat):
    assert_matches(Scenario(**set_up(**BATTERY | changes).summary["scenario"]), soak, heat, 765)


def test_the_plant_s_own_limits_and_order_are_kept_and_a_broken_limit_is_said():
    report = set_up(**BATTERY, flue_max_c=1300, pushing_order="9-2")
    s = Scenario(**report.summary["scenario"])
    assert (s.flue_limits(), s.pushing_order) == ((1150, 1300), "9-2")
    assert "flues too hot at 1315 °C" in report.verdict
    assert "standing_loss_w_m2k" in report.summary["factors"]


def test_normal_running_is_seldom_green(battery):
    assert risk(battery, samples=128).summary["green_push_probability"] < 0.25  # with no soak it is a half


def test_size_charge_flue_and_time_are_enough():
    report = set_up(**NEEDED)
    assert report.summary["flue_temperature_mean_c"] == pytest.approx(1290, abs=0.1)
    assert report.summary["soaking_time_h"] == pytest.approx(1, abs=0.2)
    assert "a 100 mm wall, 10 % moisture" in report.warnings[0] and "50 K hotter" in report.warnings[0]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"charge_wet_t": 24}, "dry bulk density of 555 kg/m³"),
        ({"flue_pusher_side_c": 1340}, "Are they swapped"),
        ({"heat_kj_kg_wet": 3700}, "right basis, and net"),
        ({"coke_yield_pct": 68}, "should give about 78 % coke"),
        ({"cycle_time_h": 30}, "cokes in 18 h, not 29 h"),
    ],
)
def test_an_implausible_entry_is_questioned(changes, words):
    assert words in " ".join(set_up(**BATTERY | changes).warnings)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"charge_wet_t": 3.05}, r"\(charge_wet_t\) of 3.05 t wet in 38.7 m³ gives 70.48 kg/m³"),
        ({"volatile_daf_pct": 26}, "give the same thing"),
        ({"flue_pusher_side_c": None, "flue_coke_side_c": None}, "at least one side"),
        ({"cycle_time_h": None}, r"Cycle time \(cycle_time_h\) is empty"),
        ({"cycle_time_h": 8, "soaking_time_h": 6}, "at least 4 h"),
    ],
)
def test_an_impossible_entry_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        set_up(**BATTERY | changes)


def test_calibration_takes_a_soak():
    figures = {"coking_time_h": 18, "soaking_time_h": 1.5, "flue_temperature_c": 1300}
    found = simulate(Scenario(**calibrate(Scenario(), **figures).summary["scenario"])).summary
    assert (found["cycle_time_h"], found["soaking_time_h"]) == pytest.approx((19.5, 1.5), abs=0.05)


def test_us_figures_give_the_same_battery():
    metric, us = (set_up(**figures) for figures in (BATTERY, IN_US_UNITS))
    assert (us.warnings, us.summary["matches"]) == ([], True)
    expected, found = metric.summary["scenario"], us.summary["scenario"]
    assert origins_of(Scenario(**found)) == origins_of(Scenario(**expected))
    del expected["origins"]  # its text repeats the fitted values, which are compared below
    # Four digits are good to 0.03 %, and the density follows from four such figures. The offset is small beside its
    # belief of 50 K, so it is compared in kelvin.
    assert found.pop("flue_reading_offset_k") == pytest.approx(expected.pop("flue_reading_offset_k"), abs=0.2)
    for name, value in expected.items():
        assert found[name] == (pytest.approx(value, rel=1.2e-3) if isinstance(value, float) else value), name


def test_every_figure_can_be_typed_in_us_units():
    for name, declared in Setup.inputs().items():
        if isinstance(declared, Number) and declared.unit not in ("", "h", "% wet", "% dry", "% daf"):
            shown, middle = conversion(declared.unit, US), (declared.low + declared.high) / 2
            assert shown.changes, name
            assert declared.check(name, f"{shown.shown(middle):.6f} {shown.unit}") == pytest.approx(middle)


@pytest.mark.parametrize(
    ("changes", "words", "inputs"),
    [
        ({"charge_wet_t": "3.362 short tons"}, "3.362 short tons wet in 1368 ft³ gives 4.398 lb/ft³", ["charge_wet_t"]),
        ({"flue_coke_side_c": "1315 °F"}, "is 1315 °F; allowed: a number from 1562 to 2822 °F", ["flue_coke_side_c"]),
        ({"flue_coke_side_c": "2800 °F"}, "gives 491 °F for", ["flue_pusher_side_c", "flue_coke_side_c"]),
        ({"chamber_height_m": "1.5 ft"}, "at least 0.9843 ft of the height", ["free_space_m"]),
        ({"heat_kj_kg_dry": "1300 Btu/lb"}, "of 1300 Btu/lb dry give the same", ["heat_kj_kg_wet", "heat_kj_kg_dry"]),
    ],
)
def test_a_refusal_reads_in_us_units_and_knows_its_inputs(changes, words, inputs):
    with pytest.raises(InputError) as error:
        set_up(**IN_US_UNITS | changes)
    assert words in render(error.value.message, US)
    assert error.value.inputs == inputs


def test_questions_read_in_us_units_and_a_far_move_is_flagged():
    report = set_up(**NEEDED | {"charge_wet_t": 24, "cycle_time_h": 40, "heat_kj_kg_dry": "1900 Btu/lb"})
    notes = " ".join(render(note, US) for note in report.notes)
    assert "34.8 lb/ft³. Top charging gives about 40.6 to 54.3" in notes  # 558, 650 and 870 kg/m³
    assert "makes 1900 Btu/lb of dry coal, where most batteries burn 989 to 1548" in notes  # 2.3 and 3.6 MJ/kg
    assert "a 3.9 in wall" in notes and "a coke side 90 °F hotter" in notes
    factors = for_display(report.items[1], US)
    assert {row[-1] for row in factors.rows if isinstance(row[-1], Flagged)} == {"far"}


def test_tables_show_few_digits_and_the_summary_keeps_all():
    report = set_up(**BATTERY)
    exact = report.summary["factors"]["wall_conductivity_factor"]
    shown = report.tables["setup-factors"].set_index("Factor").loc["Wall conductivity factor", "Fitted"]
    assert shown == round(exact, 2) != exact


STAMPED = {
    **{"chamber_length_m": 16, "chamber_height_m": 5.5, "chamber_width_mm": 550},
    **{"cake_length_m": 15.2, "cake_height_m": 5.2, "cake_width_mm": 500},
    **{"charge_dry_t": 40, "flue_temperature_c": 1310, "cycle_time_h": 25.5},
}


def test_a_stamped_cake_is_the_model_s_oven_and_its_gap_is_owned_up_to():
    report = set_up(**STAMPED)
    s = Scenario(**report.summary["scenario"])
    assert (s.chamber_length_m, s.chamber_height_m, s.half_width_mm) == (15.2, 5.2, 250)
    assert s.bulk_density_kg_m3 == pytest.approx(40_000 / (15.2 * 5.2 * 0.5), abs=0.01)
    assert s.sides(s.flue_temperature_c) == (1285, 1335)
    assert report.summary["matches"] and report.summary["coal_t_day"] == pytest.approx(40 * 24 / 25.5, rel=1e-4)
    said = " ".join(report.warnings)
    assert "gap of 25 mm on each side" in said and "50 K hotter" in said and "bulk density" not in said


def test_a_cake_as_loose_as_a_top_charge_is_questioned():
    assert "759 kg/m³, where stamping gives" in set_up(**STAMPED | {"charge_dry_t": 30}).warnings[0]


def test_dry_tonnes_and_a_mean_flue_give_the_same_oven():
    other = {"charge_wet_t": None, "charge_dry_t": 30.5 * 0.895, "flue_temperature_c": 1290}
    other |= {"flue_pusher_side_c": None, "flue_coke_side_c": None}
    assert Setup(**BATTERY | other).scenario() == Setup(**BATTERY).scenario()
    assert Setup(**STAMPED | {"charge_dry_t": "40 short tons"}).charge_dry_t == pytest.approx(40 * 0.90718474)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"cake_height_m": None}, r"\(cake_height_m\) is missing; give all three"),
        ({"cake_width_mm": 560}, r"does not fit into the chamber: .*560 mm; Mean width \(chamber_width_mm\) of 550 mm"),
        ({"charge_wet_t": 44}, "44 t wet and .* 40 t dry give the same thing"),
        ({"charge_dry_t": None}, r"\(charge_wet_t\) is missing; give it wet or dry"),
        ({"charge_dry_t": 4}, r"\(charge_dry_t\) of 4 t dry in 39.5 m³"),
        ({"flue_coke_side_c": 1330}, "give the same thing"),
    ],
)
def test_a_cake_a_tonnage_or_flues_that_cannot_be_are_refused(changes, words):
    with pytest.raises(InputError, match=words):
        set_up(**STAMPED | changes)


def test_set_up_records_its_origins_and_calibration_adds_to_them():
    s = Scenario(**set_up(**NEEDED, name="No. 3", moisture_pct=10).summary["scenario"])
    expected = {
        **dict.fromkeys(("moisture_pct", "half_width_mm", "bulk_density_kg_m3", "cycle_time_h"), "given"),
        **dict.fromkeys(("ash_pct", "ovens", "flue_difference_k", "air_ratio", "volatile_yield_factor"), "assumed"),
        "charge_conductivity_factor": "fitted",
    }
    assert {name: origins_of(s)[name] for name in expected} == expected

    changes = calibrate(s.replace(air_ratio=1.25), coke_kg_t=760).summary["scenario"]
    refined = s.replace(air_ratio=1.25).replace(**changes)
    assert refined.name == "No. 3"
    expected |= {"volatile_yield_factor": "fitted", "air_ratio": "given", "cycle_time_h": "fitted"}
    assert {name: origins_of(refined)[name] for name in expected} == expected
    assert changes["regenerator_effectiveness"] == s.regenerator_effectiveness  # ticked, but left alone


def test_calibration_does_not_make_up_the_origins_of_a_scenario_without_a_record():
    s = Scenario(moisture_pct=8)
    found = origins_of(s.replace(**calibrate(s, coking_time_h=18, flue_temperature_c=1300).summary["scenario"]))
    names = ("moisture_pct", "flue_temperature_c", "wall_conductivity_factor", "volatile_yield_factor")
    assert [found[name] for name in names] == ["unknown", "given", "fitted", "assumed"]
