"""A blend's properties from those of its coals, each weighted on its own basis."""

from typing import Any

import numpy as np

from cokesim.analysis import Analysis, Apply, Upload
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import File, open_table
from cokesim.files.text import synthetic_file
from cokesim.plant.blend.coals import PLAIN, read_coals
from cokesim.plant.blend.headers import BLEND
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.wording import say


def _bases_table(moisture: float, ash: float, volatile: float) -> Table:
    dry, organic = 1 - moisture / 100, 1 - ash / 100
    rows: list[list[Cell]] = [
        ["As received", moisture, ash * dry, volatile * organic * dry],
        ["Dry", 0.0, ash, volatile * organic],
        ["Dry, ash-free", 0.0, 0.0, volatile],
    ]
    columns = [
        Axis(label=say("Basis")),
        *(Axis(label=label, unit="%") for label in ("Moisture", "Ash", "Volatile matter")),
    ]
    return Table(name="blend-bases", title=say("The blend on each basis"), columns=columns, rows=rows)


def read_blend(file: File, *, progress: Progress = no_progress, **reading: Any) -> Report:
    """A blend's properties from a table of coals. The summary holds the scenario's inputs that it sets."""
    (sheet,) = open_table(file, BLEND, reading)
    names, coals = read_coals(sheet)
    used = coals["share_pct"] > 0
    dry = coals["share_pct"][used]
    weights = {"moisture_pct": dry / (1 - coals["moisture_pct"][used] / 100), "ash_dry_pct": dry}
    organic = dry * (1 - coals["ash_dry_pct"][used] / 100)
    means = {key: float(np.average(values[used], weights=weights.get(key, organic))) for key, values in coals.items()}
    summary = {PLAIN[key][1]: mean for key, mean in means.items() if PLAIN[key][1] and np.isfinite(mean)}
    warnings = [
        f"{PLAIN[key][0].label} is missing for some coals, so the blend gets none."
        for key, values in coals.items()
        if np.isnan(means[key]) and np.isfinite(values).any()
    ]
    if any(name.endswith("temperature_c") for name in summary):
        warnings.append("Plastic ranges do not simply add. Measure the blend's own if it matters.")
    rows: list[list[Cell]] = [[name, *(float(values[i]) for values in coals.values())] for i, name in enumerate(names)]
    table = Table(
        name="blend",
        title=say("Coals and blend"),
        reading=say("Moisture is weighted by wet mass, ash by dry mass, and the rest by dry, ash-free mass."),
        columns=[Axis(label=say("Coal"), verbatim=True), *(PLAIN[key][0] for key in coals)],
        rows=[*rows, ["Blend", 100.0, *list(means.values())[1:]]],
    )
    moisture, ash, volatile = (summary[name] for name in ("moisture_pct", "ash_pct", "volatile_matter_pct"))
    return Report(
        verdict=f"The blend has {volatile:.2f} % volatile matter (daf), {ash:.2f} % ash (dry) and {moisture:.2f} % "
        "moisture.",
        summary=summary,
        warnings=[*sheet.warnings(), *warnings],
        items=[table, _bases_table(moisture, ash, volatile)],
    )


def applied(blend: Report, scenario: Scenario) -> dict[str, float]:
    """The inputs that the blend changes. A preheated charge stays dry."""
    return {name: round(value, 2) for name, value in blend.summary.items() if scenario.acts(name)}


def example_blend() -> str:
    rows = [
        ("Low-volatile", 25, 8.5, 8.9, 19.5, 35.2),
        ("Prime coking", 50, 9.5, 7.8, 25.0, 34.9),
        ("High-volatile", 25, 10.5, 6.9, 33.5, 33.9),
    ]
    return synthetic_file(
        "a blend of made-up coals",
        "name,share_pct,moisture_pct,ash_dry_pct,volatile_daf_pct,heating_value_net_daf_mj_kg",
        rows,
    )


BLENDING = Analysis(
    "blend",
    say("Blend"),
    say("What are the properties of a blend, from a laboratory's table of its coals?"),
    read_blend,
    page="plant",
    needs=("file",),
    file=Upload("blend", "a blend", BLEND, example_blend),
    apply=Apply(say("the blend"), applied),
)
