import pytest

from cokesim import InputError
from cokesim.presets import PRESETS
from cokesim.training.exercise import shipped
from cokesim.training.own_battery import on_battery
from cokesim.training.run import parse_run, start_run

MINE = PRESETS["stamped"].scenario.replace(ovens=11, name="Battery 7")  # 10.5 % moisture, 25 h


def test_events_are_scaled_to_the_oven():
    usual = shipped("wet-coal")
    own, slower = on_battery(usual, MINE), 25 / usual.scenario.cycle_time_h
    assert (own.scenario, own.story.ovens, own.story.hours) == (MINE, 11, round(usual.story.hours * slower))
    rain, own_rain = usual.events[-1], own.events[-1]
    assert own_rain.value - 10.5 == rain.value - usual.scenario.moisture_pct
    assert (own_rain.at_h, own_rain.for_h) == (round(rain.at_h * slower), round(rain.for_h * slower))
    assert own.scoring.green_pushes == pytest.approx(usual.scoring.green_pushes / 5, abs=0.05)
    assert parse_run(start_run(own).text().encode()).exercise == own


@pytest.mark.parametrize(
    ("name", "scenario", "words"),
    [
        ("wet-coal", PRESETS["preheated"].scenario, "charged dry"),
        ("wet-coal", MINE.replace(moisture_pct=17, cycle_time_h=30), "Moisture of the coal .* 0 to 20"),
        ("weak-gas", MINE.replace(cycle_time_h=20), "pushes green"),
        ("weak-gas", MINE.replace(wall_limit_c=1200), "over their limit"),
        ("weak-gas", MINE.replace(heating="flue_programme"), "periodic state"),
        ("slowdown", MINE.replace(cycle_time_h=55, flue_temperature_c=1100), "allows 8 to 60 h"),
    ],
)
def test_it_says_why_it_cannot(name, scenario, words):
    with pytest.raises(InputError, match=words):
        on_battery(shipped(name), scenario)


def test_the_command_takes_a_scenario(cli_json, tmp_path):
    (path := tmp_path / "mine.toml").write_text("ovens = 5\ncycle_time_h = 18\n")
    found = cli_json("exercise", "stuck-oven", "--scenario", path)["summary"]
    assert found["hours"] == round(48 * 18 / 20)
    assert found["pushes"] < 5 * 48 / 20
    assert found["score"] >= 80
