"""The oven model as `simulate` gives it."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cokesim import InputError, Scenario, simulate
from cokesim.inputs import Choice, Number, Text
from cokesim.oven import balances, periodic
from cokesim.oven.charts import OVEN_CHARTS, all_charts
from cokesim.oven.charts.heat import heat_balance
from cokesim.oven.kernel.records import TEMPERATURES
from cokesim.oven.result import replay
from cokesim.presets import PRESETS
from cokesim.report.figure import to_figure

TIMES = ("wetting_time_h", "drying_time_h", "plastic_meeting_time_h", "coking_time_h")


def kinds(result):
    return {notice.kind for notice in result.notices}


@pytest.mark.parametrize("name", PRESETS)
def test_every_preset_pushes_well_and_matches_a_grid_four_times_finer(name):
    s = PRESETS[name].scenario
    ours = simulate(s)
    fine = simulate(
        s.replace(charge_cells=4 * s.charge_cells, wall_cells=4 * s.wall_cells, time_steps=4 * s.time_steps)
    )
    assert ours.warnings == []
    assert ours.summary["soaking_time_h"] > 0.5
    if name != "reference":  # batteries in the EU burn 2.5 to 3.0 MJ/kg, and a dry charge saves its water's share
        lean = 3.8 / 3.4 if s.fuel == "blast_furnace" else 1  # a plant's norms for the two gases
        assert s.physics == "plant" and 2.5 - 0.5 * s.dried < ours.summary["fuel_heat_mj_kg"] / lean < 3.1
    for key in ("axis_temperature_c", "flue_temperature_mean_c", "flue_temperature_end_c", "wall_temperature_max_c"):
        assert ours.summary[key] == pytest.approx(fine.summary[key], abs=5)
    for key in TIMES:
        assert ours.summary[key] == pytest.approx(fine.summary[key], abs=0.15)


@pytest.mark.parametrize("push", ["cycle_time", "axis_temperature"])
@pytest.mark.parametrize("heating", ["gas_flow", "flue_temperature"])
def test_modes_meet_their_targets_and_equal_the_same_oven_set_by_hand(heating, push):
    found = simulate(Scenario(heating=heating, push=push, flue_temperature_c=1310, cycle_time_h=19)).summary
    met = "flue_temperature_mean_c" if heating == "flue_temperature" else "gas_flow_mol_s"
    assert found[met] == pytest.approx(1310 if heating == "flue_temperature" else 2.065, abs=0.02)
    met = "axis_temperature_c" if push == "axis_temperature" else "cycle_time_h"
    assert found[met] == pytest.approx(1000 if push == "axis_temperature" else 19, abs=0.05)
    by_hand = simulate(Scenario(gas_flow_mol_s=found["gas_flow_mol_s"], cycle_time_h=found["cycle_time_h"]))
    assert by_hand.summary["axis_temperature_c"] == pytest.approx(found["axis_temperature_c"], abs=0.1)


def test_a_push_temperature_is_met_after_a_closing_pause():
    result = simulate(Scenario(push="axis_temperature", gas_schedule="0:150; 40:0; 50:100; 90:0"))
    assert result.summary["axis_temperature_c"] == pytest.approx(1000, abs=0.1)
    assert result.drift < 0.05


def test_the_accelerated_state_is_the_one_that_plain_repetition_reaches(reference):
    start = reference.start._replace(wall=np.full_like(reference.start.wall, 1200))
    for _ in range(20):
        cycle = replay(reference.scenario, start)
        start = start._replace(wall=cycle.states.at(-1).wall(reference.scenario.wall_cells))
    assert start.wall == pytest.approx(reference.start.wall, abs=0.05)


def test_the_answer_does_not_depend_on_what_was_solved_before(reference):
    simulate(Scenario(gas_flow_mol_s=3, volatile_matter_pct=33))
    assert simulate(Scenario()).summary == reference.summary


def test_the_balances_notice_a_loss(reference):
    first, last = reference.states.at(0), reference.states.at(-1)
    last.cells["temperature"][-1] -= 1
    last.cells["carbon"][-1] += 0.01
    assert balances.energy_error(reference.oven, first, last) > 1e-6
    assert balances.mass_error(reference.oven, first, last) > 1e-6


def test_the_wall_gets_what_the_fuel_leaves_in_the_flue(reference):
    whole = reference.states.whole
    left = np.interp(whole["flue"][1:], TEMPERATURES, reference.oven["available_heat"]) @ np.diff(whole["fuel"])
    assert left == pytest.approx(whole["heat_in"][-1], rel=1e-5)


def test_yields_add_up_and_the_sankey_branches_match_the_summary(reference):
    summary, flows = reference.summary, heat_balance(reference)
    assert sum(summary[f"{name}_kg_t"] for name in ("coke", "tar", "condensate", "gas")) == pytest.approx(1000)
    assert sum(flow.value for flow in flows if flow.source == "Fuel") == pytest.approx(summary["fuel_heat_mj_kg"])
    # 10 % moisture is 1/9 kg per kg of dry coal, heated from 25 to 100 °C and boiled.
    assert next(flow.value for flow in flows if flow.target == "Steam") == pytest.approx((2.257 + 0.315) / 9, rel=1e-3)


def turns(values):
    """How often a curve turns back by more than a five-hundredth of its size, which is a pixel on the page."""
    values = values[np.isfinite(values)]
    pixel, extreme, direction, count = np.abs(values).max() / 500, values[0], 1, 0
    for value in values:
        if direction * (value - extreme) > 0:
            extreme = value
        elif direction * (extreme - value) > pixel:
            extreme, direction, count = value, -direction, count + 1
    return count


def test_saw_teeth_would_be_noticed(reference):
    unsmoothed = np.diff(reference.states.whole["volatiles"]) / np.diff(reference.states.whole["time"])
    assert turns(unsmoothed[60:200]) > 20


@pytest.mark.parametrize("wall", ["own", "shared"])
@pytest.mark.parametrize("name", PRESETS)
def test_curves_have_no_saw_teeth(name, wall):
    # Fronts cross about forty cells in this part of the cycle; a tooth for each would give eighty turns.
    result = simulate(PRESETS[name].scenario.replace(heating_wall=wall))
    time, meeting = result.curves["time_h"], result.summary["plastic_meeting_time_h"]
    calm = (time > 0.08 * meeting) & (time < 0.8 * meeting)
    curves = {key: values[calm] for key, values in result.curves.items() if np.isfinite(values[calm]).any()}
    neighbours = 2 if wall == "shared" else 0  # each one's charging puts a peak and a dip into the flue
    assert [key for key, values in curves.items() if turns(values) > 4 + 2 * neighbours] == []
    for figure in ("plastic-speed", "plastic-residence", "plastic-thickness-by-place"):
        assert turns(OVEN_CHARTS[figure].chart(result).series[0].y[10:]) <= 4 + 2 * neighbours


@pytest.mark.parametrize("name", ["moisture_pct", "volatile_matter_pct", "gas_flow_mol_s", "half_width_mm"])
def test_differences_can_be_taken(name):
    values = getattr(Scenario(), name) + {
        "moisture_pct": 0.1,
        "volatile_matter_pct": 0.25,
        "gas_flow_mol_s": 0.004,
        "half_width_mm": 0.4,
    }[name] * np.arange(12)
    slopes = np.diff([simulate(Scenario(**{name: value})).summary["axis_temperature_c"] for value in values])
    assert np.abs(np.diff(slopes)).max() < 0.1 * np.abs(slopes).mean()  # each step moves the axis by about 2 K


def test_a_trace_of_moisture_is_like_none():
    dry, damp = (simulate(Scenario(moisture_pct=w, cycle_time_h=15)).summary for w in (0, 1e-4))
    assert damp["axis_temperature_c"] == pytest.approx(dry["axis_temperature_c"], abs=0.2)


def test_the_shapes_that_the_monograph_describes(reference):
    history = reference.history.set_index("time_h")
    assert history.axis_temperature_c.loc[2:12].to_numpy() == pytest.approx(100, abs=0.01)
    assert history.volatiles_flow_kg_t_h.loc[3:].idxmax() == pytest.approx(
        reference.summary["plastic_meeting_time_h"], abs=0.5
    )
    gap = history.wall_coal_side_temperature_c - history.charge_surface_temperature_c
    assert 12 < gap[gap > 1].index[0] < 16
    preheated = simulate(Scenario(moisture_pct=0, charge_temperature_c=200, push="axis_temperature")).summary
    harder = simulate(Scenario(gas_flow_mol_s=2.5, push="axis_temperature")).summary
    assert preheated["plastic_thickness_mm"] > reference.summary["plastic_thickness_mm"]
    assert harder["plastic_residence_h"] < reference.summary["plastic_residence_h"]


# A new value where a simple one will not do.
OTHER = {
    "gas_schedule": ["0:120; 50:80"],
    "fuel_analysis": ["H2:60; CH4:40"],
    "softening_temperature_c": [400],
    "plasticity_temperature_c": [450],
    "resolidification_temperature_c": [520],
    "flue_reading_offset_k": [10],
    "soaking_time_h": [1],
    "flue_programme": ["0:1000; 5:1300"],
    "fuel_preheating": ["yes"],
    "heating_wall": ["shared"],
    "standing_loss_w_m2k": [0.6],
    "flue_min_c": [1320],
    "flue_max_c": [1350],
}


ONLY_FOR_REPORTS = {"name", "origins", "flue_difference_k"}


@pytest.mark.parametrize("name", sorted(Scenario.inputs().keys() - ONLY_FOR_REPORTS))
def test_every_input_moves_an_output(name):
    declared = Scenario.inputs()[name]
    base = Scenario(flue_temperature_c=1300, **{when.name: when.options[0] for when in declared.acts if when.options})
    if name == "pushing_order":  # with flues of its own it shows only in a row of ovens
        base = base.replace(heating_wall="shared")
    if name in ("flue_min_c", "flue_max_c"):  # the monograph's oven has none, and so no margin to move
        base = base.replace(flue_min_c=1100, flue_max_c=1500)
    if isinstance(declared, Choice):  # an own analysis starts as the default fuel
        values = OTHER.get(name) or [
            option for option in declared.options if option not in (getattr(base, name), "own")
        ]
    else:
        values = OTHER.get(name) or [round(getattr(base, name) * 0.9, 0 if declared.whole else 3)]
    before = simulate(base).summary
    for value in values:
        after = simulate(base.replace(**{name: value})).summary
        assert any(
            after[key] != pytest.approx(before[key], rel=1e-6) for key in before if before[key] and "error" not in key
        )


@pytest.mark.parametrize(
    ("changes", "kind", "words"),
    [
        ({"gas_flow_mol_s": 1.6}, "green", "Raise the gas flow or lengthen the cycle"),
        ({"cycle_time_h": 22}, "overheated", "Lower the gas flow or shorten the cycle"),
        ({"cycle_time_h": 36, "gas_flow_mol_s": 4}, "destroyed", "silica softens"),
        ({"push": "axis_temperature", "gas_flow_mol_s": 0.1}, "unreachable", "Fire harder"),
        (
            {"heating": "flue_temperature", "fuel": "blast_furnace", "regenerator_effectiveness": 0},
            "unreachable",
            "richer fuel",
        ),
        ({"volatile_matter_pct": 37, "gas_flow_mol_s": 2.2}, "remark", "16 to 35 %"),
    ],
)
def test_warnings_say_what_to_change(changes, kind, words):
    notices = simulate(Scenario(**changes)).notices
    assert words in next(notice.text for notice in notices if notice.kind == kind)


def test_a_time_that_is_never_reached_is_none_and_named():
    result = simulate(Scenario(gas_flow_mol_s=1, cycle_time_h=10))
    assert [result.summary[key] for key in TIMES[1:]] == [None, None, None]
    assert "never ready, the plastic layers never meet, the charge never dries" in result.warnings[0]


LISTS = {
    "gas_schedule": ["0:150; 40:0; 50:100", "0:0; 10:300", "90:0"],
    "flue_programme": ["0:20", "0:900; 6:1100; 7:20", "50:1600"],
    "fuel_analysis": ["H2:100", "CO:20; N2:80"],
}


def values_of(name):
    declared = Scenario.inputs()[name]
    if isinstance(declared, Choice):
        return st.sampled_from(list(declared.options))
    if name == "origins":
        return st.just("given ovens")
    if isinstance(declared, Text):
        return st.just("A name")
    if not isinstance(declared, Number):
        return st.sampled_from(LISTS[name])
    high = min(declared.high, 4 * declared.low + 60) if declared.whole else declared.high
    inside = st.integers(declared.low, high) if declared.whole else st.floats(declared.low, high)
    return st.sampled_from([declared.low, high]) | inside


@settings(max_examples=150)
@given(st.fixed_dictionaries({}, optional={name: values_of(name) for name in Scenario.inputs()}))
def test_any_scenario_gives_finite_results_or_a_plain_explanation(changes):
    try:
        result = simulate(Scenario().adjust(**changes))
    except InputError as error:
        causes = ("where the model ends", "must rise in this order", "the coal is dry", "upper must be higher")
        assert any(words in str(error) for words in causes)
        return
    assert all(value is None or math.isfinite(value) for value in result.summary.values())
    assert result.summary["mass_balance_error"] < 1e-6
    assert result.summary["energy_balance_error"] < 1e-6
    assert np.isfinite(result.temperatures.to_numpy()).all()
    assert result.warnings or None not in [result.summary[key] for key in TIMES]
    assert all(to_figure(chart)["data"] for chart in all_charts(result) if chart.series)


def test_a_flue_below_the_property_tables_is_refused():
    with pytest.raises(InputError, match="colder than -50 °C"):
        simulate(Scenario(heating="flue_programme", flue_programme="0:20", flue_reading_offset_k=130))


def test_a_flue_temperature_is_met_where_solving_all_at_once_fails(monkeypatch):
    together, tried = periodic._solve_together, []

    def failing(s, oven):
        tried.append(s.heating)
        cycle, settled = together(s.replace(heating="gas_flow"), oven)
        return cycle, settled and s.heating == "gas_flow"

    monkeypatch.setattr(periodic, "_solve_together", failing)
    result = simulate(Scenario(heating="flue_temperature", flue_temperature_c=1370))
    assert result.summary["flue_temperature_mean_c"] == pytest.approx(1370, abs=0.02)
    assert len(tried) > 3


@pytest.mark.parametrize("name", [name for name, declared in Scenario.inputs().items() if declared.acts])
def test_an_input_that_says_it_does_not_act_does_not(name):
    (when,) = Scenario.inputs()[name].acts
    if not when.options:
        assert Scenario().adjust(**{when.name: when.up_to + 1}).dried
        return
    other = next(option for option in Scenario.inputs()[when.name].options if option not in when.options)
    base = Scenario(**{when.name: other})
    value = OTHER.get(name, [0])[0] or getattr(base, name) * 0.9
    assert simulate(base.replace(**{name: value})).summary == simulate(base).summary


def test_preheating_the_fuel_is_a_choice_and_its_threshold_is_warned_of():
    def own(hydrogen, **more):
        return simulate(Scenario(fuel="own", fuel_analysis={"H2": hydrogen, "N2": 100 - hydrogen}, **more))

    lean, rich = own(64, gas_flow_mol_s=5), own(66, gas_flow_mol_s=5)  # hydrogen has 10.79 MJ/m³
    assert "6.90 MJ/m³ is taken as preheated" in lean.warnings[-1]
    assert "7.12 MJ/m³ is taken as not preheated" in rich.warnings[-1]
    for choice in ("yes", "no"):
        lean, rich = (own(hydrogen, gas_flow_mol_s=5, fuel_preheating=choice) for hydrogen in (64, 66))
        assert 0 < rich.summary["flue_temperature_mean_c"] - lean.summary["flue_temperature_mean_c"] < 40
        assert "preheated" not in " ".join(rich.warnings)


@pytest.mark.parametrize("push", ["cycle_time", "axis_temperature"])
def test_the_usual_responses_save_cycles_and_change_no_answer(push, monkeypatch):
    run_cycle, cycles = periodic.run_cycle, []
    monkeypatch.setattr(periodic, "run_cycle", lambda *given: cycles.append(1) or run_cycle(*given))

    def solved():
        cycles.clear()
        ovens = [
            p.scenario.replace(heating="flue_temperature", push=push, heating_wall="own") for p in PRESETS.values()
        ]
        return [simulate(s).summary["axis_temperature_c"] for s in ovens], len(cycles)

    helped, few = solved()
    monkeypatch.setattr(periodic, "USUAL_RESPONSES", {})
    plain, many = solved()
    assert helped == pytest.approx(plain, abs=10 * periodic.TOLERANCE)  # what counts as settled
    assert few < 0.85 * many
