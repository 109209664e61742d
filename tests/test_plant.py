from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from cokesim import InputError, Scenario, catalogue, load_scenario, simulate
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.blend.headers import BLEND
from cokesim.plant.blend.report import read_blend
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.report import calibration_report
from cokesim.plant.logs.example import TRUE_FACTORS, example_log
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import read_probes
from cokesim.plant.waste_gas.example import example_waste_gas
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report
from cokesim.presets import PRESETS
from cokesim.sample.thermobalance import THERMOBALANCE, measured_release

EXAMPLES = Path(__file__).parents[1] / "examples"


def blend(text):
    return read_blend(read_sheet(text.encode(), BLEND)).summary


def test_each_property_is_weighted_on_its_own_basis(cli_json, tmp_path):
    (tmp_path / "blend.csv").write_text(
        "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct\nA,50,0,0,20\nB,50,20,20,38\n"
    )
    # By hand, for 1 t of dry coal: 0.5 + 0.625 t wet hold 0.125 t of water;
    # 0.5 + 0.4 t daf hold 0.1 + 0.152 t of volatiles.
    expected = {"moisture_pct": 100 / 9, "ash_pct": 10, "volatile_matter_pct": 28}
    assert cli_json("blend", tmp_path / "blend.csv", "--save", tmp_path / "s.toml")["summary"] == pytest.approx(
        expected
    )
    assert load_scenario(tmp_path / "s.toml").volatile_matter_pct == pytest.approx(28)
    assert blend("Coal,Share (wet),Mt,Ad,Vdaf\nA,44.44444,0,0,20\nB,55.55556,20,20,38\n") == pytest.approx(expected)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Ad,VM db,NCV daf MJ/kg", "10,27,34"),
        ("Mad,Aad,Vad,Qnet ad (kJ/kg)", "2,9.8,26.46,29939.14"),
        ("Ash ar,Volatile matter (as received),LHV ar MJ/kg", "9.2,24.84,27.95656"),
        ("Ad,Vdaf,Hdaf,GCV daf MJ/kg", "10,30,5,35.09153"),
    ],
)
def test_one_coal_on_every_basis(header, row):
    # By hand from 8 % moisture, 10 % dry ash, 30 % and 34 MJ/kg daf; water takes 2.443 MJ/kg to evaporate.
    expected = {"moisture_pct": 8, "ash_pct": 10, "volatile_matter_pct": 30, "heating_value_mj_kg": 34}
    assert blend(f"Share,Mt,{header}\n100,8,{row}\n") == pytest.approx(expected)


def test_a_log_of_the_true_plant_leaves_only_its_noise(cli_json):
    sets = [part for name, value in TRUE_FACTORS.items() for part in ("--set", f"{name}={value}")]
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv", *sets)["summary"]["rms_k"] == pytest.approx(8, abs=1)
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv")["summary"]["rms_k"] > 20


def test_a_thermobalance_curve_becomes_a_daf_release():
    sheet = read_sheet(b"Temp (K);Mass loss (%)\n300;0\n390;2\n420;2\n1200;24,05\n", THERMOBALANCE)
    assert measured_release(sheet, ash_pct=10).y[-1] == pytest.approx(25)  # 22.05 of 98 × 0.9


def test_calibration_recovers_known_factors_and_predicts_another_case():
    probes = read_probes(read_sheet(example_log().encode(), LOG))
    found = calibration_report(Scenario(), PlantFigures(log_error_k=8), probes).summary
    for name, factor in found["factors"].items():
        assert factor["low"] < TRUE_FACTORS.get(name, 1) < factor["high"]
    assert found["factors"]["charge_conductivity_factor"]["high"] < 0.9  # well clear of the 1 it started from
    unseen = {
        "half_width_mm": 260,
        "moisture_pct": 7,
        "heating": "flue_temperature",
        "flue_temperature_c": 1280,
        "push": "axis_temperature",
    }
    true, fitted, plain = (
        simulate(Scenario(**unseen, **factors)).summary["cycle_time_h"]
        for factors in (TRUE_FACTORS, found["scenario"], {})
    )
    assert fitted == pytest.approx(true, abs=0.15)  # what the grid is held to
    assert abs(plain - true) > 0.5


def test_calibration_matches_the_610_mm_battery(cli_json, tmp_path):
    (tmp_path / "wide.json").write_text(PRESETS["wide"].scenario.model_dump_json())
    figures = ["--coking-time-h", 25, "--flue-temperature-c", 1330, "--fuel-heat-mj-kg", 2.7, "--coke-kg-t", 775]
    found = cli_json("calibrate", tmp_path / "wide.json", *figures, "--save", tmp_path / "fitted.toml")
    result = simulate(load_scenario(tmp_path / "fitted.toml")).summary
    for key, plant, error in (
        ("cycle_time_h", 25, 0.2),
        ("flue_temperature_mean_c", 1330, 0.1),
        ("fuel_heat_mj_kg", 2.7, 0.04),
        ("coke_kg_t", 775, 3),
    ):
        assert result[key] == pytest.approx(plant, abs=error)
    assert {"charge_conductivity_factor", "wall_conductivity_factor"} <= set(found["summary"]["cannot_tell_apart"][0])
    assert "cannot tell apart" in found["warnings"][0]


def test_calibration_needs_something_to_fit():
    with pytest.raises(InputError, match="nothing to fit"):
        calibration_report(Scenario(), PlantFigures(), [])


def test_reconciliation_finds_the_air_ratio_of_the_example(cli_json, tmp_path):
    found = cli_json("reconcile", EXAMPLES / "synthetic-waste-gas.csv", "--save", tmp_path / "s.toml")["summary"]
    assert found["suspects"] == []
    assert load_scenario(tmp_path / "s.toml").air_ratio == pytest.approx(1.25, abs=0.02)  # as plant.examples made it
    assert np.mean(found["false_air"]) == pytest.approx(0.147, abs=0.02)


@pytest.mark.parametrize(
    ("row", "periods", "suspect"), [(6, slice(None), "O2 after in all periods"), (3, 2, "CO2 before in period 3")]
)
def test_reconciliation_points_at_a_faulty_instrument(row, periods, suspect):
    found = read_periods(read_sheet(example_waste_gas().encode(), WASTE_GAS), Furnace())
    found.readings[row, periods] += 2.5
    summary = reconciliation_report(found, Scenario().fuel_gas(), Furnace()).summary
    assert summary["p_value"] < 0.001
    assert suspect in summary["suspects"]


@pytest.mark.parametrize("kind", catalogue.EXAMPLES)
def test_the_example_files_are_the_ones_that_the_program_makes(cli, kind):
    assert cli("example", kind)[1] == (EXAMPLES / f"synthetic-{kind}.csv").read_text()


@pytest.mark.parametrize(
    "text",
    [
        "Mass (mg)\n30,20\n120,19.6\n140,19.6\n900,14.7\n140,14.7",
        "TG (%)\n30,0\n120,-2\n140,-2\n900,-26.5",
        "Weight change (%)\n30,0\n120,2\n140,2\n900,26.5",
    ],
)
def test_a_thermobalance_s_cooling_and_sign_do_not_matter(text):
    assert measured_release(read_sheet(f"T (°C),{text}".encode(), THERMOBALANCE), ash_pct=0).y[-1] == pytest.approx(25)


PLANT = {"coking_time_h": 19, "flue_temperature_c": 1300, "fuel_heat_mj_kg": 2.8, "coke_kg_t": 770}


@pytest.mark.parametrize("green", [False, True])
@pytest.mark.parametrize("names", [names for n in range(1, 5) for names in combinations(PLANT, n)], ids="+".join)
def test_every_subset_of_figures_gives_a_coked_oven_that_matches_them(names, green):
    s = Scenario(gas_flow_mol_s=1.6 if green else 2.065, charge_cells=20, time_steps=100)
    plant = PlantFigures(**{name: PLANT[name] for name in names})
    if names == ("flue_temperature_c",):
        with pytest.raises(InputError, match="Give a log, a coking time, a heat consumption or a coke yield"):
            calibration_report(s, plant, [])
        return
    changes = calibration_report(s, plant, []).summary["scenario"]
    found = simulate(s.replace(**changes)).summary
    assert changes["push"] == s.push
    assert found["coking_time_h"] is not None
    found["flue_temperature_c"] = found["flue_temperature_mean_c"]
    within = {"coking_time_h": 0.2, "flue_temperature_c": 0.1, "fuel_heat_mj_kg": 0.04, "coke_kg_t": 3}  # the errors
    for name in names:
        assert found[name] == pytest.approx(PLANT[name], abs=within[name])
