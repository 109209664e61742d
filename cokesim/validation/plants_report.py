"""The evidence from plants as a finding, a chart and a table."""

import numpy as np

from cokesim.report import Axis, Cell, Chart, Series, Style, Table, value_columns
from cokesim.validation.plant_labels import PLANTS, WIDTH_A_MM, WIDTH_B_MM
from cokesim.validation.plants import CYCLES, Evidence
from cokesim.wording import listing, say

BRICK_LABELS = {"silica_1981": say("silica as in the monograph"), "dense_silica": say("dense silica")}


def _cycle_error(cycle: Evidence) -> str:
    error = cycle.off_pct(cycle.plant.ours)
    if error < 0:
        return say("{error:.0f %} short", error=-error)
    return say("{error:.0f %} long", error=error)


def finding(evidence: dict[str, Evidence]) -> str:
    """How near the cycles come, how many figures each kind of physics meets, and what plant physics misses."""
    met = [row for row in evidence.values() if not row.plant.misses]
    sentences = [
        say(
            "Plant physics puts two real batteries' cycles {errors}, and meets {met} of {all} plant figures "
            "({fitted} by fitting), where the monograph's meets {met_by_monograph}.",
            errors=listing([_cycle_error(evidence[name]) for name in CYCLES], "and"),
            met=len(met),
            all=len(evidence),
            fitted=sum(row.plant.kind.by_fitting for row in met),
            met_by_monograph=sum(not row.monograph.misses for row in evidence.values()),
        )
    ]
    missed = [row.topic for name, row in evidence.items() if row.plant.misses and name not in CYCLES]
    if missed:
        sentences.append(say("Plant physics also misses: {topics}.", topics=listing(dict.fromkeys(missed))))
    return listing(sentences, " ")


def evidence_chart(evidence: dict[str, Evidence]) -> Chart:
    """Each row's band as a bar, with a mark for each kind of physics."""
    rows = [row for row in reversed(evidence.values()) if row.chart_label]

    def series(name: str, values: list[list[float]], colour: str, style: Style) -> Series:
        """A series from a list of values, which may be empty, for each row."""
        places = [place for place, each in enumerate(values) for _ in each]
        off = [row.off_pct(value) for row, each in zip(rows, values, strict=True) for value in each]
        return Series(name=name, x=off, y=places, colour=colour, style=style)

    # The NaN ends one row's line, which would otherwise run on to the next row.
    bricks = [[row.plant.ours, *row.by_brick, np.nan] if row.by_brick else [] for row in rows]
    hits = [[] if row.plant.misses else [row.plant.ours] for row in rows]
    misses = [[row.plant.ours] if row.plant.misses else [] for row in rows]
    return Chart(
        name="validation-plants",
        title=say("Both kinds of physics against plants"),
        reading=say(
            "A mark on its bar agrees with the plants. A fitted row is calibration, and proves nothing. The "
            "two cycles err in opposite directions, so time may grow too fast with width and density."
        ),
        x=Axis(label=say("Distance from the plants' value, or the middle of their range"), unit="%"),
        y=Axis(label="", categories=[row.chart_label for row in rows], range=(-0.6, len(rows) - 0.4)),
        series=[
            series(say("Plants' band"), [[row.band.low, row.band.high] for row in rows], "coal", "bars"),
            series(say("With other bricks"), bricks, "before", "line"),
            series(say("Monograph"), [[row.monograph.ours] for row in rows], "neutral", "crosses"),
            series(say("Plant physics"), hits, "axis", "points"),
            series(say("Plant physics, a miss"), misses, "alarm", "points"),
        ],
        wide=True,
    )


def _cells(row: Evidence) -> list[Cell]:
    return [
        row.plant.label,
        row.band.low,
        row.band.high,
        row.plant.ours,
        row.plant.status.value,
        row.monograph.ours,
        row.monograph.status.value,
        row.plant.kind.value,
        row.band.reason,
        row.source,
    ]


def evidence_table(evidence: dict[str, Evidence]) -> Table:
    by_brick = [
        say("{a:.1f (h)} and {b:.1f h} ({brick})", brick=BRICK_LABELS[brick], a=a, b=b)
        for brick, a, b in zip(PLANTS["other_bricks"], *(evidence[name].by_brick for name in CYCLES), strict=True)
    ]
    return Table(
        name="validation-plant-practice",
        title=say("What plants report"),
        reading=say(
            "Per dry coal, for battery A ({width_a:.3g mm}) at 20 h unless a cycle is sought; B has "
            "{width_b:.3g mm}. Plant physics has shared walls and a standing loss; the monograph keeps its own "
            "flues. Assumed: the densities, the regenerator's η, the standing loss, an axis of {axis:.0f °C} "
            "at the push, and a wall of silica. Cycles with other bricks, by plant physics: {by_brick}.",
            width_a=WIDTH_A_MM,
            width_b=WIDTH_B_MM,
            axis=PLANTS["end_c"],
            by_brick=listing(by_brick, ";"),
        ),
        columns=[
            *value_columns(say("Quantity"), say("Plants from"), say("Plants to"), say("Plant physics")),
            Axis(label=say("Result")),
            Axis(label=say("Monograph"), per_row="value"),
            *(Axis(label=label) for label in (say("Its result"), say("Kind"), say("Why this band"), say("Source"))),
        ],
        rows=[_cells(row) for row in evidence.values()],
        units=[row.plant.unit for row in evidence.values()],
    )
