"""What changes of the size that a plant meets do to the oven, in the plant's units."""

from contextlib import suppress

from cokesim.base.arrays import plain
from cokesim.base.threads import on_all_cores
from cokesim.errors import InputError
from cokesim.files.scenarios import to_link
from cokesim.oven.result import Result, simulate
from cokesim.report import Axis, Cell, Table
from cokesim.wording import say

EFFECTS = {  # a key figure: its column, and the factor to that unit
    "axis_temperature_c": (Axis(label=say("Axis at the push"), unit="K"), 1),
    "coking_time_h": (Axis(label=say("Coking time"), unit="min"), 60),
    "flue_temperature_mean_c": (Axis(label=say("Flues"), unit="K"), 1),
    "fuel_heat_mj_kg": (Axis(label=say("Fuel heat, per dry coal"), unit="kJ/kg"), 1000),
    "coke_kg_t": (Axis(label=say("Coke yield"), unit="kg/t"), 1),
}


def everyday_changes(base: Result) -> Table:
    """`base` has a set gas flow and cycle time. A change that has no effect or passes a limit is left out."""
    s = base.scenario
    changes = {
        "1 point more moisture": ("moisture_pct", 1),
        "1 % more gas": ("gas_flow_mol_s", s.gas_flow_mol_s / 100),
        "10 kg/m³ denser coal": ("bulk_density_kg_m3", 10),
        "1 point more volatile matter": ("volatile_matter_pct", 1),
        "Half an hour more in the oven": ("cycle_time_h", 0.5),
        "Coal 10 K warmer": ("charge_temperature_c", 10),
        "A chamber 10 mm wider": ("half_width_mm", 5),
        "A wall 10 mm thicker": ("wall_thickness_mm", 10),
    }

    def changed(label: str) -> Result | None:
        name, step = changes[label]
        with suppress(InputError):
            return simulate(s.replace(**{name: round(getattr(s, name) + step, 9)})) if s.acts(name) else None
        return None

    def effects(result: Result) -> list[Cell]:
        return [plain(round(k * (result.figure(name) - base.figure(name)), 1)) for name, (_, k) in EFFECTS.items()]

    found = {label: result for label, result in zip(changes, on_all_cores(changed, changes), strict=True) if result}
    return Table(
        name="everyday-changes",
        title=say("What an everyday change does"),
        reading=say("Each change alone, once the oven has settled. A dash is a coking time not reached by the push."),
        columns=[Axis(label=say("Change")), *(column for column, _ in EFFECTS.values())],
        rows=[[label, *effects(result)] for label, result in found.items()],
        cases=[to_link(result.scenario) for result in found.values()],
    )


def headline(changes: Table) -> str:
    first = (f"{float(row[1] or 0):+z.0f} K for {str(row[0]).lower()}" for row in changes.rows[:3])
    return f"The axis at the push moves by {', '.join(first)}."
