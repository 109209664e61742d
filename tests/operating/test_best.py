import numpy as np
import pytest

from cokesim import Scenario, best_setting, simulate


def feasible(summary):
    return (summary["soaking_time_h"] or 0) >= 1 and summary["wall_margin_k"] >= 0


@pytest.mark.parametrize(
    ("aim", "binds"), [({"coke_t_day": 28}, "required output"), ({"goal": "most_output"}, "wall limit")]
)
def test_no_nearby_setting_beats_the_best(aim, binds):
    best = best_setting(Scenario(), soaking_time_h=1, **aim).summary
    assert best["feasible"] and feasible(best)
    assert best["binding"] == ["soaking time", binds]
    assert best["coke_t_day"] >= aim.get("coke_t_day", 0)
    rivals = [
        simulate(
            Scenario(gas_flow_mol_s=best["gas_flow_mol_s"] * gas, cycle_time_h=best["cycle_time_h"] * cycle)
        ).summary
        for gas in np.linspace(0.94, 1.06, 7)
        for cycle in np.linspace(0.94, 1.06, 7)
    ]
    rivals = [each for each in rivals if feasible(each) and each["coke_t_day"] >= aim.get("coke_t_day", 0)]
    if "goal" in aim:
        assert max(each["coke_t_day"] for each in rivals) == pytest.approx(best["coke_t_day"])
    else:
        assert min(each["fuel_heat_mj_kg"] for each in rivals) == pytest.approx(best["fuel_heat_mj_kg"])


@pytest.mark.parametrize(("scenario", "aim"), [(Scenario(), {"coke_t_day": 60}), (Scenario(wall_limit_c=1000), {})])
def test_nothing_feasible_is_said(scenario, aim):
    report = best_setting(scenario, **aim)
    assert report.verdict.startswith("Nothing is feasible")
    assert report.summary["feasible"] is False


def test_the_default_output_is_that_of_ready_coke():
    assert best_setting(Scenario(gas_flow_mol_s=1)).summary["cycle_time_h"] == pytest.approx(18, abs=0.01)
