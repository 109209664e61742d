from itertools import combinations

import numpy as np
import pandas as pd
import pytest

from cokesim import InputError, Scenario, calibrate, compare_log, load_scenario, simulate
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.calibration.evidence import PlantFigures
from cokesim.plant.calibration.report import calibration_report
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import TRUE_FACTORS, example_log, read_probes
from cokesim.presets import PRESETS
from cokesim.wording import Display, render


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
    wide = PRESETS["wide"].scenario.replace(physics="monograph", heating="gas_flow", gas_flow_mol_s=2.34)
    (tmp_path / "wide.json").write_text(wide.model_dump_json())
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


@pytest.mark.parametrize(
    ("seed", "true"),
    [
        (1, {"charge_conductivity_factor": 0.85}),
        (2, {"wall_conductivity_factor": 1.25, "flue_reading_offset_k": -20}),
        (3, {"charge_conductivity_factor": 0.9, "bulk_density_kg_m3": 770, "free_space_w_m2k": 2.6}),  # not all fitted
    ],
)
def test_a_noisy_standpipe_gives_the_end_of_coking_within_20_minutes(seed, true):
    s = PRESETS["modern"].scenario.replace(cycle_time_h=22)
    plant, hours = simulate(s.replace(**true)), np.arange(0, 22, 5 / 60)
    readings = np.interp(hours, plant.history.time_h, plant.history.standpipe_temperature_c)
    log = pd.DataFrame(
        {"time_h": hours, "Standpipe (°C)": readings + np.random.default_rng(seed).normal(-70, 8, len(hours))}
    )
    found = calibrate(s, log=log, log_error_k=8).summary
    assert abs(simulate(s).summary["coking_time_h"] - plant.summary["coking_time_h"]) > 0.75
    assert found["coking_time_h"] == pytest.approx(plant.summary["coking_time_h"], abs=1 / 3)
    compared = compare_log(log, plant.scenario).summary["probes"]["Standpipe"]
    assert (compared["offset_k"], compared["rms_k"]) == pytest.approx((-70, 8), abs=1.5)


@pytest.mark.parametrize(
    ("figures", "moved"),
    [
        ({"coke_kg_t": 770}, {"volatile_yield_factor"}),
        ({"fuel_heat_mj_kg": 3.1}, {"regenerator_effectiveness"}),
        (
            {"coking_time_h": 20},
            {"charge_conductivity_factor", "wall_conductivity_factor", "flue_reading_offset_k"},
        ),
    ],
)
def test_only_the_factors_that_the_figures_bear_on_are_moved(figures, moved):
    s = PRESETS["modern"].scenario
    report = calibrate(s, **figures)
    assert {name for name, factor in report.summary["factors"].items() if factor["value"] != getattr(s, name)} == moved
    assert set(report.summary["left_alone"]) == report.summary["factors"].keys() - moved
    assert report.summary["plausible"] and "no plausible" not in " ".join(report.warnings)


def test_a_factor_without_effect_on_a_log_is_left_alone():
    s = PRESETS["modern"].scenario  # its flue is held, so η moves no temperature
    history = simulate(s.replace(charge_conductivity_factor=0.9)).history[::10]
    log = pd.DataFrame({"time_h": history.time_h, "Axis (°C)": history.axis_temperature_c})
    assert calibrate(s, log=log).summary["left_alone"] == ["regenerator_effectiveness", "volatile_yield_factor"]


@pytest.mark.parametrize(
    ("figures", "words"),
    [({"coking_time_h": 45}, "conductivity factor is 0."), ({"fuel_heat_mj_kg": 5}, "Fuel heat is ")],
)
def test_a_result_that_is_no_plant_is_warned_of(figures, words):
    report = calibrate(PRESETS["modern"].scenario, **figures)
    assert not report.summary["plausible"]
    assert words in next(text for text in report.warnings if text.startswith("The result is no plausible plant"))


def test_doubts_read_in_us_units_and_tables_show_few_digits():
    report = calibrate(PRESETS["modern"].scenario, fuel_heat_mj_kg=5)
    notes = " ".join(render(note, Display.of("us")) for note in report.notes)
    assert "(usual: 989 to 1548 Btu/lb)" in notes  # 2.3 and 3.6 MJ/kg, at 2.326 kJ/kg for 1 Btu/lb
    exact = report.summary["factors"]["regenerator_effectiveness"]["value"]
    assert report.tables["factors"].set_index("Factor").loc["Regenerator effectiveness", "Fitted"] == round(exact, 3)


@pytest.mark.parametrize(("soak", "warned"), [(0, True), (1, False)])
def test_a_fit_that_takes_the_soak_away_says_so(soak, warned):
    warnings = calibrate(Scenario(), coking_time_h=17, soaking_time_h=soak).warnings
    assert any("No soaking time was given" in warning for warning in warnings) == warned
