"""The Validation page and `cokesim validate`."""

from dataclasses import asdict

import numpy as np

from cokesim.analysis import Analysis
from cokesim.arrays import plain
from cokesim.progress import Progress, no_progress
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.studies.influence import INPUTS, OUTPUTS, influence
from cokesim.validation import checks
from cokesim.validation.checks import REFERENCE, Check

GROUPS = {
    "reference-oven": (
        checks.reference_oven,
        "The reference oven",
        "Published in 1981. The check value comes from a separate implementation of the same equations. Agreement "
        "in a fitted row is calibration, not validation.",
    ),
    "plant-practice": (
        checks.plant_practice,
        "What plants report",
        "For plausibility only: no report states all inputs. Uncalibrated, the model is quicker than plants, "
        "and its coke yield is too steep in volatile matter.",
    ),
    "what-if": (
        checks.what_if,
        "Changes from the reference oven",
        "The monograph's worked example, its best width, and coking times.",
    ),
    "exact": (
        checks.exact_solutions,
        "Exact solutions",
        "The production step on the default grid, given constant properties.",
    ),
    "sample": (
        checks.sample,
        "A small sample (Table 2.2)",
        "Three choices in the model were fitted to this table. Slow is 0.006 K/min, fast 30 K/min.",
    ),
    "reconciliation": (
        checks.reconciliation,
        "Waste-gas reconciliation (Majza 1987)",
        "Some errors of this example are illegible in the source and are assumed.",
    ),
    "properties": (
        checks.properties,
        "Properties of the reference coal",
        "A check of the code alone, to the last digit given.",
    ),
}


def _status(check: Check) -> str:
    if check.broken:
        return "TOLERANCE BROKEN"
    return "MISS" if check.misses else "as checked" if check.published is None else "hit"


def _table(name: str, title: str, reading: str, found: list[Check]) -> Table:
    columns: dict[str, list[Cell]] = {
        "Ours": [check.ours for check in found],
        "Published": [check.published for check in found],
        "Difference": [None if check.published is None else check.ours - check.published for check in found],
        "Check value": [check.expected for check in found],
        "Tolerance": [check.tolerance for check in found],
    }
    kept = {label: cells for label, cells in columns.items() if any(cell is not None for cell in cells)}
    axes = [
        Axis(label=label, per_row="difference" if label in ("Difference", "Tolerance") else "value") for label in kept
    ]
    return Table(
        name=f"validation-{name}",
        title=title,
        reading=reading,
        columns=[Axis(label="Quantity"), *axes, Axis(label="Kind"), Axis(label="Result")],
        rows=[
            [check.label, *cells, check.kind, _status(check)]
            for check, *cells in zip(found, *kept.values(), strict=True)
        ],
        units=[check.unit for check in found],
    )


def _influence() -> tuple[Table, int]:
    factors = influence(Scenario()).summary
    rows: list[list[Cell]] = []
    for name, label in INPUTS.items():
        for (output, words), published in zip(OUTPUTS.items(), REFERENCE["influence"][name], strict=True):
            ours = factors[name][output]
            close = ours * published > 0 and abs(np.log2(ours / published)) <= 1
            status = "hit" if close else "MISS: size" if ours * published > 0 else "MISS: sign"
            rows.append([label, words, ours, published, ours - published, checks.INDEPENDENT, status])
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
        name="validation-influence", title="Influence factors (Table 3.1)", reading=reading, columns=columns, rows=rows
    ), signs


def validation_report(progress: Progress = no_progress) -> Report:
    found: dict[str, list[Check]] = {}
    for name, (compute, _, _) in GROUPS.items():
        found[name] = list(compute())
        progress(len(found) / (len(GROUPS) + 1))
    tables = [_table(name, title, reading, found[name]) for name, (_, title, reading) in GROUPS.items()]
    factors, signs = _influence()
    everything = [check for group in found.values() for check in group]
    broken = [check for check in everything if check.broken]
    published = [c for c in everything if c.published is not None]
    missed = sum(check.misses for check in published)
    return Report(
        verdict=f"{f'{len(broken)} tolerances are broken' if broken else 'The code passes every check'}. Of "
        f"{len(published)} published values the model misses {missed}, and of {len(factors.rows)} influence factors "
        f"{len(factors.rows) - signs} have the wrong sign.",
        summary={
            "passed": not broken,
            "broken": len(broken),
            "published": len(published),
            "missed": missed,
            "influence_signs": signs,
            "checks": [
                {**asdict(check), "ours": plain(check.ours), "group": name, "result": _status(check)}
                for name, group in found.items()
                for check in group
            ],
        },
        warnings=[f"Tolerance broken: {check.label} is {check.ours:.5g} {check.unit}." for check in broken],
        items=[*tables[:3], factors, *tables[3:]],
    )


VALIDATION = Analysis(
    "validate",
    "Validation",
    "How does the model compare with published and exact values? A MISS is further from "
    "the published value than the tolerance; a broken tolerance would mean a fault in the code.",
    validation_report,
    page="validation",
    needs=(),
    button="Compute again",
    eager=True,
)
