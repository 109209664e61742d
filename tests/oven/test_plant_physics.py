"""Plant physics. Its check values for a whole battery are in validation/reference.toml."""

from dataclasses import replace

import numpy as np
import pytest

from cokesim import Scenario, simulate
from cokesim.oven.standpipe import peak_time
from cokesim.properties.physics import PHYSICS, monograph, plant

OVEN = Scenario(physics="plant", heating="flue_temperature", flue_temperature_c=1320, cycle_time_h=22)


@pytest.fixture(scope="module")
def usual():
    return simulate(OVEN)


def test_coke_holds_the_heat_of_graphite():
    import cantera

    graphite = cantera.Solution("graphite.yaml")

    def enthalpy(T):
        graphite.TP = T, cantera.one_atm
        return graphite.enthalpy_mass

    pushed = np.array(1030 + 273.15)
    assert plant.solid_enthalpy(0.25, pushed) == pytest.approx(enthalpy(pushed) - enthalpy(298), rel=0.01)
    assert monograph.solid_enthalpy(0.25, pushed) > 1.15 * (enthalpy(pushed) - enthalpy(298))


def test_the_heating_value_moves_no_temperature(usual):
    richer = simulate(OVEN.replace(heating_value_mj_kg=37))
    assert richer.temperatures.to_numpy() == pytest.approx(usual.temperatures.to_numpy(), abs=1e-3)


def test_the_streams_add_up_and_the_wall_pays_for_the_raw_gas(usual):
    found, cold = usual.summary, simulate(OVEN.replace(free_space_w_m2k=0)).summary
    assert sum(found[f"{name}_kg_t"] for name in ("coke", "deposits", "tar", "condensate", "gas")) == pytest.approx(
        1000
    )
    assert max(found["mass_balance_error"], found["energy_balance_error"]) < 1e-6
    assert found["raw_gas_temperature_c"] > cold["raw_gas_temperature_c"] + 200
    # Besides these two, heat goes only to crack methane: 4.66 MJ for a kg, which leaves 0.7487 kg of carbon.
    cracking = 4.66 / 0.7487 * usual.states.cells["carbon"][-1].sum() / (850 * 0.225)
    left = found["heat_to_charge_mj_kg"] - found["coke_heat_mj_kg"] - found["raw_gas_heat_mj_kg"]
    assert left == pytest.approx(cracking - 0.0037, abs=0.001)  # coal and water come 2 K above the datum


def test_cracking_above_the_charge_changes_the_gas_and_nothing_else(usual, monkeypatch):
    monkeypatch.setitem(PHYSICS, "plant", replace(PHYSICS["plant"], heavy_gas_cracked=0))
    found, whole = usual.summary, simulate(OVEN).summary
    assert (found["coke_kg_t"], found["axis_temperature_c"]) == (whole["coke_kg_t"], whole["axis_temperature_c"])
    assert found["gas_kg_t"] + found["deposits_kg_t"] == pytest.approx(whole["gas_kg_t"])
    heavy, before = (each["gas_cmhn_pct"] * each["gas_kmol_t"] for each in (found, whole))
    assert heavy == pytest.approx(before / 2)


def test_the_standpipe_peaks_just_after_the_layers_meet_and_not_in_a_wet_oven(usual):
    found = usual.summary
    assert 0 < found["standpipe_peak_time_h"] - found["plastic_meeting_time_h"] < 0.6
    assert found["coking_index"] == pytest.approx(22 / found["standpipe_peak_time_h"])
    green = simulate(OVEN.replace(cycle_time_h=12)).summary
    assert (green["standpipe_peak_time_h"], green["coking_index"]) == (None, None)


def test_a_peak_is_found_in_noise_and_none_on_a_slope():
    hours = np.linspace(0, 20, 1201)
    noise = np.random.default_rng(1).normal(0, 3, len(hours))
    assert peak_time(hours, 700 - 80 * np.abs(hours - 15.3) + noise, 20) == pytest.approx(15.3, abs=0.05)
    assert np.isnan(peak_time(hours, 10 * hours, 20))
