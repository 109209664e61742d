import numpy as np
import pytest

from cokesim import InputError, Scenario, simulate, transient

WETTER = Scenario(moisture_pct=12, bulk_density_kg_m3=870)


@pytest.mark.parametrize(
    ("after", "figure"), [(WETTER, "axis_temperature_c"), (WETTER.replace(push="axis_temperature"), "cycle_time_h")]
)
def test_a_transient_runs_from_one_periodic_state_to_the_other(after, figure):
    before = Scenario(push=after.push)
    course = np.array([cycle[figure] for cycle in transient(before, after).summary["cycles"]])
    assert course[0] == simulate(before).summary[figure]
    assert course[-1] == pytest.approx(simulate(after).summary[figure], rel=1e-3)
    assert len(course) > 2
    if figure == "axis_temperature_c":  # the wall's store softens the first pushes
        assert (np.diff(course) < 0).all()
        assert course[1] > course[-1] + 20


def test_a_wall_cannot_change_in_a_transient():
    with pytest.raises(InputError, match=r"cannot change while the oven runs: .*\(wall_thickness_mm\)"):
        transient(Scenario(), Scenario(wall_thickness_mm=90))


def test_only_a_change_that_was_asked_for_is_said_to_have_no_effect(cli_json):
    held = Scenario(heating="flue_temperature")
    assert transient(held.replace(gas_flow_mol_s=3), held.replace(moisture_pct=9)).warnings == []
    found = cli_json("transient", "--change", "moisture_pct=9", "--change", "flue_temperature_c=1250")
    assert found["warnings"] == ["flue_temperature_c has no effect unless heating is flue_temperature."]
