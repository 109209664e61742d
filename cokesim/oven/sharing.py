"""Giving shared walls to an oven that was set up or calibrated with flues of its own."""

from cokesim.base.constants import DATUM, HOUR, ZERO_C
from cokesim.inputs import public
from cokesim.oven.modes import as_operated, clipped
from cokesim.oven.result import Result, simulate
from cokesim.scenario import Scenario

TRIAL_STEP = 0.05  # W/m²K between the first two standing losses that are tried


def _as_standing_loss(result: Result) -> float:
    """The standing loss, in W/m²K, that loses as much heat as this oven does in all."""
    s = result.scenario
    lost = result.figure("lost_heat_mj_kg") * 1e3 * s.bulk_density_kg_m3 * s.half_width_mm  # J/m²
    return lost / (result.figure("cycle_time_h") * HOUR) / (result.cycle.mean_flue - DATUM)


@public
def share_walls(scenario: Scenario) -> Scenario:
    """The same battery with shared heating walls, and with its heat loss as a standing loss.

    What set-up or calibration has fitted is kept: on today's cycle it has the same coking time, heat consumption and
    flue reading. The standing loss and the flue reading offset take up the small differences.

    Args:
        scenario: A battery whose half ovens have flues of their own. It may not follow a flue programme.

    Returns:
        A `Scenario` with `heating_wall="shared"`, `heat_loss_pct=0`, and new values of `standing_loss_w_m2k` and
        `flue_reading_offset_k`. One that already has shared walls comes back as it is.
    """
    from scipy.optimize import newton

    scenario.need_periodic()
    if scenario.shares_walls:
        return scenario
    own = simulate(scenario)
    shared = {"heating_wall": "shared", "heat_loss_pct": 0}
    ready_h = own.summary["coking_time_h"] or own.figure("cycle_time_h")

    def with_loss(loss: float) -> Result:
        allowed = clipped("standing_loss_w_m2k", round(loss, 4))
        return simulate(as_operated(own).replace(**shared, standing_loss_w_m2k=allowed))

    def too_hot(loss: float) -> float:
        return with_loss(loss).axis_at(ready_h) - own.axis_at(ready_h)

    loss = _as_standing_loss(own)
    if not own.green:  # a green oven's axis may still be at boiling, where it tells nothing
        loss = newton(too_hot, loss, x1=loss + TRIAL_STEP, tol=1e-3, maxiter=8, disp=False)
    found = with_loss(loss)
    offset = own.figure("flue_temperature_mean_c") + ZERO_C - found.cycle.mean_flue
    return scenario.replace(
        **shared,
        standing_loss_w_m2k=found.scenario.standing_loss_w_m2k,
        flue_reading_offset_k=clipped("flue_reading_offset_k", round(offset, 2)),
    )
