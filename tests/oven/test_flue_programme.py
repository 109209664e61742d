"""One cycle on a flue programme, as in a pilot oven."""

import numpy as np
import pandas as pd
import pytest

import cokesim
from cokesim import InputError, Scenario, simulate
from cokesim.oven.modes import switched
from cokesim.training.exercise.files import exercise_of

PILOT = Scenario(
    physics="plant",
    heating="flue_programme",
    flue_programme="0:900; 6:1200",
    half_width_mm=150,
    wall_thickness_mm=60,
    cycle_time_h=15,
)


def test_the_flue_follows_its_points_from_a_uniform_wall():
    result = simulate(PILOT.replace(flue_reading_offset_k=20))
    history, wall = result.history, result.temperatures.loc[:, :0]
    assert history.flue_temperature_c.to_numpy() == pytest.approx(np.interp(history.time_h, [0, 6], [900, 1200]))
    assert wall.iloc[0].to_numpy() == pytest.approx(880)
    assert result.warnings == []
    assert (result.summary["gas_flow_mol_s"], result.summary["fuel_heat_mj_kg"]) == (None, None)
    assert max(result.summary["mass_balance_error"], result.summary["energy_balance_error"]) < 1e-6


def test_it_can_wait_for_its_coke():
    waited = simulate(PILOT.replace(push="axis_temperature", soaking_time_h=1)).summary
    assert waited["cycle_time_h"] == pytest.approx(simulate(PILOT).summary["coking_time_h"] + 1, abs=0.05)


def test_leaving_it_keeps_the_mean_flue():
    result = simulate(PILOT)
    fired = simulate(switched(result, heating="gas_flow")).summary
    assert fired["flue_temperature_mean_c"] == pytest.approx(result.summary["flue_temperature_mean_c"], abs=0.5)


def test_a_pilot_oven_s_log_is_compared_and_calibrated_to():
    history = simulate(PILOT.replace(charge_conductivity_factor=0.8)).history[::4]
    log = pd.DataFrame({"time_h": history.time_h, "axis_c": history.axis_temperature_c})
    assert cokesim.compare_log(log, PILOT).summary["rms_k"] > 50
    others = {
        f"fit_{name}": "no" for name in ("wall_conductivity_factor", "flue_reading_offset_k", "volatile_yield_factor")
    }
    factors = cokesim.calibrate(PILOT, log=log, **others).summary["factors"]
    assert list(factors) == ["charge_conductivity_factor"]  # there is no regenerator
    assert factors["charge_conductivity_factor"]["value"] == pytest.approx(0.8, abs=0.005)


@pytest.mark.parametrize(
    "feature",
    [
        *(cokesim.run_battery, cokesim.run_section, cokesim.influence, cokesim.risk),
        *(cokesim.best_setting, cokesim.compare_schedule, cokesim.heating_chart),
        lambda s: cokesim.compensate(s, s.replace(moisture_pct=8)),
        lambda s: cokesim.transient(s, s.replace(moisture_pct=8)),
        lambda s: cokesim.calibrate(s, fuel_heat_mj_kg=3),
        lambda s: exercise_of({"title": "", "briefing": "", "goal": "", "scenario": s.values()}),
    ],
)
def test_what_needs_a_periodic_oven_says_so(feature):
    with pytest.raises(InputError, match="needs an oven in its periodic state"):
        feature(PILOT)
