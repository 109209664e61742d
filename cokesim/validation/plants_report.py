"""The evidence from plants as a finding, a chart and a table."""

import numpy as np

from cokesim.report import Axis, Chart, Series, Style, Table, value_columns
from cokesim.validation.plants import CYCLES, PLANTS, Evidence
from cokesim.wording import say


def finding(evidence: dict[str, Evidence]) -> str:
    rows = evidence.values()
    plant, monograph = sum(not row.plant.misses for row in rows), sum(not row.monograph.misses for row in rows)
    fitted = sum("fitted" in row.plant.kind and not row.plant.misses for row in rows)
    errors = [evidence[name].off_pct(evidence[name].plant.ours) for name in CYCLES]
    cycles = " and ".join(f"{abs(error):.0f} % {'short' if error < 0 else 'long'}" for error in errors)
    topics = dict.fromkeys(
        PLANTS["rows"][name]["topic"] for name, row in evidence.items() if row.plant.misses and name not in CYCLES
    )
    misses = f" Plant physics also misses: {', '.join(topics)}." if topics else ""
    return (
        f"Plant physics puts two real batteries' cycles {cycles}, and meets {plant} of {len(rows)} plant figures "
        f"({fitted} by fitting), where the monograph's meets {monograph}.{misses}"
    )


def evidence_chart(evidence: dict[str, Evidence]) -> Chart:
    rows = [row for row in reversed(evidence.values()) if row.chart_label]

    def series(name: str, values: list[list[float]], colour: str, style: Style) -> Series:
        """Of any number of values in each row."""
        places = [place for place, each in enumerate(values) for _ in each]
        off = [row.off_pct(value) for row, each in zip(rows, values, strict=True) for value in each]
        return Series(name=name, x=off, y=places, colour=colour, style=style)

    walls = [[row.plant.ours, *row.by_brick, np.nan] if row.by_brick else [] for row in rows]
    return Chart(
        name="validation-plants",
        title=say("Both kinds of physics against plants"),
        reading=say(
            "A mark on its bar agrees with the plants. A fitted row is calibration, and proves nothing. "
            "The two cycles err in opposite directions, so time may grow too fast with width and density. "
            "The table below has every row."
        ),
        x=Axis(label=say("Distance from the plants' value, or the middle of their range"), unit="%"),
        y=Axis(label="", categories=[row.chart_label for row in rows], range=(-0.6, len(rows) - 0.4)),
        series=[
            series("Plants' band", [[row.band.low, row.band.high] for row in rows], "coal", "bars"),
            series("With other bricks", walls, "before", "line"),
            series("Monograph", [[row.monograph.ours] for row in rows], "neutral", "crosses"),
            series("Plant physics", [[] if r.plant.misses else [r.plant.ours] for r in rows], "axis", "points"),
            series(
                "Plant physics, a miss", [[r.plant.ours] if r.plant.misses else [] for r in rows], "alarm", "points"
            ),
        ],
        wide=True,
    )


def evidence_table(evidence: dict[str, Evidence]) -> Table:
    spread = "; ".join(
        f"{brick} makes the cycles " + " and ".join(f"{evidence[name].by_brick[index]:.1f}" for name in CYCLES) + " h"
        for index, brick in enumerate(PLANTS["other_bricks"])
    )
    return Table(
        name="validation-plant-practice",
        title=say("What plants report"),
        reading="Per dry coal, for battery A (450 mm) at 20 h unless a cycle is sought; B has 610 mm. Plant "
        "physics has shared walls and a standing loss, as for a real battery; the monograph keeps its own flues. "
        "Assumed: the densities, the regenerator's η, the standing loss, "
        f"an axis of {PLANTS['end_c']} °C at the push, and a wall of silica. With "
        f"plant physics, {spread}. Plants leave the coke 45 to 90 min before the push (Tata Steel); here that is an "
        "input, so it is not compared.",
        columns=[
            *value_columns(say("Quantity"), say("Plants from"), say("Plants to"), say("Plant physics")),
            Axis(label=say("Result")),
            Axis(label=say("Monograph"), per_row="value"),
            *(Axis(label=label) for label in ("Its result", "Kind", "Why this band", "Source")),
        ],
        rows=[
            [
                *(row.plant.label, row.band.low, row.band.high, row.plant.ours, row.plant.result),
                *(row.monograph.ours, row.monograph.result, row.plant.kind, row.band.reason, row.source),
            ]
            for row in evidence.values()
        ],
        units=[row.plant.unit for row in evidence.values()],
    )
