import pytest

from cokesim import Scenario, risk, simulate


def test_risk_is_seeded_and_even_at_the_edge(reference):
    edge = Scenario(push_temperature_c=reference.summary["axis_temperature_c"])
    only_gas = {"moisture_sd_pct": 0, "density_sd_kg_m3": 0, "volatile_sd_pct": 0, "gas_flow_sd_pct": 1, "samples": 64}
    found = risk(edge, **only_gas).summary
    assert found == risk(edge, **only_gas).summary != risk(edge, **only_gas, seed=2).summary
    assert found["green_push_probability"] == pytest.approx(0.5, abs=0.02)
    low, high = (simulate(Scenario(gas_flow_mol_s=2.065 * k)).summary["axis_temperature_c"] for k in (0.99, 1.01))
    assert found["axis_temperature_c"]["sd"] == pytest.approx((high - low) / 2, rel=0.1)
