import numpy as np
import pytest

from cokesim import InputError, Scenario
from cokesim.report import for_display
from cokesim.sample.heating import at_power, follow
from cokesim.sample.programme import PROGRAMMES, sample_of
from cokesim.sample.report import run_sample
from cokesim.wording import Display, render

SAMPLE = sample_of(Scenario())


def test_a_step_relaxes_exponentially():
    course = follow(SAMPLE, [(0, 300), (0, 750), (600, 750)])
    # Z_T and k at 750 K are the check values of validation/reference.toml.
    assert course.released == pytest.approx(0.18416 * (1 - np.exp(-0.006346 * course.time)), abs=2e-5)


def test_a_given_heat_input_is_what_the_sample_takes_up():
    course = at_power(SAMPLE, 250, 300, 1300)
    assert course.sensible_heat + course.reaction_heat == pytest.approx(250 * course.time, abs=50)  # of 1.4 MJ


@pytest.mark.parametrize("against", ["rate", "coal"])
@pytest.mark.parametrize("programme", PROGRAMMES)
def test_every_programme_fills_its_charts(programme, against):
    report = run_sample(Scenario(), programme=programme, coals_pct="30", extrema_against=against)
    assert all(any(np.isfinite(series.y).any() for series in chart.series) for chart in report.items)
    released = [case["released_pct"] for case in report.summary.values()]
    assert released[-1] > released[0] > 10  # the richer coal releases more


def test_too_many_curves_are_refused():
    with pytest.raises(InputError, match="9 curves; allowed: 6"):
        run_sample(Scenario(), rates_k_min="1; 2; 3", coals_pct="20; 30")


def test_a_sample_keeps_the_monograph_s_law_and_says_so():
    report = run_sample(Scenario(physics="plant"), charts="curves")
    assert report.summary == run_sample(Scenario(), charts="curves").summary
    assert "monograph's law" in report.warnings[0]


def test_cases_are_named_in_the_reader_s_units_but_keep_their_keys():
    report, us = run_sample(Scenario(), rates_k_min=5, coals_pct=30, charts="curves"), Display.of("us")
    assert list(report.summary) == ["25 % (scenario), 5 K/min", "30 %, 5 K/min"]
    assert "(30 %, 9 °F/min)" in render(report.finding, us)
    assert for_display(report.items[0], us).series[1].name == "30 %, 9 °F/min"


def test_a_hold_above_the_end_names_its_input():
    with pytest.raises(InputError, match="up to the end temperature, 1127 °C") as error:
        run_sample(Scenario(), programme="ramp_hold", hold_temperature_c=1200)
    assert error.value.inputs == ["hold_temperature_c"]
