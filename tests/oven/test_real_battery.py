"""How a scenario comes by a real battery's walls and a fuel's typical regenerator."""

import pytest

from cokesim import Scenario, compensate, load_scenario, save_scenario, share_walls, simulate
from cokesim.oven.modes import switched
from cokesim.presets import PRESETS
from cokesim.validation.plants import BATTERY_A

KEPT = ("coking_time_h", "cycle_time_h", "fuel_heat_mj_kg", "flue_temperature_mean_c")


@pytest.mark.parametrize("name", list(PRESETS)[1:])
def test_a_plant_preset_has_shared_walls_and_runs_well(name):
    s = PRESETS[name].scenario
    assert (s.heating_wall, s.heat_loss_pct, s.standing_loss_w_m2k) == ("shared", 0, 0.6)
    assert simulate(s).warnings == []


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"heating": "flue_temperature", "flue_temperature_c": 1290, "flue_reading_offset_k": 25, "heat_loss_pct": 6},
        {"heating": "flue_temperature", "flue_temperature_c": 1220, "push": "axis_temperature", "soaking_time_h": 1},
    ],
)
def test_sharing_the_walls_keeps_the_fit(changes):
    own = simulate(BATTERY_A.replace(**changes))
    shared = simulate(share_walls(own.scenario))
    assert "cokesim share-walls" in own.warnings[-1] and shared.warnings == []
    assert [shared.summary[name] for name in KEPT] == pytest.approx([own.summary[name] for name in KEPT], abs=0.02)
    assert shared.summary["flue_swing_k"] < own.summary["flue_swing_k"] / 3


def test_the_command_saves_the_shared_battery(cli, tmp_path):
    green = BATTERY_A.replace(gas_flow_mol_s=1)
    save_scenario(green, tmp_path / "old.toml")
    code, out, _ = cli("share-walls", tmp_path / "old.toml", "--save", tmp_path / "new.toml")
    assert (code, load_scenario(tmp_path / "new.toml")) == (0, share_walls(green))
    assert "Heat loss 10 % → 0 %" in out


def test_switching_the_physics_brings_its_walls_and_can_be_taken_back(reference):
    plant = switched(reference, physics="plant")
    assert (plant.heating_wall, plant.heat_loss_pct, plant.standing_loss_w_m2k) == ("shared", 0, 0.6)
    assert switched(simulate(plant), physics="monograph") == Scenario()


def test_blast_furnace_gas_takes_as_much_more_heat_as_a_plant_s_norms_say():
    rich = simulate(PRESETS["modern"].scenario)
    lean = switched(rich, fuel="blast_furnace")
    flue = compensate(rich.scenario, lean).summary["flue_temperature_c"]["exact"]
    heat = simulate(lean.replace(flue_temperature_c=flue)).summary["fuel_heat_mj_kg"]
    assert heat / rich.summary["fuel_heat_mj_kg"] == pytest.approx(3.8 / 3.4, abs=0.01)  # GJ/t, battery A's reports


def test_switching_the_fuel_keeps_a_fitted_distance_from_the_typical_regenerator():
    fitted = simulate(PRESETS["modern"].scenario.replace(fuel="mixed", regenerator_effectiveness=0.83))
    rich = switched(fitted, fuel="coke_oven")
    assert rich.regenerator_effectiveness == pytest.approx(0.95)
    assert switched(simulate(rich), fuel="mixed") == fitted.scenario
    assert switched(fitted, fuel="own").regenerator_effectiveness == 0.83


def test_a_command_that_changes_the_fuel_alone_names_the_typical_regenerator(cli_json):
    warnings = cli_json("compensate", "--change", "fuel=mixed")["warnings"]
    assert "--change regenerator_effectiveness=0.53" in warnings[0]
