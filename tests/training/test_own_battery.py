import pytest

from cokesim import InputError, Scenario, save_scenario, set_up
from cokesim.presets import PRESETS
from cokesim.training.exercise.files import parse_exercise, shipped
from cokesim.training.exercise.links import packed, unpacked
from cokesim.training.exercise.own_battery import on_battery
from cokesim.training.exercise.run import parse_run, start_run
from cokesim.training.operator.playing import operate
from cokesim.training.operator.reference import reference

MINE = PRESETS["stamped"].scenario.replace(ovens=11, name="Battery 7")  # 10.5 % moisture, 25 h


def test_events_are_scaled_to_the_oven():
    usual = shipped("wet-coal")
    own, slower = on_battery(usual, MINE), 25 / usual.scenario.cycle_time_h
    assert (own.scenario, own.story.ovens, own.story.hours) == (MINE, 11, round(usual.story.hours * slower))
    rain, own_rain = usual.events[-1], own.events[-1]
    assert own_rain.value - 10.5 == rain.value - usual.scenario.moisture_pct
    assert own_rain.value_up_to - own_rain.value == rain.value_up_to - rain.value
    assert own_rain.latest_h == round(rain.latest_h * slower)
    assert (own_rain.at_h, own_rain.for_h) == (round(rain.at_h * slower), round(rain.for_h * slower))
    assert own.scoring.green_pushes == pytest.approx(usual.scoring.green_pushes / 5, abs=0.05)
    assert parse_run(start_run(own).text().encode()).exercise == own


@pytest.mark.parametrize(
    ("name", "scenario", "words"),
    [
        ("wet-coal", PRESETS["preheated"].scenario, "charged dry"),
        ("wet-coal", MINE.replace(moisture_pct=17, cycle_time_h=30), "Moisture of the coal .* 0 to 20"),
        ("weak-gas", MINE.replace(cycle_time_h=20), "pushes green"),
        ("weak-gas", MINE.replace(wall_limit_c=1200), r"over the wall limit \(wall_limit_c\)"),
        ("weak-gas", MINE.replace(heating="flue_programme"), "periodic state"),
        ("more-output", MINE.replace(flue_max_c=1320), "too near its limits"),
        ("slowdown", MINE.replace(cycle_time_h=55, flue_temperature_c=1100), "allows 8 to 60 h"),
    ],
)
def test_it_says_why_it_cannot(name, scenario, words):
    with pytest.raises(InputError, match=words):
        on_battery(shipped(name), scenario)


def test_an_instructor_hands_out_a_battery_in_one_file_or_link(cli, tmp_path):
    save_scenario(MINE, tmp_path / "mine.toml")
    assert (
        cli(
            "exercise", "unknown", "--scenario", tmp_path / "mine.toml", "--seed", 7, "--save", tmp_path / "given.toml"
        )[0]
        == 0
    )
    given = parse_exercise((tmp_path / "given.toml").read_bytes())
    assert (given.scenario, given.story.seed) == (MINE, 7)
    assert unpacked(packed(given)) == given
    with pytest.raises(InputError, match="cut off"):
        unpacked(packed(given)[:-9])


def test_the_command_takes_a_scenario(cli_json, tmp_path):
    (path := tmp_path / "mine.toml").write_text("ovens = 5\ncycle_time_h = 18\n")
    answer = cli_json("exercise", "stuck-oven", "--scenario", path)
    found = answer["summary"]
    assert found["hours"] == round(48 * 18 / 20)
    assert found["pushes"] < 5 * 48 / 20
    assert found["score"] >= 80
    assert "1981" in answer["warnings"][0]


@pytest.mark.thorough
def test_the_reference_operator_trims_no_sound_wall_while_wet_coal_passes():
    chamber = {"chamber_length_m": 16.5, "chamber_height_m": 7, "chamber_width_mm": 500, "wall_thickness_mm": 95}
    coal = {"charge_wet_t": 44, "moisture_pct": 9, "volatile_dry_pct": 26, "ash_pct": 8.5, "coke_yield_pct": 75.5}
    firing = {"fuel": "blast_furnace", "flue_pusher_side_c": 1240, "flue_coke_side_c": 1295, "heat_kj_kg_wet": 2600}
    s = Scenario(**set_up(ovens=65, cycle_time_h=24, **chamber, **coal, **firing).summary["scenario"])
    run, _ = operate(start_run(on_battery(shipped("wet-coal"), s), 1), reference)
    assert {"gas", "set"} <= {action.kind for action in run.actions} <= {"gas", "set", "hold"}
