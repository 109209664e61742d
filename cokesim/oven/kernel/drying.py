"""The wet coal: the drying front inside its cell, and the steam that runs ahead of it."""

from cokesim.base.constants import BOILING, LATENT_HEAT, STEAM_ENTHALPY, WATER_HEAT_CAPACITY
from cokesim.oven.kernel.compiling import compiled
from cokesim.oven.kernel.records import Record, Records, clip, heat_content


@compiled
def surplus(oven: Record, cell: Record) -> float:
    """The cell's heat beyond what holds it at boiling; negative if it is colder."""
    return cell.enthalpy - heat_content(oven, cell, False, BOILING)[0]


@compiled
def conduct_below_boiling(oven: Record, cells: Records, work: Records, dt: float) -> None:
    """One implicit step of conduction in the coal that is still below boiling, ahead of the drying front.

    It conducts min(T − boiling, 0). The main conduction ends at the front, and never reaches this coal.
    """
    first, last = oven.wall_cells, len(cells) - 1
    far, resistance = 0.0, 1e30
    for j in range(first, last + 1):
        node = work[j]
        node.start = min(cells[j].temperature - BOILING, 0.0)
        node.resistance = 1 / (1 / resistance + node.capacity / dt)
        node.far = (far / resistance + node.start * node.capacity / dt) * node.resistance
        if j < last:
            distance = (cells[j].width + cells[j + 1].width) / 2
            far, resistance = node.far, node.resistance + distance / node.right_conductivity
    flux = 0.0
    for j in range(last, first - 1, -1):
        node = work[j]
        heat = node.capacity * (node.far - node.resistance * flux - node.start) if j > first else -flux * dt
        cells[j].enthalpy += heat
        node.gain += heat
        flux += heat / dt


@compiled
def behind_front(
    cell: Record, node: Record, far: float, resistance: float, stored: float, dried: float, dt: float
) -> tuple[float, float]:
    """The flux into the cell and into the front, if that ends the step with the share `dried` behind it.

    The dry part is a cell of its own, between the temperature `far` behind `resistance` and the boiling front.
    """
    half = dried * cell.width / 2
    inward, onward = 1 / (resistance + half / node.left_conductivity), half / node.right_conductivity
    storing = dried * node.capacity / dt
    to_front = (inward * (far - BOILING) + stored / dt) / (1 + onward * (inward + storing))
    return inward * (far - BOILING - to_front * onward), to_front


@compiled
def move_front(
    cell: Record, node: Record, far: float, resistance: float, spare: float, owed: float, dt: float
) -> tuple[float, float, float]:
    """Where the front ends in this cell: the share dried, the water boiled and the flux into the cell.

    The heat that reaches the front must pay what is `owed` for the cells it crossed earlier in this step,
    bring this cell to boiling, and boil the water. A share of 1 means that heat is left for the next cell.
    """
    stored, due = max(spare, 0.0), owed + max(-spare, 0.0)
    low, high = cell.dried, 1.0
    flux, to_front = behind_front(cell, node, far, resistance, stored, low, dt)
    at_low = to_front * dt - due
    if at_low <= 0:
        if owed == 0 and far < BOILING:  # wet coal gives no heat to a colder wall
            flux = max(flux, 0.0)
        return low, 0.0, flux
    at_high = behind_front(cell, node, far, resistance, stored, high, dt)[1] * dt - due - cell.water * LATENT_HEAT
    if at_high >= 0:
        return 1.0, cell.water, 0.0

    dried, boiled = low, 0.0
    for _ in range(40):  # false position; the balance is nearly straight
        dried = low + (high - low) * at_low / (at_low - at_high)
        boiled = cell.water * (dried - cell.dried) / (1 - cell.dried)
        flux, to_front = behind_front(cell, node, far, resistance, stored, dried, dt)
        left_over = to_front * dt - due - boiled * LATENT_HEAT
        if abs(left_over) < 1e-7 * to_front * dt:
            break
        if left_over > 0:
            low, at_low = dried, left_over
        else:
            high, at_high = dried, left_over
    return dried, boiled, flux


@compiled
def dry_out(cell: Record, node: Record, spare: float) -> float:
    """The heat needed to dry the rest of this cell. The cell is made dry, and goes on from boiling."""
    owed = max(-spare, 0.0) + cell.water * LATENT_HEAT
    cell.enthalpy += owed - cell.water * STEAM_ENTHALPY
    cell.water, cell.dried = 0.0, 1.0
    node.start = BOILING + max(spare, 0.0) / node.capacity
    return owed


@compiled
def dry_capacity(cell: Record, node: Record) -> float:
    """The cell's heat capacity without its water."""
    return node.capacity - cell.water * WATER_HEAT_CAPACITY


@compiled
def carry_steam(oven: Record, cells: Records, whole: Record, front: int, steam: float, dt: float) -> None:
    """Steam condenses in the cold cells beyond the front until they boil; the rest leaves the oven."""
    condensed, cold = 0.0, False
    for j in range(front, len(cells)):
        cell = cells[j]
        boiled = min(max(surplus(oven, cell) / LATENT_HEAT, -steam), cell.water)
        if j > front:  # the front's own cell is warm on its dry side
            cell.water -= boiled
            cell.enthalpy -= boiled * STEAM_ENTHALPY
            steam += boiled
            condensed += max(-boiled, 0.0)
        cold = surplus(oven, cell) < -1e-6 * cell.mass
    if cold:
        whole.wetting_time = whole.time + dt
    elif condensed > 1e-9 and whole.wetting_time == whole.time:
        whole.wetting_time += dt * clip(condensed / (condensed + steam))
    whole.steam += steam
    whole.sensible_out += steam * STEAM_ENTHALPY
