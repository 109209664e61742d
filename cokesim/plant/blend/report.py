"""A blend's properties from those of its coals, each weighted on its own basis."""

from collections.abc import Mapping

import numpy as np

from cokesim.analysis import Analysis, Apply, Upload
from cokesim.base.progress import Progress, no_progress
from cokesim.files.tables.sheet import DecimalMark, Encoding, File, Reading, opened, required
from cokesim.files.text import synthetic_file
from cokesim.inputs import public
from cokesim.plant.blend.coals import PROPERTIES, Coals, read_coals
from cokesim.plant.blend.headers import BLEND
from cokesim.report import Axis, Cell, Report, Table
from cokesim.scenario import Scenario
from cokesim.wording import say


def _bases_table(moisture: float, ash: float, volatile: float) -> Table:
    dry = 1 - moisture / 100
    organic = 1 - ash / 100
    rows: list[list[Cell]] = [
        [say("As received"), moisture, ash * dry, volatile * organic * dry],
        [say("Dry"), 0.0, ash, volatile * organic],
        [say("Dry, ash-free"), 0.0, 0.0, volatile],
    ]
    columns = [
        Axis(label=say("Basis")),
        *(Axis(label=label, unit="%") for label in (say("Moisture"), say("Ash"), say("Volatile matter"))),
    ]
    return Table(name="blend-bases", title=say("The blend on each basis"), columns=columns, rows=rows)


def _means(coals: Coals) -> dict[str, float]:
    """The blend's value of each property but the share. It is NaN if a coal in the blend lacks that property."""
    used = coals["share_pct"] > 0
    dry = coals["share_pct"][used]
    wet = dry / (1 - coals["moisture_pct"][used] / 100)
    organic = dry * (1 - coals["ash_dry_pct"][used] / 100)
    weights = {"moisture_pct": wet, "ash_dry_pct": dry}
    return {
        key: float(np.average(values[used], weights=weights.get(key, organic)))
        for key, values in coals.items()
        if key != "share_pct"
    }


def _coals_table(names: list[str], coals: Coals, means: dict[str, float]) -> Table:
    rows: list[list[Cell]] = [[name, *(float(values[i]) for values in coals.values())] for i, name in enumerate(names)]
    return Table(
        name="blend",
        title=say("Coals and blend"),
        reading=say("Moisture is weighted by wet mass, ash by dry mass, and the rest by dry, ash-free mass."),
        columns=[Axis(label=say("Coal")), *(PROPERTIES[key].axis for key in coals)],
        rows=[*rows, [say("Blend"), 100.0, *means.values()]],
    )


def _notes(coals: Coals, means: dict[str, float]) -> list[str]:
    notes: list[str] = [
        say("Missing for some coals, so the blend gets none: {property}.", property=PROPERTIES[key].axis.label)
        for key, mean in means.items()
        if np.isnan(mean) and np.isfinite(coals[key]).any()
    ]
    if any(PROPERTIES[key].axis.unit == "°C" and np.isfinite(mean) for key, mean in means.items()):
        notes.append(say("Plastic ranges do not simply add. Measure the blend's own if it matters."))
    return notes


@public
def read_blend(
    file: File,
    *,
    encoding: Encoding = "auto",
    decimal: DecimalMark = "auto",
    sheet: str = "",
    header_row: int | None = None,
    first_row: int | None = None,
    last_row: int | None = None,
    columns: Mapping[str, str] | None = None,
    progress: Progress = no_progress,
    separator: str = "",
) -> Report:
    """A blend's moisture, ash and volatile matter, from a laboratory's table of its coals.

    Each column's header says what it holds and on which basis. Heating values and the plastic range are optional.

    Args:
        file: The path of a text file or a workbook, or a DataFrame, with one row for each coal.
        encoding: Of a text file, such as "cp1250". By default it is detected.
        decimal: The decimal mark, "point" or "comma", for numbers like 1,234 where the file does not tell.
        sheet: The name of a workbook's sheet. By default the first that has a table.
        header_row, first_row, last_row: The rows of the header and of the first and last data, counted from 1 as in
            a spreadsheet. By default they are found. A header row of 0 means that there is none.
        columns: What columns hold, by their number or header, such as `{"5": "volatile_daf_pct"}`.
        progress: Accepted as by every analysis. This one is quick, and reports none.
        separator: Between the cells of a text file: one sign, "tab", "space" or "spaces". By default it is detected.

    Returns:
        A report whose `summary` holds inputs of a scenario: `moisture_pct`, `ash_pct` (dry) and `volatile_matter_pct`
        (daf). If every coal has them, it also holds `heating_value_mj_kg` (net, daf), `softening_temperature_c`,
        `plasticity_temperature_c` and `resolidification_temperature_c`.
    """
    table = required(opened(file, BLEND, Reading.among(locals()), columns))
    names, coals = read_coals(table)
    means = _means(coals)
    moisture, ash, volatile = means["moisture_pct"], means["ash_dry_pct"], means["volatile_daf_pct"]
    return Report(
        verdict=say(
            "The blend has {volatile:.2f %} volatile matter (daf), {ash:.2f %} ash (dry) and "
            "{moisture:.2f %} moisture.",
            volatile=volatile,
            ash=ash,
            moisture=moisture,
        ),
        summary={PROPERTIES[key].sets: mean for key, mean in means.items() if np.isfinite(mean)},
        warnings=[*table.remarks(), *_notes(coals, means)],
        items=[_coals_table(names, coals, means), _bases_table(moisture, ash, volatile)],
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
    file=Upload("blend", "a blend", say("Upload a blend"), BLEND, example_blend),
    apply=Apply("the blend", applied, say("Apply the blend to the scenario")),
)
