import numpy as np
import pytest

from cokesim import InputError, Scenario, simulate
from cokesim.section.inputs import Chamber
from cokesim.section.length import balancing_difference, end_oven
from cokesim.section.periodic import solve_section
from cokesim.section.report import run_section
from cokesim.wording import Display, render

from support import SHARED

PLAIN = Chamber(
    density_points="",
    floor_transfer_w_m2_k=0,
    top_transfer_w_m2_k=0,
    shrinkage_across_pct=0,
    shrinkage_down_pct=0,
    slices=9,
)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"conductivity": "vlasov", "gas_schedule": "0:120; 50:90"},
        {"physics": "plant"},
        {"heating_wall": "shared", "standing_loss_w_m2k": 0.3, "gas_schedule": "0:120; 50:90"},
    ],
)
def test_an_even_insulated_section_is_the_one_dimensional_oven(changes):
    flat = simulate(Scenario(**changes))
    section = solve_section(flat, PLAIN)
    assert np.abs(section.temperatures - flat.states.cells["temperature"][:, None]).max() < 1


def test_energy_closes_and_the_default_slices_are_fine_enough(reference):
    usual, fine = (solve_section(reference, Chamber(flame="low", slices=count)) for count in (25, 101))
    assert max(usual.energy_error, fine.energy_error) < 1e-6
    for place in (0, -1):  # floor and top, held to what the default grid is
        assert usual.coking_hours[place] == pytest.approx(fine.coking_hours[place], abs=0.15)
        assert usual.temperatures[-1, place, -1] == pytest.approx(fine.temperatures[-1, place, -1], abs=5)


@pytest.mark.parametrize(
    ("changes", "last"),
    [
        ({"flame": "low"}, -1),
        ({"flame": "high"}, 0),
        ({"density_points": "0:105; 100:95"}, 0),
        ({"floor_transfer_w_m2_k": 50, "floor_temperature_c": 500}, 0),
    ],
)
def test_the_place_with_least_heat_or_most_coal_cokes_last(reference, changes, last):
    hours = np.nan_to_num(solve_section(reference, PLAIN.replace(**changes)).coking_hours, nan=99)
    assert hours[last] > hours[-1 - last] + 0.5


def test_with_shared_walls_energy_closes_and_a_green_place_is_heated_on():
    section = solve_section(simulate(SHARED), Chamber(flame="low", slices=9))
    assert section.energy_error < 1e-10 and section.drift < 0.1
    assert section.coking_hours[2] < 20 < section.coking_hours[-1] < 30


def test_shrinkage_follows_the_release(reference):
    section = solve_section(reference, PLAIN.replace(shrinkage_down_pct=10, shrinkage_across_pct=5))
    heights = section.heights.sum(axis=1)
    assert (heights[0], heights[-1]) == pytest.approx((5.5, 4.95))
    assert heights[0] > heights[len(heights) // 2] > heights[-1]
    assert section.coking_hours[4] < reference.summary["coking_time_h"]  # narrower coke conducts better


def test_the_balancing_difference_makes_both_ends_finish_together(reference):
    chamber = Chamber(end_density_pct=2)
    balanced = Scenario(flue_difference_k=balancing_difference(reference, chamber))
    pusher, coke = (end_oven(simulate(balanced), chamber, side).summary["coking_time_h"] for side in (-1, 1))
    assert pusher == pytest.approx(coke, abs=0.15)
    assert balanced.flue_difference_k > balancing_difference(reference, Chamber()) > 0


def test_the_command_names_the_slowest_place(cli_json):
    found = cli_json("section", "--flue-difference-k", 0, "--slices", 9)
    assert found["summary"]["slowest_place"] == "coke side"
    assert found["summary"]["slowest_coking_time_h"] > 18 > found["summary"]["mid_height_coking_time_h"]
    assert "not ready at the push" in found["warnings"][0]


def test_a_place_that_never_cokes_has_no_time():
    report = run_section(Scenario(gas_flow_mol_s=0.8), slices=5)
    assert report.summary["slowest_coking_time_h"] is None
    assert report.verdict.startswith("Not ready")


def test_an_absurd_grid_is_refused():
    with pytest.raises(InputError, match="too fine"):
        run_section(Scenario(time_steps=2000), slices=121)


def test_the_verdict_reads_in_us_units():
    report = run_section(Scenario(), slices=5)
    verdict = render(report.finding, Display.of("us"))
    assert f"{report.summary['slowest_height_m'] / 0.3048:.2f} ft above the floor" in verdict
    assert f"the coke side {1.8 * report.summary['balancing_flue_difference_k']:.0f} °F hotter" in verdict


def test_an_impossible_end_names_the_inputs_to_change():
    with pytest.raises(InputError, match="At one end of the chamber") as error:
        run_section(Scenario(bulk_density_kg_m3=1250), end_density_pct=10)
    assert error.value.inputs == ["bulk_density_kg_m3", "taper_mm", "end_density_pct"]
