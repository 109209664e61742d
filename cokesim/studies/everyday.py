"""What changes of the size that a plant meets every day do to the oven."""

from typing import NamedTuple

from cokesim.base.arrays import plain
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.oven.result import Result, simulate
from cokesim.report import Axis, Cell, Table
from cokesim.scenario import Scenario
from cokesim.wording import listing, say

# For each key figure in the table: its column, and the factor from the figure's unit to the column's.
EFFECTS = {
    "axis_temperature_c": (Axis(label=say("Axis at the push"), unit="K", decimals=1), 1),
    "coking_time_h": (Axis(label=say("Coking time"), unit="min", decimals=1), 60),
    "flue_temperature_mean_c": (Axis(label=say("Flues"), unit="K", decimals=1), 1),
    "fuel_heat_mj_kg": (Axis(label=say("Fuel heat, per dry coal"), unit="kJ/kg", decimals=1), 1000),
    "coke_kg_t": (Axis(label=say("Coke yield"), unit="kg/t", decimals=1), 1),
}
DENSER_KG_M3, WARMER_K, WIDER_MM, THICKER_MM = 10, 10, 10, 10
IN_HEADLINE = 3  # the first so many changes


class EverydayChange(NamedTuple):
    label: str
    name: str  # of the input
    step: float  # that is added to it


def _changes(s: Scenario) -> list[EverydayChange]:
    return [
        EverydayChange(say("1 point more moisture"), "moisture_pct", 1),
        EverydayChange(say("1 % more gas"), "gas_flow_mol_s", s.gas_flow_mol_s / 100),
        EverydayChange(say("{step:.2g kg/m³} denser coal", step=DENSER_KG_M3), "bulk_density_kg_m3", DENSER_KG_M3),
        EverydayChange(say("1 point more volatile matter"), "volatile_matter_pct", 1),
        EverydayChange(say("Half an hour more in the oven"), "cycle_time_h", 0.5),
        EverydayChange(say("Coal {step:.2g K} warmer", step=WARMER_K), "charge_temperature_c", WARMER_K),
        EverydayChange(say("A chamber {step:.2g mm} wider", step=WIDER_MM), "half_width_mm", WIDER_MM / 2),
        EverydayChange(say("A wall {step:.2g mm} thicker", step=THICKER_MM), "wall_thickness_mm", THICKER_MM),
    ]


def everyday_results(s: Scenario) -> dict[EverydayChange, Result]:
    """The oven after each change alone. The scenario must set its gas flow and cycle time, and not solve for them.

    A change is left out if its input has no effect, or if it takes the input past what is allowed.
    """

    def after(change: EverydayChange) -> Result | None:
        if not s.acts(change.name):
            return None
        value = round(getattr(s, change.name) + change.step, 9)
        try:
            return simulate(s.replace(**{change.name: value}))
        except InputError:
            return None

    changes = _changes(s)
    results = on_all_cores(after, changes)
    return {change: result for change, result in zip(changes, results, strict=True) if result}


def everyday_table(base: Result, results: dict[EverydayChange, Result]) -> Table:
    """By how much each change moves the main figures from those of `base`."""

    def effects(result: Result) -> list[Cell]:
        return [plain(factor * (result.figure(name) - base.figure(name))) for name, (_, factor) in EFFECTS.items()]

    return Table(
        name="everyday-changes",
        title=say("What an everyday change does"),
        reading=say(
            "Each change alone, once the oven has settled. A dash means that the coke is not ready by the push."
        ),
        columns=[Axis(label=say("What changes")), *(column for column, _ in EFFECTS.values())],
        rows=[[change.label, *effects(result)] for change, result in results.items()],
        cases=[to_link(result.scenario) for result in results.values()],
    )


def everyday_headline(base: Result, results: dict[EverydayChange, Result]) -> str:
    """A sentence on what the first few changes do to the axis."""
    effects = []
    for change, result in list(results.items())[:IN_HEADLINE]:
        move = result.figure("axis_temperature_c") - base.figure("axis_temperature_c")
        effects.append(say("{move:+z.0f K} ({change:lower})", move=move, change=change.label))
    return say("The axis at the push moves by: {effects}.", effects=listing(effects))
