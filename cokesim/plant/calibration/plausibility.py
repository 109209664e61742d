"""Whether a fitted oven could be a real one. The ranges are rough, and serve only to question a result."""

from cokesim.oven.result import Digest
from cokesim.oven.summary import KEY_FIGURES, input_axis
from cokesim.report import Axis
from cokesim.wording import Words, quantity, say

USUAL_HEAT = (2.3, 3.6)  # MJ per kg of dry coal
USUAL_FIGURES = {"fuel_heat_mj_kg": USUAL_HEAT, "coke_kg_t": (660, 860)}
USUAL_FACTORS = {
    "charge_conductivity_factor": (0.6, 1.6),
    "wall_conductivity_factor": (0.6, 1.5),
    "flue_reading_offset_k": (-100, 100),
    "regenerator_effectiveness": (0.6, 0.96),
    "volatile_yield_factor": (0.8, 1.25),
}


def _unusual(axis: Axis, value: float, low: float, high: float) -> Words:
    return say(
        "{label} is {value} (usual: {low} to {high})",
        label=axis.label,
        value=quantity(value, axis.unit, ".3g"),
        low=quantity(low, axis.unit, ".3g", named=False),
        high=quantity(high, axis.unit, ".3g"),
    )


def implausible(fitted: Digest) -> list[Words]:
    """A remark on each factor and key figure that lies outside of what plants have."""
    s = fitted.scenario
    checked = [(input_axis(name), getattr(s, name), usual) for name, usual in USUAL_FACTORS.items() if s.acts(name)]
    checked += [(KEY_FIGURES[name], fitted.summary[name], usual) for name, usual in USUAL_FIGURES.items()]
    return [
        _unusual(axis, value, low, high)
        for axis, value, (low, high) in checked
        if value is not None and not low <= value <= high
    ]
