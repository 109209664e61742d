"""Every study, under each combination of `heating` and `push`, on a good oven and a green one, against `simulate`."""

import csv
import random
from itertools import product

import pytest

import cokesim
from cokesim import Scenario, simulate
from cokesim.files.scenarios import caption, changes_from, from_link
from cokesim.oven.charts.tables import scenario_table
from cokesim.oven.modes import as_operated, in_effect, switched, to_save

MODES = list(product(("gas_flow", "flue_temperature"), ("cycle_time", "axis_temperature")))
AXIS = "axis_temperature_c"
COARSE = {"charge_cells": 24, "time_steps": 120}  # studies and `simulate` agree on any grid


def oven(heating, push, green):
    """A green oven that waits for its coke is merely slow. The kinds of physics and wall are drawn by lot."""
    chance = random.Random(f"{heating} {push} {green}")
    coal = {"moisture_pct": round(chance.uniform(8, 10), 1), "volatile_matter_pct": round(chance.uniform(23, 28), 1)}
    firing = {"gas_flow_mol_s": 1.85, "flue_temperature_c": 1270} if green else {"flue_temperature_c": 1340}
    if chance.random() < 0.5:
        coal |= {
            "physics": "plant",
            "brick": "dense_silica",
            "wall_thickness_mm": 105,
            "regenerator_effectiveness": 0.76,
        }
    drawn = {"soaking_time_h": chance.choice([0, 1.5]), "heating_wall": chance.choice(["own", "shared"])}
    return Scenario(heating=heating, push=push, **COARSE, **coal, **firing, **drawn)


@pytest.fixture(params=product(MODES, (False, True)), ids=lambda p: f"{'-'.join(p[0])}-{'green' if p[1] else 'good'}")
def now(request):
    (heating, push), green = request.param
    result = simulate(oven(heating, push, green))
    assert (result.summary["coking_time_h"] is None) == (green and push == "cycle_time")
    return result


def opened(link):
    return simulate(from_link(link)[0]).summary


def test_sweep(now):
    (row,) = cokesim.sweep(now.scenario, {"ash_pct": [9]}).summary["rows"]
    assert simulate(now.scenario.replace(ash_pct=9)).summary.items() <= row.items()


def test_influence(now):
    fixed = as_operated(now)
    low, high = (simulate(fixed.replace(bulk_density_kg_m3=850 * k)).summary[AXIS] for k in (0.95, 1.05))
    report = cokesim.influence(now.scenario)
    expected = (high - low) / (now.summary[AXIS] + 273.15) / 0.1
    assert report.summary["bulk_density_kg_m3"][AXIS] == pytest.approx(expected, rel=1e-3)
    adapts = (now.scenario.heating, now.scenario.push) != MODES[0]
    assert any("This study keeps" in warning for warning in report.warnings) == adapts


def test_compensation(now):
    after = now.scenario.replace(bulk_density_kg_m3=880)
    found = cokesim.compensate(now.scenario, after).summary
    assert found["target_axis_temperature_c"] == now.summary[AXIS]
    assert found[AXIS] == simulate(after).summary[AXIS]
    refired = simulate(after.replace(**{after.firing: found[after.firing]["exact"]})).summary
    assert refired["gas_flow_mol_s"] == pytest.approx(found["gas_flow_mol_s"]["exact"], rel=1e-3)
    assert refired["cycle_time_h"] == pytest.approx(now.summary["cycle_time_h"], abs=0.01)
    retimed = simulate(after.replace(cycle_time_h=found["cycle_time_h"]["exact"])).summary
    kept, within = (AXIS, 0.2) if after.push == "cycle_time" else ("soaking_time_h", 0.01)
    assert [refired[kept], retimed[kept]] == pytest.approx([now.summary[kept]] * 2, abs=within)


def test_best_setting(now):
    report = cokesim.best_setting(now.scenario)
    today, best = map(opened, report.items[0].cases)
    assert today == now.summary
    assert best.items() <= report.summary.items()
    if now.green:
        assert best["soaking_time_h"] == pytest.approx(1, abs=0.02)
    else:
        assert best[AXIS] == pytest.approx(now.summary[AXIS], abs=1)


def test_schedule(now):
    report = cokesim.compare_schedule(now.scenario.replace(gas_schedule="0:115; 60:80"))
    assert report.summary["steady"] == now.summary
    assert report.summary["programmed"] == opened(report.items[0].cases[1])
    assert report.summary["programmed"][AXIS] == pytest.approx(now.summary[AXIS], abs=0.2)


def test_transient(now):
    after = now.scenario.replace(moisture_pct=7)
    cycles, final = cokesim.transient(now.scenario, after).summary["cycles"], simulate(after).summary
    assert cycles[0] == now.summary
    assert cycles[-1][AXIS] == pytest.approx(final[AXIS], abs=2)  # the wall is within 0.5 K
    assert cycles[-1]["cycle_time_h"] == pytest.approx(final["cycle_time_h"], abs=0.02)


def test_risk(now):
    still = dict.fromkeys(("moisture_sd_pct", "density_sd_kg_m3", "volatile_sd_pct", "gas_flow_sd_pct"), 0)
    found = cokesim.risk(now.scenario, samples=8, **still).summary
    assert found[AXIS]["p50"] == pytest.approx(now.summary[AXIS], abs=0.2)
    if now.summary["soaking_time_h"] is None or now.summary["soaking_time_h"] > 0.1:
        assert found["green_push_probability"] == (now.summary["coking_time_h"] is None)


def test_switching_a_mode_leaves_the_oven_as_it_is(now):
    for heating, push in MODES:
        new = simulate(switched(now, heating=heating, push=push)).summary
        if now.summary["coking_time_h"] is None and push == "axis_temperature":
            assert new["soaking_time_h"] == pytest.approx(0, abs=0.01)
            continue
        # What the rounding of the settings leaves, on an axis that may still climb by 300 K an hour.
        assert new[AXIS] == pytest.approx(now.summary[AXIS], abs=3)
        assert new["cycle_time_h"] == pytest.approx(now.summary["cycle_time_h"], abs=0.02)
        assert new["gas_flow_mol_s"] == pytest.approx(now.summary["gas_flow_mol_s"], rel=2e-3)


@pytest.mark.parametrize("fuel", ["mixed", "blast_furnace", "natural_gas", "own"])
def test_another_fuel_brings_the_same_heat(reference, fuel):
    new = simulate(switched(reference, fuel=fuel))
    assert new.summary["fuel_heat_mj_kg"] == pytest.approx(reference.summary["fuel_heat_mj_kg"], rel=1e-3)
    assert switched(new, fuel="own").fuel_gas().heating_value == pytest.approx(new.scenario.fuel_gas().heating_value)


def test_what_is_shown_and_saved_is_what_was_run(reference):
    result = simulate(Scenario(heating="flue_temperature", push="axis_temperature", fuel="mixed"))
    flow, hours = f"{result.summary['gas_flow_mol_s']:.4g}", f"{result.summary['cycle_time_h']:.2f}"
    assert f"Gas flow {flow} mol/s; Cycle time {float(hours):g} h" in caption(in_effect(result))
    assert f"Gas flow 2.065 mol/s → {flow} mol/s" in changes_from(in_effect(result), in_effect(reference))
    assert ["Gas flow", float(flow), "gas_flow_mol_s", "solved for"] in scenario_table(result).rows
    assert (to_save(result).gas_flow_mol_s, to_save(result).cycle_time_h) == (float(flow), float(hours))
    wetter = in_effect(simulate(Scenario(moisture_pct=12)))
    assert changes_from(wetter, in_effect(reference)) == ["Moisture 10 % → 12 %"]


def test_commands_write_the_values_in_effect(cli_json, tmp_path, monkeypatch):
    footers = []

    def record(report, out, footer, *_):
        footers.append(footer)
        return []  # no warnings

    monkeypatch.setattr("cokesim.cli.output.write_report", record)
    flow = cli_json("run", "--set", "heating=flue_temperature", "--set", "fuel=mixed", "--out", tmp_path)["summary"]
    flow = float(f"{flow['gas_flow_mol_s']:.4g}")
    assert f"Gas flow {flow} mol/s" in footers[0]
    assert cokesim.load_scenario(tmp_path / "scenario.toml").gas_flow_mol_s == flow
    cli_json("sweep", "--vary", "gas_flow_mol_s=1.9", "--out", tmp_path / "rows.csv")
    (row,) = csv.DictReader((tmp_path / "rows.csv").read_text(encoding="utf-8").splitlines())
    assert row["flue_temperature_c"] == row["flue_temperature_mean_c"]
