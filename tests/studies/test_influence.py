import pytest

from cokesim import Scenario, influence


def test_influence_factors(cli_json):
    factors = cli_json("influence")["summary"]
    # From the separate implementation behind validation/reference.toml, which gives two digits.
    for name, expected in {
        "cycle_time_h": 1.29,
        "moisture_pct": -0.20,
        "gas_flow_mol_s": 0.93,
        "charge_temperature_c": 0.31,
    }.items():
        assert factors[name]["axis_temperature_c"] == pytest.approx(expected, abs=0.02)
    assert factors["volatile_matter_pct"]["coke_kg_t"] == pytest.approx(-0.34, abs=0.01)


def test_influence_at_a_limit_and_of_a_green_oven():
    factors = influence(Scenario(moisture_pct=20, gas_flow_mol_s=1.5)).summary
    assert factors["moisture_pct"]["flue_temperature_end_c"] < 0
    assert factors["cycle_time_h"]["plastic_speed_mm_h"] is None


def test_a_time_that_is_never_reached_does_not_rank_as_zero():
    report = influence(Scenario(), figure="coking_time_h")
    assert "half width" in report.verdict and "bulk density" in report.verdict
    assert "half width +5 %" in report.warnings[0]
    assert "never reached" in influence(Scenario(gas_flow_mol_s=1.5), figure="coking_time_h").verdict
    # Here the layers meet just before the push, and with a wider chamber they do not.
    assert influence(Scenario(gas_flow_mol_s=1.85)).summary["half_width_mm"]["plastic_speed_mm_h"] < 0
