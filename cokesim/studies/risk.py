"""The spread of the push temperature when coal and gas are not exactly known."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Annotated

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.progress import Progress, no_progress
from cokesim.errors import InputError
from cokesim.inputs import SEED, Number, Settings
from cokesim.oven.modes import as_operated, frozen_note
from cokesim.oven.periodic import limits
from cokesim.oven.result import simulate
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis, Chart, Mark, Report, Series
from cokesim.scenario import Scenario
from cokesim.studies.cases import MOST_KEPT, Changes, cases_table, collect, run_cases
from cokesim.wording import say

AXIS = "axis_temperature_c"
SCATTER = "Scatter, as a standard deviation"


# fmt: off
class Scatter(Settings):
    moisture_sd_pct: Annotated[float, Number(say("Moisture"), "points", 0, 5, group=SCATTER)] = 1.0
    density_sd_kg_m3: Annotated[float, Number(say("Bulk density"), "kg/m³", 0, 100, group=SCATTER)] = 15.0
    volatile_sd_pct: Annotated[float, Number(say("Volatile matter"), "points", 0, 5, group=SCATTER)] = 1.0
    gas_flow_sd_pct: Annotated[float, Number(say("Gas flow"), "%", 0, 20, group=SCATTER)] = 2.0
    samples: Annotated[int, Number(
        say("Samples"), "", 8, MOST_KEPT, whole=True, group=say("Sampling"), help=say("A power of two is best."))] = 256
    seed: Annotated[int, replace(SEED, group=say("Sampling"))] = 1
# fmt: on


def draw_cases(s: Scenario, scatter: Scatter) -> list[Changes]:
    """Independent normal scatter by Sobol's sequence, held within the inputs' hard limits."""
    from scipy.stats import norm, qmc

    deviations = {
        "moisture_pct": scatter.moisture_sd_pct * (not s.dried),
        "bulk_density_kg_m3": scatter.density_sd_kg_m3,
        "volatile_matter_pct": scatter.volatile_sd_pct,
        "gas_flow_mol_s": scatter.gas_flow_sd_pct / 100 * s.gas_flow_mol_s,
    }
    points = qmc.Sobol(len(deviations), rng=scatter.seed).random_base2((scatter.samples - 1).bit_length())
    normal = norm.ppf(points[: scatter.samples].clip(1e-9))
    columns = [
        np.clip(getattr(s, name) + sd * z, *limits(name))
        for (name, sd), z in zip(deviations.items(), normal.T, strict=True)
    ]
    return [
        {name: float(f"{value:.5g}") for name, value in zip(deviations, row, strict=True)}
        for row in zip(*columns, strict=True)
    ]


def risk(
    scenario: Scenario, *, executor: Executor | None = None, progress: Progress = no_progress, **scatter: object
) -> Report:
    """The chance of a green push at fixed settings, if a deviation lasts long enough for the walls to follow.

    `scatter` takes the standard deviations, the number of samples and the seed; see `cokesim risk --help`.
    """
    scenario.need_periodic("The study of risk")
    centre = simulate(scenario)
    base = as_operated(centre)
    cases = draw_cases(base, Scatter.of(scatter))
    outcomes = collect(run_cases(base, cases, executor), len(cases), progress)
    done = [outcome for outcome in outcomes if outcome.summary]
    if not done:
        raise InputError(f"Every sample failed. {outcomes[0].message}")
    axis = np.array([outcome.summary[AXIS] for outcome in done], float)
    green = sum("green" in outcome.alarms for outcome in done) / len(done)
    low, median, high = np.percentile(axis, [5, 50, 95]).tolist()
    counts, edges = np.histogram(axis, 24)
    bars = Series(
        name=say("Samples"), x=(edges[1:] + edges[:-1]) / 2, y=100 * counts / len(done), colour="axis", style="bars"
    )
    ready = Mark(label=say("Push temperature"), axis="x", value=base.push_temperature_c)
    points = Series(name=say("Samples"), x=axis, y=axis, colour="axis", style="points", cases=[o.link for o in done])
    charts = [
        Chart(
            name="risk-spread",
            title=say("Spread of the push temperature"),
            x=KEY_FIGURES[AXIS],
            y=Axis(label=say("Share of samples"), unit="%"),
            series=[bars],
            marks=[ready],
            wide=True,
            reading=say(
                "Bars left of the line are green pushes. Each sample is a deviation that lasts for several cycles."
            ),
        ),
        *(
            Chart(
                name="risk-" + name.split("_")[0],
                title=f"Against {input_axis(name).label.lower()}",
                x=input_axis(name),
                y=KEY_FIGURES[AXIS],
                marks=[ready.but(axis="y")],
                reading=say("The clearer the slope, the more this scatter matters. Click a point to open it."),
                series=[points.but(x=np.array([o.changes[name] for o in done]))],
            )
            for name in cases[0]
        ),
    ]
    failed = len(outcomes) - len(done)
    return Report(
        verdict=f"Chance of a green push: {100 * green:.1f} %. Nine pushes in ten lie between {low:.0f} and "
        f"{high:.0f} °C.",
        summary={
            "green_push_probability": green,
            "samples": len(outcomes),
            "failed": failed,
            "axis_temperature_c": {
                "mean": float(axis.mean()),
                "sd": float(axis.std()),
                "p5": low,
                "p50": median,
                "p95": high,
            },
        },
        warnings=[
            *centre.warnings,
            *frozen_note(centre),
            *([f"{failed} samples failed and are left out; the table says why."] if failed else []),
        ],
        items=[*charts, cases_table(outcomes)],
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
