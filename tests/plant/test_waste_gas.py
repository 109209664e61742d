import numpy as np
import pytest

from cokesim import Scenario, load_scenario
from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.waste_gas.periods import WASTE_GAS, Furnace, example_waste_gas, read_periods
from cokesim.plant.waste_gas.report import reconciliation_report

from support import EXAMPLES


def test_reconciliation_finds_the_air_ratio_of_the_example(cli_json, tmp_path):
    found = cli_json("reconcile", EXAMPLES / "synthetic-waste-gas.csv", "--save", tmp_path / "s.toml")["summary"]
    assert found["suspects"] == []
    assert load_scenario(tmp_path / "s.toml").air_ratio == pytest.approx(1.25, abs=0.02)  # as the example was made
    assert np.mean(found["false_air"]) == pytest.approx(0.147, abs=0.02)


@pytest.mark.parametrize(
    ("row", "periods", "suspect"), [(6, slice(None), "O2 after in all periods"), (3, 2, "CO2 before in period 3")]
)
def test_reconciliation_points_at_a_faulty_instrument(row, periods, suspect):
    found = read_periods(read_sheet(example_waste_gas().encode(), WASTE_GAS), Furnace())
    found.readings[row, periods] += 2.5
    summary = reconciliation_report(found, Scenario().fuel_gas(), Furnace()).summary
    assert summary["p_value"] < 0.001
    assert suspect in summary["suspects"]
    assert {type(each) for each in summary["suspects"]} == {str}  # for programs, so not Words
