"""Whether a fitted oven could be a real one. The ranges are rough, and serve only to question a result."""

from cokesim.oven.result import Digest
from cokesim.oven.summary import KEY_FIGURES, input_axis

USUAL_HEAT = (2.3, 3.6)  # MJ per kg of dry coal
USUAL_FIGURES = {"fuel_heat_mj_kg": USUAL_HEAT, "coke_kg_t": (660, 860)}
USUAL_FACTORS = {
    "charge_conductivity_factor": (0.6, 1.6),
    "wall_conductivity_factor": (0.6, 1.5),
    "flue_reading_offset_k": (-100, 100),
    "regenerator_effectiveness": (0.6, 0.96),
    "volatile_yield_factor": (0.8, 1.25),
}


def implausible(fitted: Digest) -> list[str]:
    """Each factor and key figure that lies outside of what plants have, in words."""
    s = fitted.scenario
    checked = [(input_axis(name), getattr(s, name), usual) for name, usual in USUAL_FACTORS.items() if s.acts(name)]
    checked += [(KEY_FIGURES[name], fitted.summary[name], usual) for name, usual in USUAL_FIGURES.items()]
    return [
        f"{axis.label} is {f'{value:.3g} {axis.unit}'.strip()} (usual: {f'{low:g} to {high:g} {axis.unit}'.strip()})"
        for axis, value, (low, high) in checked
        if value is not None and not low <= value <= high
    ]
