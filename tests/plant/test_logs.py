import pytest

from cokesim.plant.logs.probes import TRUE_FACTORS

from support import EXAMPLES


def test_a_log_of_the_true_plant_leaves_only_its_noise(cli_json):
    sets = [part for name, value in TRUE_FACTORS.items() for part in ("--set", f"{name}={value}")]
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv", *sets)["summary"]["rms_k"] == pytest.approx(8, abs=1)
    assert cli_json("compare", EXAMPLES / "synthetic-log.csv")["summary"]["rms_k"] > 20
