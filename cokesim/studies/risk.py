"""The spread of the push temperature when coal and gas are not exactly known."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Annotated

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import Array
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.inputs import SEED, Number, Settings, public
from cokesim.oven.modes import as_operated, frozen_note
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Chart, Mark, Report, Series
from cokesim.scenario import Scenario
from cokesim.studies.cases import MOST_KEPT, Changes, Outcome, cases_table, collect, run_cases
from cokesim.wording import listing, say, say_n

AXIS = "axis_temperature_c"
SCATTER = say("Scatter, as a standard deviation")
HISTOGRAM_BARS = 24


# fmt: off
class Scatter(Settings):
    moisture_sd_pct: Annotated[float, Number(say("Moisture"), say("% points"), 0, 5, group=SCATTER)] = 1.0
    density_sd_kg_m3: Annotated[float, Number(say("Bulk density"), "kg/m³", 0, 100, group=SCATTER)] = 15.0
    volatile_sd_pct: Annotated[float, Number(
        say("Volatile matter"), say("% points"), 0, 5, group=SCATTER)] = 1.0
    gas_flow_sd_pct: Annotated[float, Number(say("Gas flow"), "%", 0, 20, group=SCATTER)] = 2.0
    samples: Annotated[int, Number(
        say("Samples"), "", 8, MOST_KEPT, whole=True, group=say("Sampling"), help=say("A power of two is best."))] = 256
    seed: Annotated[int, replace(SEED, group=say("Sampling"))] = 1
# fmt: on


def draw_cases(s: Scenario, scatter: Scatter) -> list[Changes]:
    """Random cases around the scenario. Each input scatters normally and by itself, within its hard limits.

    Sobol's sequence covers the possibilities more evenly than plain random numbers, so that fewer samples will do.
    """
    from scipy.stats import norm, qmc

    deviations = {
        "moisture_pct": 0.0 if s.dried else scatter.moisture_sd_pct,
        "bulk_density_kg_m3": scatter.density_sd_kg_m3,
        "volatile_matter_pct": scatter.volatile_sd_pct,
        "gas_flow_mol_s": scatter.gas_flow_sd_pct / 100 * s.gas_flow_mol_s,
    }
    exponent = (scatter.samples - 1).bit_length()  # the sequence is drawn in powers of two
    uniform = qmc.Sobol(len(deviations), rng=scatter.seed).random_base2(exponent)[: scatter.samples]
    normal = norm.ppf(uniform.clip(1e-9))
    columns = [
        np.clip(getattr(s, name) + deviation * draws, *limits(name))
        for (name, deviation), draws in zip(deviations.items(), normal.T, strict=True)
    ]
    return [
        {name: float(f"{value:.5g}") for name, value in zip(deviations, row, strict=True)}
        for row in zip(*columns, strict=True)
    ]


def _spread_chart(axis_c: Array, ready: Mark) -> Chart:
    counts, edges = np.histogram(axis_c, HISTOGRAM_BARS)
    middles = (edges[1:] + edges[:-1]) / 2
    return Chart(
        name="risk-spread",
        title=say("Spread of the push temperature"),
        reading=say(
            "Bars left of the line are green pushes. Each sample is a deviation that lasts for several cycles."
        ),
        x=KEY_FIGURES[AXIS],
        y=Axis(label=say("Share of samples"), unit="%"),
        series=[Series(name=say("Samples"), x=middles, y=100 * counts / len(axis_c), colour="axis", style="bars")],
        marks=[ready],
        wide=True,
    )


def _scatter_charts(done: list[Outcome], axis_c: Array, ready: Mark) -> list[Chart]:
    """The axis at the push against each input that scatters."""
    links = [outcome.link for outcome in done]
    charts = []
    for name in done[0].changes:
        drawn = [outcome.changes[name] for outcome in done]
        chart = Chart(
            name="risk-" + name.split("_")[0],
            title=say("Scatter: {input:lower}", input=Scenario.label(name)),
            reading=say("The clearer the slope, the more this scatter matters."),
            hint=say("Click a point to open its oven."),
            x=input_axis(name),
            y=KEY_FIGURES[AXIS],
            series=[Series(name=say("Samples"), x=drawn, y=axis_c, colour="axis", style="points", cases=links)],
            marks=[ready.but(axis="y")],
        )
        charts.append(chart)
    return charts


@public
def risk(
    scenario: Scenario,
    *,
    moisture_sd_pct: float = 1.0,
    density_sd_kg_m3: float = 15.0,
    volatile_sd_pct: float = 1.0,
    gas_flow_sd_pct: float = 2.0,
    samples: int = 256,
    seed: int = 1,
    executor: Executor | None = None,
    progress: Progress = no_progress,
) -> Report:
    """The chance of a green push when coal and gas scatter, and nobody changes the firing or the cycle time.

    Each sample is an oven in its periodic state, so it stands for a deviation that lasts for several cycles.

    Args:
        scenario: The oven, around whose inputs the samples scatter.
        moisture_sd_pct, volatile_sd_pct: The standard deviations of moisture and volatile matter, in percentage points.
        density_sd_kg_m3: That of the bulk density, in kg/m³.
        gas_flow_sd_pct: That of the gas flow, in % of it.
        samples: How many ovens to run, from 8 to 2,500. A power of two is best.
        seed: The same seed gives the same samples.
        executor: Where to run the samples, such as a process pool or Dask's executor. By default, on threads.
        progress: Called with the share of the work that is done, from 0 to 1.

    Returns:
        A report whose `summary` has `green_push_probability` (0 to 1), the counts `samples` and `failed`, and
        `axis_temperature_c` at the push, with its `mean`, `sd`, `p5`, `p50` and `p95`.
    """
    scatter = Scatter.among(locals())
    scenario.need_periodic()
    centre = simulate(scenario)
    base = as_operated(centre)
    cases = draw_cases(base, scatter)
    outcomes = collect(run_cases(base, cases, executor), len(cases), progress)
    done = [outcome for outcome in outcomes if not outcome.failed]
    if not done:
        raise InputError(listing([say("Every sample failed."), outcomes[0].message], " "))

    axis_c = np.array([outcome.summary[AXIS] for outcome in done], float)
    green_share = sum("green" in outcome.alarms for outcome in done) / len(done)
    low, median, high = np.percentile(axis_c, [5, 50, 95]).tolist()
    notes = [*centre.notes, *frozen_note(centre)]
    failed = len(outcomes) - len(done)
    if failed:
        notes.append(
            say_n(
                "{n} sample failed and is left out; the table says why.",
                "{n} samples failed and are left out; the table says why.",
                failed,
            )
        )
    ready = Mark(label=say("Push temperature"), axis="x", value=base.push_temperature_c)
    return Report(
        verdict=say(
            "Chance of a green push: {chance:.1f %}. Nine pushes in ten lie between {low:.0f (°C)} and {high:.0f °C}.",
            chance=100 * green_share,
            low=low,
            high=high,
        ),
        summary={
            "green_push_probability": green_share,
            "samples": len(outcomes),
            "failed": failed,
            AXIS: {"mean": float(axis_c.mean()), "sd": float(axis_c.std()), "p5": low, "p50": median, "p95": high},
        },
        warnings=notes,
        items=[_spread_chart(axis_c, ready), *_scatter_charts(done, axis_c, ready), cases_table(outcomes)],
    )


RISK = Analysis(
    "risk",
    say("Risk"),
    say("How likely is a green push at today's settings, given scatter in coal and gas?"),
    risk,
    page="studies",
    settings=(Scatter,),
    parallel=True,
    button=say("Sample the risk"),
)
