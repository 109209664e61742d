import pytest

from cokesim import InputError, compare_log
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import TRUE_FACTORS
from cokesim.wording import Display, render

from support import EXAMPLES


def test_a_log_of_the_true_plant_leaves_only_its_noise(cli_json):
    sets = [part for name, value in TRUE_FACTORS.items() for part in ("--set", f"{name}={value}")]
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv", *sets)["summary"]["rms_k"] == pytest.approx(8, abs=1)
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv")["summary"]["rms_k"] > 20


def test_a_depth_is_converted_and_the_user_s_header_is_not():
    with pytest.raises(InputError) as refused:
        compare_log(read_sheet("time_h,TC 635 mm °C\n1,100\n".encode(), LOG))
    assert render(refused.value.message, Display.of("us")).startswith("'TC 635 mm' lies 25 in from the wall")


def test_a_wrong_time_of_charging_names_its_input():
    with pytest.raises(InputError) as refused:
        compare_log(EXAMPLES / "synthetic-log.csv", charged_at="noon")
    assert refused.value.inputs == ["charged_at"]
