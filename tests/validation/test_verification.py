"""The code against exact solutions, published values and outside programs."""

import numpy as np
import pytest

from benchmarks import fipy_model
from cokesim import InputError, Scenario, Slab, TwoSlabs
from cokesim.oven.state import advance, charge, step_times
from cokesim.oven.tables import build_oven, hold_flue
from cokesim.properties.fuels import FUELS, Fuel, available_heat
from cokesim.validation import checks, exact
from cokesim.validation.report import GROUPS


@pytest.mark.parametrize("group", GROUPS)
def test_every_tolerance_holds(group):
    found = list(GROUPS[group].compute())
    assert found
    assert [check for check in found if check.broken] == []


def test_validate_shows_misses_and_exits_with_1_when_a_tolerance_breaks(cli, monkeypatch):
    code, out, _ = cli("validate")
    assert code == 0
    assert "MISS" in next(line for line in out.splitlines() if line.startswith("Charge dry"))
    monkeypatch.setitem(checks.REFERENCE["oven"], "coke_kg_t", {"check": 700, "tolerance": 3})
    monkeypatch.setitem(checks.REFERENCE["battery_a"], "tar_kg_t", {"check": 36, "tolerance": 1})
    monkeypatch.setitem(checks.REFERENCE["heating_wall"]["walls"]["shared_5_2"]["check"], "flue_swing_k", 35)
    code, out, _ = cli("validate")
    assert code == 1
    assert "Tolerance broken: Shared 5-2: flue swing" in out
    assert "Tolerance broken: Coke" in out
    assert "Tolerance broken: Tar" in out


def test_two_equal_slabs_are_one_plane_wall():
    # The one-term solution for Bi = 1 has ζ1 = 0.8603 and C1 = 1.1191 (Incropera and DeWitt, Table 5.1).
    half = Slab(0.5, 1, 1)
    centre = TwoSlabs(half, half, flue_temperature=0, heat_transfer=1).start_up([1], [1], np.ones_like)
    assert centre[0, 0] == pytest.approx(1.1191 * np.exp(-(0.8603**2)), abs=1e-4)


def test_the_exact_periodic_state_returns_the_wall_and_renews_the_charge():
    start, end = exact.SLABS.periodic([0.02, 0.07], [1, exact.CYCLE], exact.CYCLE, 300)
    assert start == pytest.approx(end, abs=1)  # the series converges slowly at the jump of time zero
    assert exact.SLABS.periodic([0.25], [130], exact.CYCLE, 300) == pytest.approx(300.2, abs=0.01)  # the source alone


def test_an_impossible_slab_is_refused():
    with pytest.raises(InputError, match="above zero"):
        Slab(0.1, -1, 1e6)


def test_finer_grids_come_closer_to_the_exact_solutions():
    # Each is first order in time at least, so four times the steps leave well under half the error.
    assert exact.two_slab_error(True, 2, 4) < exact.two_slab_error(True) / 3
    assert exact.stefan_error(4) < exact.stefan_error() / 3
    assert exact.rectangle_error(51, 1200) < exact.rectangle_error() / 3


def test_conduction_with_variable_properties_agrees_with_fipy():
    s = Scenario(moisture_pct=0, charge_temperature_c=fipy_model.CHARGE - 273.15, charge_cells=120, wall_cells=20)
    oven = build_oven(s)
    oven["release_start"], oven["most_plastic"], oven["resolidification"] = 1e9, 1e9, 2e9
    oven["convection"], oven["steam_radiation"], oven["co2_radiation"] = fipy_model.TRANSFER, 0, 0
    hold_flue(oven, fipy_model.FLUE)
    state, durations = charge(s, oven, np.full(s.wall_cells + 3, fipy_model.WALL)), np.diff(step_times(240)) * 8 * 3600
    ours = advance(oven, state, durations, np.ones(len(durations))).cells["temperature"][-1]
    theirs = fipy_model.conduct(s, *np.split(state.cells["width"], [s.wall_cells]), durations, sweeps=3)
    assert np.ptp(ours) > 1000  # conductivity varies fortyfold across this
    assert ours == pytest.approx(theirs, abs=5)  # what the default grid is held to


@pytest.mark.parametrize("name", FUELS)
def test_combustion_agrees_with_cantera(name):
    import cantera

    gas, flue, effectiveness = cantera.Solution("gri30.yaml"), 1600.0, 0.8
    fuel, air = Fuel(tuple(FUELS[name].items()), 1.25), {"O2": 0.21, "N2": 0.79}

    def enthalpy(mixture, T):
        gas.TPX = T, cantera.one_atm, mixture
        return gas.enthalpy_mole / 1e3

    gas.X = FUELS[name]
    molar_mass = gas.mean_molecular_weight
    gas.X = air
    air_moles = 1.25 * gas.stoich_air_fuel_ratio(FUELS[name], air) * molar_mass / gas.mean_molecular_weight
    gas.set_equivalence_ratio(1 / 1.25, FUELS[name], air)
    mass = (1 + air_moles) * gas.mean_molecular_weight
    gas.TP = 700, cantera.one_atm
    gas.equilibrate("TP")  # cool enough to burn completely
    waste, waste_moles = gas.X, mass / gas.mean_molecular_weight

    def left(preheat, T):
        fuel_enthalpy = enthalpy(FUELS[name], preheat if name in ("blast_furnace", "mixed") else 298)
        return fuel_enthalpy + air_moles * enthalpy(air, preheat) - waste_moles * enthalpy(waste, T)

    # Two sets of thermodynamic tables agree to about 0.1 %.
    assert sum(fuel.waste_gas.values()) == pytest.approx(waste_moles, rel=1e-4)
    assert fuel.heating_value == pytest.approx(left(298, 298), rel=1e-3)
    ours = available_heat(fuel, 0, effectiveness, np.array(flue))
    assert ours == pytest.approx(left(298 + effectiveness * (flue - 298), flue), abs=2e-3 * fuel.heating_value)
