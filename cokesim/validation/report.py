"""The Validation page and `cokesim validate`."""

from dataclasses import asdict

import numpy as np

from cokesim.analysis import Analysis
from cokesim.base.arrays import plain
from cokesim.base.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.studies.influence import INPUTS, OUTPUTS, influence
from cokesim.validation import checks
from cokesim.validation.comparison import INDEPENDENT, REFERENCE, Check
from cokesim.validation.plants import evidence
from cokesim.validation.plants_report import evidence_chart, evidence_table, finding
from cokesim.validation.wall_checks import heating_wall
from cokesim.validation.wave import waves
from cokesim.validation.wave_report import wave_chart, wave_finding, wave_table
from cokesim.wording import say

MONOGRAPH = ("reference-oven", "what-if", "sample")  # the groups that hold its published values
GROUPS = {
    "reference-oven": (
        checks.reference_oven,
        "The monograph: its reference oven",
        "Published in 1981. The check value comes from a separate implementation of the same equations. Agreement "
        "in a fitted row is calibration, not validation.",
    ),
    "what-if": (
        checks.what_if,
        "The monograph: changes from that oven",
        "The monograph's worked example, its best width, and coking times.",
    ),
    "sample": (
        checks.sample,
        "The monograph: a small sample (Table 2.2)",
        "Three choices in the model were fitted to this table. Slow is 0.006 K/min, fast 30 K/min.",
    ),
    "battery-a": (
        checks.battery_a,
        "The code: battery A with plant physics",
        "Against a separate implementation of the same equations, at 1.55 mol/s and with flues of its own.",
    ),
    "heating-wall": (
        heating_wall,
        "The code: battery A's heating wall",
        "Against the separate implementation: each kind of wall at 1.55 mol/s and 20 h, a change of gas as an oven is "
        "charged, and other cycles with shared walls and the standing loss.",
    ),
    "exact": (
        checks.exact_solutions,
        "The code: exact solutions",
        "The production step on the default grid, given constant properties.",
    ),
    "reconciliation": (
        checks.reconciliation,
        "The code: waste-gas reconciliation (Majza 1987)",
        "Some errors of this example are illegible in the source and are assumed.",
    ),
    "properties": (
        checks.properties,
        "The code: properties of the reference coal",
        "A check of the code alone, to the last digit given.",
    ),
}


def _table(name: str, title: str, reading: str, found: list[Check]) -> Table:
    def value(label: str) -> Axis:
        return Axis(label=label, per_row="value")

    columns: list[tuple[Axis, list[Cell]]] = [
        (Axis(label=say("Quantity")), [check.label for check in found]),
        (value("Ours"), [check.ours for check in found]),
        (value("Published"), [check.published for check in found]),
        (
            Axis(label=say("Difference"), per_row="difference"),
            [None if check.published is None else check.ours - check.published for check in found],
        ),
        (Axis(label=say("Result")), [check.result for check in found]),
        (value("Band from"), [check.band.low if check.band else None for check in found]),
        (value("Band to"), [check.band.high if check.band else None for check in found]),
        (Axis(label=say("Why this band")), [check.band.reason if check.band else None for check in found]),
        (Axis(label=say("Kind")), [check.kind for check in found]),
        (value("Check value"), [check.expected for check in found]),
        (Axis(label=say("Tolerance"), per_row="difference"), [check.tolerance for check in found]),
    ]
    kept = [(axis, cells) for axis, cells in columns if any(cell is not None for cell in cells)]
    return Table(
        name=f"validation-{name}",
        title=title,
        reading=reading,
        columns=[axis for axis, _ in kept],
        rows=[list(row) for row in zip(*(cells for _, cells in kept), strict=True)],
        units=[check.unit for check in found],
    )


def _tally(found: list[Check]) -> str:
    hits = [not check.misses for check in found if check.band]
    return f"{sum(hits)} of {len(hits)} published values are met. " if hits else ""


def _influence() -> tuple[Table, int]:
    factors = influence(Scenario()).summary
    rows: list[list[Cell]] = []
    for name, label in INPUTS.items():
        for (output, words), published in zip(OUTPUTS.items(), REFERENCE["influence"][name], strict=True):
            ours = factors[name][output]
            close = ours * published > 0 and abs(np.log2(ours / published)) <= 1
            status = "hit" if close else "MISS: size" if ours * published > 0 else "MISS: sign"
            rows.append([label, words, ours, published, ours - published, INDEPENDENT, status])
    signs = sum(row[-1] != "MISS: sign" for row in rows)
    reading = (
        f"{signs} of {len(rows)} signs agree; a hit is within a factor of two. No constant was fitted to this "
        "table, but it guided one correction and the form of the flue."
    )
    columns = [
        Axis(label=label)
        for label in ("Input", "Result", "Ours", "Published", "Difference", "Kind", "Result of the check")
    ]
    return Table(
        name="validation-influence",
        title=say("The monograph: influence factors (Table 3.1)"),
        reading=reading,
        columns=columns,
        rows=rows,
    ), signs


def validation_report(progress: Progress = no_progress) -> Report:
    plants = evidence()
    shared_wall, own_flue = waves()
    found = {"plant-practice": [row.plant for row in plants.values()], "pushing-wave": shared_wall.amplitudes}
    for name, (compute, _, _) in GROUPS.items():
        found[name] = list(compute())
        progress(len(found) / (len(GROUPS) + 3))
    tables = [
        _table(name, title, _tally(found[name]) + reading, found[name]) for name, (_, title, reading) in GROUPS.items()
    ]
    factors, signs = _influence()
    everything = [check for group in found.values() for check in group]
    broken = [check for check in everything if check.broken]
    published = [c for c in everything if c.published is not None]
    code = f"The code fails {len(broken)} of its checks" if broken else "The code passes every check"
    return Report(
        verdict=f"{finding(plants)} {wave_finding(shared_wall)} {code}.",
        summary={
            "passed": not broken,
            "broken": len(broken),
            "published": len(published),
            "missed": sum(check.misses for check in published),
            "influence_signs": signs,
            "checks": [
                {**asdict(check), "ours": plain(check.ours), "group": name, "result": check.result}
                for name, group in found.items()
                for check in group
            ],
        },
        warnings=[f"Tolerance broken: {check.label} is {check.ours:.5g} {check.unit}." for check in broken],
        items=[
            evidence_chart(plants),
            evidence_table(plants),
            wave_chart(shared_wall, own_flue),
            wave_table(shared_wall, own_flue),
            *tables[: len(MONOGRAPH)],
            factors,
            *tables[len(MONOGRAPH) :],
        ],
        main="validation-reference-oven",
    )


VALIDATION = Analysis(
    "validate",
    say("Validation"),
    say(
        "How far can the model be trusted? First against plants, then against the 1981 monograph, then the code itself. "
        "A MISS lies outside the band that its source allows."
    ),
    validation_report,
    page="validation",
    needs=(),
    button=say("Compute again"),
    eager=True,
)
