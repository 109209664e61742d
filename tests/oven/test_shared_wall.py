"""A wall that two ovens share. Its check values are in validation/reference.toml."""

import numpy as np
import pytest

from cokesim import InputError, Scenario, simulate, transient
from cokesim.oven import balances
from cokesim.oven.charts import OVEN_CHARTS
from cokesim.oven.charts.heat import heat_balance
from cokesim.oven.kernel.records import TEMPERATURES
from cokesim.oven.result import replay

from support import SHARED


@pytest.fixture(scope="module")
def shared():
    return simulate(SHARED)


@pytest.mark.parametrize("push", ["cycle_time", "axis_temperature"])
@pytest.mark.parametrize("heating", ["gas_flow", "flue_temperature"])
@pytest.mark.parametrize("changes", [{}, {"binder_brick_mm": 0, "gas_schedule": "0:130; 50:0; 60:90"}])
def test_every_mode_meets_its_targets_and_closes_its_balances(heating, push, changes):
    result = simulate(SHARED.replace(heating=heating, push=push, flue_temperature_c=1290, soaking_time_h=1, **changes))
    found = result.summary
    assert result.drift < 0.1
    assert max(found["mass_balance_error"], found["energy_balance_error"]) < 1e-10
    if heating == "flue_temperature":
        assert found["flue_temperature_mean_c"] == pytest.approx(1290, abs=0.05)
    if push == "axis_temperature":
        assert found["soaking_time_h"] == pytest.approx(1, abs=0.01)
    by_hand = result.scenario.replace(heating="gas_flow", push="cycle_time")
    by_hand = by_hand.replace(gas_flow_mol_s=found["gas_flow_mol_s"], cycle_time_h=found["cycle_time_h"])
    assert simulate(by_hand).summary["axis_temperature_c"] == pytest.approx(found["axis_temperature_c"], abs=0.2)


def test_plain_repetition_reaches_the_same_state(shared):
    start = shared.start._replace(wall=np.full_like(shared.start.wall, 1300))
    for _ in range(14):
        start = start._replace(wall=replay(SHARED, start).cycle.next_wall)
    assert start.wall == pytest.approx(shared.start.wall, abs=0.1)


def test_the_fuel_s_heat_is_all_accounted_for_by_hand(shared):
    """From the tables and the flue's temperatures, without the step's own sums."""
    flue, seconds = shared.cycle.flue("flue")[1:], np.diff(shared.cycle.flue("time"))
    left = np.interp(flue, TEMPERATURES, shared.oven["available_heat"]) @ np.diff(shared.cycle.flue("fuel"))
    lost, coal = 0.6 * (flue - 298) @ seconds, 735 * 0.225 * 1e6
    assert shared.summary["lost_heat_mj_kg"] == pytest.approx(lost / coal, rel=1e-4)
    assert shared.summary["heat_to_charge_mj_kg"] == pytest.approx((left - lost) / coal, rel=1e-4)
    flows = {flow.target: flow.value for flow in heat_balance(shared) if flow.source == "Fuel"}
    assert sum(flows.values()) == pytest.approx(shared.summary["fuel_heat_mj_kg"], rel=1e-4)


def test_the_binder_s_heat_counts_while_the_wall_warms_up(shared):
    cycle = replay(SHARED, shared.start._replace(wall=shared.start.wall - 200)).cycle
    first, last = cycle.halves[1][0].at(0).whole, cycle.halves[1][1].at(-1).whole
    gained = balances.binder_gain(shared.oven, first["binder"], last["binder"])
    # 100 mm of silica at 1820 kg/m³ and 975 J/(kg K).
    assert gained == pytest.approx(182 * 975 * (last["binder"] - first["binder"]), rel=0.01)
    assert gained > 0.02 * last["heat_from_fuel"]
    assert abs(balances.flue_surplus(shared.oven, first, last, cycle.heat_from_flue)) < 1e-10 * last["heat_from_fuel"]


def test_the_standing_loss_acts_on_an_own_flue_too_and_grows_with_the_cycle():
    own = SHARED.replace(heating_wall="own", heating="flue_temperature", flue_temperature_c=1200)
    short, long = (simulate(own.replace(cycle_time_h=hours)).summary for hours in (20, 40))
    assert short["lost_heat_mj_kg"] == pytest.approx(0.6 * 1175.15 * 20 * 3600 / (735 * 0.225 * 1e6), rel=1e-3)
    assert long["lost_heat_mj_kg"] == pytest.approx(2 * short["lost_heat_mj_kg"], rel=1e-3)
    assert long["energy_balance_error"] < 1e-10


def test_a_flue_programme_has_its_own_flue():
    pilot = Scenario(heating="flue_programme")
    assert simulate(pilot.replace(heating_wall="shared", standing_loss_w_m2k=1)).summary == simulate(pilot).summary


def test_a_schedule_gives_the_wall_the_mean_of_what_its_two_ovens_ask():
    """In the order 2-1 the neighbour is half a cycle on, so this schedule evens out."""
    steady = SHARED.replace(pushing_order="2-1")
    result = simulate(steady.replace(gas_schedule="0:130; 50:70"))
    assert result.history.gas_flow_mol_s.to_numpy() == pytest.approx(1.55)
    assert result.summary["axis_temperature_c"] == pytest.approx(simulate(steady).summary["axis_temperature_c"])


def test_the_chart_of_a_wall_s_flue_marks_both_chargings(shared, reference):
    chart = OVEN_CHARTS["wall-flue"].chart(shared)
    flue = chart.series[0]
    assert [mark.value for mark in chart.marks] == pytest.approx([0, 12])
    assert np.ptp(flue.y) == pytest.approx(shared.summary["flue_swing_k"])
    for mark in chart.marks:  # each cold charge pulls the flue down
        assert np.interp(mark.value + 3, flue.x, flue.y) < np.interp(mark.value + 1, flue.x, flue.y) - 10
    assert len(OVEN_CHARTS["wall-flue"].chart(reference).marks) == 1


@pytest.mark.parametrize("changes", [{"gas_flow_mol_s": 1.65}, {"moisture_pct": 12, "time_steps": 200}])
def test_a_transient_is_softened_more_than_with_an_own_flue(changes):
    def share_in_first_push(s):
        axes = [cycle["axis_temperature_c"] for cycle in transient(s, s.replace(**changes)).summary["cycles"]]
        assert axes[-1] == pytest.approx(simulate(s.replace(**changes)).summary["axis_temperature_c"], abs=2)
        return (axes[1] - axes[0]) / (axes[-1] - axes[0])

    assert 0.3 < share_in_first_push(SHARED) < share_in_first_push(SHARED.replace(heating_wall="own")) < 1


def test_the_kind_of_wall_cannot_change_in_a_transient():
    with pytest.raises(InputError, match=r"cannot change while the oven runs: Heating wall \(heating_wall\)"):
        transient(Scenario(), Scenario(heating_wall="shared"))
