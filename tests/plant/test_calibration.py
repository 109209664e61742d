from itertools import combinations

import pytest

from cokesim import InputError, Scenario, load_scenario, simulate
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.report import calibration_report
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import TRUE_FACTORS, example_log, read_probes
from cokesim.presets import PRESETS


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
    assert changes.get("push", s.push) == s.push
    assert found["coking_time_h"] is not None
    found["flue_temperature_c"] = found["flue_temperature_mean_c"]
    within = {"coking_time_h": 0.2, "flue_temperature_c": 0.1, "fuel_heat_mj_kg": 0.04, "coke_kg_t": 3}  # the errors
    for name in names:
        assert found[name] == pytest.approx(PLANT[name], abs=within[name])
