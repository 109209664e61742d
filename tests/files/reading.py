"""Short ways to read a synthetic file, whose lines are parted by bars."""

from cokesim.files.tables.sheet import read_sheet
from cokesim.plant.logs.headers import LOG
from cokesim.plant.logs.probes import Timing, read_probes


def table(text, kind, columns=None):
    return read_sheet(
        text if isinstance(text, bytes) else text.replace("|", "\n").encode() + b"\n", kind, None, columns
    )


def log(text, columns=None, charged_at=""):
    """The probes, and all that is said of the file."""
    sheet = table(text, LOG, columns)
    return read_probes(sheet, Timing(charged_at=charged_at)), " ".join(sheet.remarks())
