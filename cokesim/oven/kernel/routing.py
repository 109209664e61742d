"""Where volatiles go: toward the wall or the axis, leaking upward and trading heat on the way."""

import math

from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import HYDROGEN, METHANE, TAR, Record, Records, at, clip
from cokesim.oven.kernel.release import find_spans, release, share_above

LEAK_EXPONENT = 4.0  # fitted to the published share of hydrogen
CRACKING_TEMPERATURE = 1073.15  # K
CRACKING_HEAT = 4.66e6  # J per kg of methane
CARBON_IN_METHANE = 0.7487  # by mass
TAR_DEW_POINT = 453.0  # K
TAR_DELAY = 1500.0  # s, for condensed tar to boil off


@compiled
def measure_charge(oven: Record, cells: Records, work: Records) -> None:
    """Each cell's share of the charge, and the part of the leak ratios that depends on its place alone."""
    total = 0.0
    for j in range(oven.wall_cells, len(cells)):
        total += cells[j].mass
    edge = 0.0
    for j in range(oven.wall_cells, len(cells)):
        work[j].share = cells[j].mass / total
        centre = edge + work[j].share / 2
        work[j].wall_side_shape = centre**-oven.wall_side_exponent
        work[j].axis_side_shape = (1 - centre) ** -oven.axis_side_exponent
        edge += work[j].share


@compiled
def passing(leak_ratio: float, distance: float) -> float:
    """The share of a stream that is still in the charge after a distance in half widths."""
    return math.exp(-LEAK_EXPONENT * distance * math.log(1 + leak_ratio))


@compiled
def leave(whole: Record, mass: float, enthalpy: float) -> None:
    """Books this mass of volatiles, with its enthalpy per kg, as having left the charge."""
    whole.volatiles += mass
    whole.sensible_out += mass * enthalpy


@compiled
def share_of_step_above(cell: Record, T: float, dt: float) -> float:
    """The share of the last step for which the cell was above T.

    What switches at T acts by this share. Otherwise results would jump as an input moves the switch to another step.
    """
    return clip((cell.temperature - T) / max(cell.heating_rate * dt, 1e-9))


@compiled
def route_volatiles(oven: Record, cells: Records, whole: Record, work: Records, dt: float) -> None:
    """Release gas and carry it out of the charge. Each cell's heat from this is added to its `gain`."""
    first, axis = oven.wall_cells, cells[len(cells) - 1]
    find_spans(oven, cells, whole, work)
    plastic = 0.0
    for j in range(first, len(cells)):
        plastic += work[j].share * share_above(work[j], oven.most_plastic)
    plastic = clip(plastic)

    met = share_of_step_above(axis, oven.most_plastic, dt)  # from then on all gas goes to the wall
    wall_side = oven.wall_side_leak * plastic**oven.wall_side_exponent
    axis_side = oven.axis_side_leak * (1 - plastic) ** oven.axis_side_exponent
    ways = wall_side + axis_side + wall_side * axis_side

    for j in range(first, len(cells)):
        span = work[j]
        span.gas_enthalpy = at(oven.gas_enthalpy, cells[j].temperature)
        born, above, below = release(oven, cells[j], whole, span, dt)
        between = 1 - above - below
        span.to_wall = born * (met + (1 - met) * (above + between * axis_side / ways))
        span.to_axis = born * (1 - met) * (below + between * wall_side / ways)
        leave(whole, born * (1 - met) * between * wall_side * axis_side / ways, span.gas_enthalpy)

    flow_to_wall(oven, cells, whole, work, wall_side * plastic**oven.wall_side_exponent)
    flow_to_axis(oven, cells, whole, work, axis_side * (1 - plastic) ** oven.axis_side_exponent, dt)


@compiled
def reach_centre(span: Record, whole: Record, mass: float, enthalpy: float, passes: float) -> float:
    """The mass of a stream that gets from a cell's face to its centre, where `passes` is the share that does not leak.

    On the way the stream takes the cell's temperature.
    """
    span.gain += mass * (enthalpy - span.gas_enthalpy)
    leave(whole, mass * (1 - passes), span.gas_enthalpy)
    return mass * passes


@compiled
def reach_face(span: Record, whole: Record, mass: float, enthalpy: float, passes: float) -> float:
    """The mass of a stream that gets from a cell's centre to its next face.

    It goes on at the face's temperature. At the cell's own, it would act as extra conduction.
    """
    span.gain += mass * passes * (span.gas_enthalpy - enthalpy)
    leave(whole, mass * (1 - passes), span.gas_enthalpy)
    return mass * passes


@compiled
def flow_to_wall(oven: Record, cells: Records, whole: Record, work: Records, leak: float) -> None:
    """Carries the gas from cell to cell toward the wall. Some leaks upward, and methane cracks in the hot coke."""
    mass = methane = enthalpy = 0.0
    for j in range(len(cells) - 1, oven.wall_cells - 1, -1):
        cell, span = cells[j], work[j]
        if mass == 0 and span.to_wall == 0:
            continue
        # Half the leak, then the cell's own gas and cracking at its centre, then the other half.
        half = passing(leak * span.wall_side_shape, span.share / 2)
        mass = reach_centre(span, whole, mass, enthalpy, half) + span.to_wall
        methane = methane * half + span.to_wall * span.methane

        # The cells on either side of the cracking isotherm share the cracking, so on average it is at the isotherm.
        hot = clip((span.hottest - CRACKING_TEMPERATURE) / (span.hottest - span.coldest) + 0.5)
        if hot > 0:
            stable = at(oven.methane_share, max(span.left, CRACKING_TEMPERATURE))
            cracked = hot * max(methane - stable * mass, 0.0)
            carbon = CARBON_IN_METHANE * cracked
            as_solid = carbon * at(oven.coal_enthalpy, cell.temperature)
            cell.carbon += carbon
            cell.enthalpy += as_solid
            span.gain += carbon * span.gas_enthalpy - as_solid - CRACKING_HEAT * cracked
            whole.chemical_out += CRACKING_HEAT * cracked
            whole.products[METHANE] -= cracked
            whole.products[HYDROGEN] += cracked - carbon
            methane -= cracked
            mass -= carbon

        enthalpy = at(oven.gas_enthalpy, span.left)
        mass = reach_face(span, whole, mass, enthalpy, half)
        methane *= half
    leave(whole, mass, enthalpy)


@compiled
def flow_to_axis(oven: Record, cells: Records, whole: Record, work: Records, leak: float, dt: float) -> None:
    """Carries the gas from cell to cell toward the axis. Some leaks upward, and tar condenses in the cold coal."""
    held_enthalpy = at(oven.gas_enthalpy, TAR_DEW_POINT)
    mass = tar = enthalpy = condensed = dew_place = 0.0
    for j in range(oven.wall_cells, len(cells)):
        span = work[j]
        warm = share_above(span, TAR_DEW_POINT)
        dew_place += warm * span.share
        if mass == 0 and span.to_axis == 0:
            continue
        half = passing(leak * span.axis_side_shape, span.share / 2)
        mass = reach_centre(span, whole, mass, enthalpy, half) + span.to_axis
        tar = tar * half + span.to_axis * span.tar

        dew = tar * (1 - warm)
        span.gain += dew * (span.gas_enthalpy - held_enthalpy)
        condensed += dew

        enthalpy = at(oven.gas_enthalpy, span.right)
        mass = reach_face(span, whole, mass - dew, enthalpy, half)
        tar = (tar - dew) * half
    leave(whole, mass, enthalpy)

    axis = cells[len(cells) - 1]
    passed = share_of_step_above(axis, TAR_DEW_POINT, dt)
    freed = free_tar(oven, whole, condensed, dew_place, leak, passed, dt)
    leave(whole, freed, held_enthalpy)
    whole.products[TAR] += freed - condensed


@compiled
def free_tar(
    oven: Record, whole: Record, condensed: float, goal: float, leak: float, passed: float, dt: float
) -> float:
    """The mass of condensed tar that leaves the charge in this step.

    Condensed tar boils off behind the dew point and condenses again just ahead of it. It is therefore kept as one pool
    that moves toward `goal`, the dew point's place. The pool leaks like any stream over the distance that it moves, and
    boils away once the axis has `passed` the dew point. Both take TAR_DELAY; without that the pool would leave within
    one time step.
    """
    moved = (goal - whole.tar_place) * (1 - math.exp(-dt / TAR_DELAY))
    ratio = leak * max(1 - whole.tar_place - moved / 2, 1e-9) ** -oven.axis_side_exponent
    pool = whole.tar_held + condensed
    whole.tar_place += moved
    whole.tar_held = pool * passing(ratio, max(moved, 0.0)) * math.exp(-passed * dt / TAR_DELAY)
    return pool - whole.tar_held
