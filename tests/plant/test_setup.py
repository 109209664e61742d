import pytest

from cokesim import InputError, Scenario, calibrate, load_scenario, risk, set_up, simulate

from support import BATTERY

NEEDED = {name: BATTERY[name] for name in BATTERY if name.startswith(("chamber", "charge", "cycle", "flue_coke"))}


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
