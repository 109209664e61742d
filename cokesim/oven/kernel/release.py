"""Devolatilisation in each cell.

The plastic layer is only two or three cells thick, so a cell is treated as the whole span of temperatures
between its faces. Taking its centre alone would make every gas flow pulse as the layer passes from cell to cell.
"""

import math

from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import (
    METHANE,
    PRODUCT_COUNT,
    ROWS,
    SPACING,
    TAR,
    Record,
    Records,
    clip,
    locate,
    place,
    read,
)


@compiled
def find_spans(oven: Record, cells: Records, whole: Record, work: Records) -> None:
    """Sets the temperatures at each charge cell's faces in `work`, and the span between them."""
    left = whole.charge_surface
    for j in range(oven.wall_cells, len(cells)):
        cell = cells[j]
        right = cell.temperature
        if j + 1 < len(cells):
            after = cells[j + 1]
            right += (after.temperature - right) * cell.width / (cell.width + after.width)
        work[j].left, work[j].right = left, right
        # At least one row of the tables wide, or differences of table values would change in steps.
        work[j].coldest = min(left, right) - SPACING / 2
        work[j].hottest = max(left, right) + SPACING / 2
        left = right


@compiled
def share_above(span: Record, T: float) -> float:
    """The share of a cell that is hotter than T."""
    return clip((span.hottest - T) / (span.hottest - span.coldest))


@compiled
def residue_energy(oven: Record, released: float) -> float:
    """The chemical energy left in the solid after this release, in J per kg of dry, ash-free coal as charged."""
    return read(oven.residue_energy, place(released / oven.final_release * (ROWS - 1)))


@compiled
def release(oven: Record, cell: Record, whole: Record, span: Record, dt: float) -> tuple[float, float, float]:
    """The mass of volatiles that the cell releases in this step, and the shares of it from above Tk and below Tp.

    The cell's release and enthalpy, and the totals of the products, are updated.
    """
    span.methane = span.tar = 0.0
    if span.hottest <= oven.release_start:
        return 0.0, 0.0, 0.0
    cold, hot, here = locate(span.coldest), locate(span.hottest), locate(cell.temperature)
    integral = read(oven.equilibrium_integral, hot) - read(oven.equilibrium_integral, cold)
    lag = integral / (span.hottest - span.coldest) - cell.released
    least, most = read(oven.equilibrium, cold), read(oven.equilibrium, hot)
    if lag <= 0 or most <= least:
        return 0.0, 0.0, 0.0

    coal = cell.mass * (1 - oven.ash)
    before = cell.released
    delay = (read(oven.released_delay, hot) - read(oven.released_delay, cold)) / (most - least)
    cell.released += lag * (1 - math.exp(-dt / delay))
    born = coal * (cell.released - before)

    # Each part of the span gives gas in proportion to dZ_T, so the mean is a difference of integrated tables.
    weight = 1 / (most - least)
    table = oven.released_products
    for k in range(PRODUCT_COUNT):
        upper = table[hot[0], k] + hot[1] * (table[hot[0] + 1, k] - table[hot[0], k])
        lower = table[cold[0], k] + cold[1] * (table[cold[0] + 1, k] - table[cold[0], k])
        share = weight * (upper - lower)
        whole.products[k] += born * share
        if k == METHANE:
            span.methane = share
        elif k == TAR:
            span.tar = share
    chemical = born * weight * (read(oven.released_energy, hot) - read(oven.released_energy, cold))
    whole.chemical_out += chemical

    as_solid = born * read(oven.coal_enthalpy, here)
    cell.enthalpy -= as_solid
    span.gain += coal * (residue_energy(oven, before) - residue_energy(oven, cell.released))
    span.gain += as_solid - born * span.gas_enthalpy - chemical

    above = clip((most - oven.release_at_resolidification) * weight)
    below = clip((oven.release_at_softening - least) * weight)
    return born, above, below
