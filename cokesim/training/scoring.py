"""The score: 100, halved for each so much of every fault. No fault can be bought off with another virtue."""

from typing import NamedTuple

from cokesim.training.control_room import planned_pushes
from cokesim.training.run import Run
from cokesim.training.world import World, tonnes


class Fault(NamedTuple):
    label: str
    unit: str
    amount: float
    factor: float  # on the score


def faults(run: Run, world: World) -> dict[str, Fault]:
    s = run.exercise.scenario
    rules, pushes, planned = run.exercise.scoring, world.pushes, planned_pushes(run, world)
    green = int((pushes["axis_c"] < s.push_temperature_c).sum())
    overheated = float(world.overheated.sum())
    done = len(pushes) + float(world.turns[0] + 1e-9) % 1  # with the way to the next, which matters for few ovens
    coal = 1e3 * done * (pushes["coal_t"].mean() if len(pushes) else tonnes(s, world.cells[0]))
    fuel = 100 * float(world.fuel_mj.sum() / (coal * world.start[2]) - 1) if done > 0.01 else 0.0
    output = 100 * (done / planned - 1) if planned else 0.0

    def factor(excess: float, halving: float) -> float:
        return float(0.5 ** (max(excess, 0) / halving))

    return {
        "green_pushes": Fault("Green pushes", "", green, factor(green, rules.green_pushes)),
        "overheated_oven_hours": Fault(
            "Walls over their limit", "oven-hours", overheated, factor(overheated, rules.overheated_oven_hours)
        ),
        "fuel_pct": Fault(
            f"Fuel per tonne, against steady running ({rules.free_fuel_pct:g} % is free)",
            "%",
            fuel,
            factor(fuel - rules.free_fuel_pct, rules.fuel_pct),
        ),
        "output_pct": Fault(
            f"Pushes, against the plan (±{rules.free_output_pct:g} % is free)",
            "%",
            output,
            factor(abs(output) - rules.free_output_pct, rules.output_pct),
        ),
    }


def score(run: Run, world: World) -> float:
    total = 100.0
    for fault in faults(run, world).values():
        total *= fault.factor
    return round(total, 1)
