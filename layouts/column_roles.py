"""What a column may hold, as its menu offers it: a label in the reader's language, and the name in files."""

import re

from cokesim.plant.blend.coals import PROPERTIES
from cokesim.plant.logs.probes import PLACES, depth_label
from cokesim.plant.waste_gas.periods import INSTRUMENTS
from cokesim.wording import listing, say

# By the start of a role's name.
_QUANTITIES: dict[str, str] = {
    "ignore": say("Not used"),
    "unit": say("Unit of another column"),
    "time": say("Time since charging"),
    "elapsed": say("Time since charging, hours:minutes"),
    "elapsed_mm_ss": say("Time since charging, minutes:seconds"),
    "clock": say("Time of day"),
    "hour_of_day": say("Hour of the day"),
    "minute_of_hour": say("Minute of the hour"),
    "date": say("Date"),
    "am_pm": say("AM or PM"),
    "zone": say("Time zone"),
    "tag": say("Name of the sensor"),
    "value": say("Reading of the sensor"),
    "quality": say("Quality flag"),
    "name": say("Name of the coal"),
    "share": say("Share in the blend"),
    "moisture": say("Moisture"),
    "ash": say("Ash"),
    "volatile": say("Volatile matter"),
    "hydrogen": say("Hydrogen"),
    "heating_value_net": say("Net heating value"),
    "heating_value_gross": say("Gross heating value"),
    "pusher_side": say("Pusher side"),
    "coke_side": say("Coke side"),
    "hours": say("Length of the period"),
    "start": say("Start of the period"),
    "end": say("End of the period"),
    "temperature": say("Temperature"),
    "mass": say("Mass"),
    "mass_loss": say("Loss of mass"),
    **{name: PROPERTIES[f"{name}_c"].axis.label for name in ("softening", "plasticity", "resolidification")},
    **{name: place.label for name, place in PLACES.items()},
    **{name: instrument.label for name, instrument in INSTRUMENTS.items()},
}
# By what may follow it. The units are those of the file, whatever the page shows.
_DETAILS: dict[str, str] = {
    "error": say("standard error"),
    "wet": say("wet basis"),
    "dry": say("dry basis"),
    "daf": say("dry, ash-free"),
    "ad": say("air-dried"),
    "ar": say("as received"),
    "pct": "%",
    "c": "°C",
    "k": "K",
    "f": "°F",
}


def _label(role: str) -> str:
    """A role's quantity, with its basis and a unit that is a mere sign. Other units show in the role's name."""
    if role == "wall":  # of a survey; a log's has a unit
        return say("Number of the wall")
    quantity: str
    if depth := re.match(r"depth_([\d.]+)mm", role):
        start, quantity = depth[0], depth_label(float(depth[1]))
    elif start := max((name for name in _QUANTITIES if f"{role}_".startswith(f"{name}_")), key=len, default=""):
        quantity = _QUANTITIES[start]
    else:
        return ""
    return listing([quantity, *(_DETAILS.get(part, "") for part in role.removeprefix(start).split("_"))])


def role_in_words(role: str) -> str:
    """A role as a column's menu offers it.

    >>> role_in_words("ash_ad_pct")
    'Ash, air-dried, % (ash_ad_pct)'
    """
    if not role:
        return say("Please choose")
    if label := _label(role):
        return say("{words} ({role})", words=label, role=role)
    return role
