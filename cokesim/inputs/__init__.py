"""How an input is declared, once, for validation, forms, links, files, command-line help and docs."""

from cokesim.inputs.kinds import (
    MOST_PAIRS,
    SEED,
    Choice,
    Input,
    Number,
    Points,
    Several,
    Shares,
    Text,
    Tick,
    When,
    only,
)
from cokesim.inputs.public import public
from cokesim.inputs.settings import Settings, split
from cokesim.inputs.typed import to_number, to_text

__all__ = [
    "MOST_PAIRS",
    "SEED",
    "Choice",
    "Input",
    "Number",
    "Points",
    "Settings",
    "Several",
    "Shares",
    "Text",
    "Tick",
    "When",
    "only",
    "public",
    "split",
    "to_number",
    "to_text",
]
