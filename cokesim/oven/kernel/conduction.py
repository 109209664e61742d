"""One implicit step of conduction from the flue to the drying front, or to the axis.

The cells form a chain of resistances. Going inward, all that lies behind a cell is reduced to one temperature
(`far`) behind one `resistance`; coming back, the flux at the end gives every other flux. That is Thomas's
algorithm, in a form that lets the drying front be found implicitly on the way.
"""

from cokesim.base.constants import BOILING, STEAM_ENTHALPY
from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.drying import (
    behind_front,
    carry_steam,
    conduct_below_boiling,
    dry_capacity,
    dry_out,
    move_front,
    surplus,
)
from cokesim.oven.kernel.flue import Source
from cokesim.oven.kernel.records import Record, Records, clip, heat_content, slope
from cokesim.oven.kernel.surfaces import flue_resistance, gap_resistance

MOST_EXPECTED_CHANGE = 40.0  # K


@compiled
def linearise(oven: Record, cells: Records, whole: Record, work: Records, dt: float) -> None:
    """Sets in `work` the heat capacities and conductivities at the temperatures expected for the end of the step.

    Conductivity changes a hundredfold across the charge, so each face takes its mean over the temperatures on either
    side, from Kirchhoff's potential.
    """
    first, last = oven.wall_cells, len(cells) - 1
    for j in range(last + 1):
        cell = cells[j]
        change = min(max(cell.heating_rate * dt, -MOST_EXPECTED_CHANGE), MOST_EXPECTED_CHANGE)
        work[j].expected = cell.temperature + change
        work[j].capacity = capacity(oven, cell, j < first, cell.temperature + change / 2)
    work[0].left_conductivity = slope(oven.brick_potential, whole.wall_outer, work[0].expected)
    for j in range(first - 1):
        conductivity = slope(oven.brick_potential, work[j].expected, work[j + 1].expected)
        work[j].right_conductivity = work[j + 1].left_conductivity = conductivity
    work[first - 1].right_conductivity = slope(oven.brick_potential, work[first - 1].expected, whole.wall_inner)
    work[first].left_conductivity = slope(oven.coal_potential, whole.charge_surface, work[first].expected)
    for j in range(first, last):
        conductivity = slope(oven.coal_potential, work[j].expected, work[j + 1].expected)
        work[j].right_conductivity = work[j + 1].left_conductivity = conductivity
    work[last].right_conductivity = work[last].left_conductivity


@compiled
def capacity(oven: Record, cell: Record, in_wall: bool, T: float) -> float:
    """The cell's heat capacity at T, or just above boiling if it is colder."""
    # Coal's heat capacity jumps at boiling, where wet cells rest; rounding must not pick the side.
    return heat_content(oven, cell, in_wall, max(T, BOILING + 1))[1]


@compiled
def brick_as_source(oven: Record, cells: Records, whole: Record, work: Records, dt: float) -> Source:
    """This half oven's wall as a Source at the flue: an estimate of the heat that it will take. Needs `linearise`.

    The brick's coal side is taken to keep its temperature, since little of what happens there reaches the flue in one
    step.
    """
    far, resistance = whole.wall_inner, 0.0
    for j in range(oven.wall_cells - 1, -1, -1):
        cell, node = cells[j], work[j]
        resistance += cell.width / 2 / node.right_conductivity
        kept = 1 / (1 + resistance * node.capacity / dt)
        start = cell.temperature + node.gain / node.capacity
        far = start + (far - start) * kept
        resistance = resistance * kept + cell.width / 2 / node.left_conductivity
    return far, resistance + flue_resistance(oven, whole.flue, whole.wall_outer)


@compiled
def conduct(oven: Record, cells: Records, whole: Record, work: Records, dt: float, source: Source) -> float:
    """Moves heat from `source` through the cells, and returns the flux that they take from the flue.

    Needs `linearise`. The cells' enthalpies already include this step's `gain`.
    """
    first, count = oven.wall_cells, len(cells)
    wet = cells[count - 1].dried < 1
    if wet and cells[count - 1].temperature < BOILING - 1e-6:
        conduct_below_boiling(oven, cells, work, dt)

    to_wall = flue_resistance(oven, whole.flue, whole.wall_outer)
    gap = gap_resistance(oven, whole.wall_inner, whole.charge_surface, work[count - 1].expected)

    far, resistance = source[0], source[1] + to_wall
    front = count  # the cell in which the drying front ends the step; `count` if all is dry
    flux = steam = 0.0
    owed = 0.0  # the heat needed to dry the cells that the front crosses in this step
    wet_share = 1.0  # of the step, if the charge dries out in it
    for j in range(count):
        cell, node = cells[j], work[j]
        node.start = cell.temperature + node.gain / node.capacity
        if j == first:
            resistance += gap
        if cell.dried < 1:
            node.capacity = dry_capacity(cell, node)
            spare = surplus(oven, cell)
            dried, boiled, flux = move_front(cell, node, far, resistance, spare, owed, dt)
            steam += boiled
            if dried < 1:
                cell.enthalpy += flux * dt - owed - boiled * STEAM_ENTHALPY
                cell.water -= boiled
                cell.dried, front = dried, j
                break
            owed += dry_out(cell, node, spare)
            flux = owed / dt  # if this was the last wet cell, the heat owed is drawn at the axis
            reaching = behind_front(cell, node, far, resistance, max(spare, 0.0), 1.0, dt)[1]
            wet_share = clip(flux / max(reaching, 1e-9))
        resistance += cell.width / 2 / node.left_conductivity
        storing = node.capacity / dt
        node.resistance = resistance / (1 + resistance * storing)
        node.far = node.start + (far - node.start) / (1 + resistance * storing)
        far, resistance = node.far, node.resistance + cell.width / 2 / node.right_conductivity

    into_charge = flux
    for j in range(front - 1, -1, -1):
        node = work[j]
        node.expected = node.far - node.resistance * flux
        heat = node.capacity * (node.expected - node.start)
        cells[j].enthalpy += heat
        flux += heat / dt
        if j == first:
            into_charge = flux

    whole.wall_outer = work[0].expected + flux * cells[0].width / 2 / work[0].left_conductivity
    whole.flue = whole.wall_outer + flux * to_wall
    inner = work[first - 1]
    whole.wall_inner = inner.expected - into_charge * cells[first - 1].width / 2 / inner.right_conductivity
    whole.charge_surface = whole.wall_inner - into_charge * gap
    whole.heat_in += flux * dt
    whole.heat_out += into_charge * dt
    if wet:
        whole.drying_time += dt if front < count else dt * wet_share
        carry_steam(oven, cells, whole, front, steam, dt)
    return flux
