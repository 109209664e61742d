"""See what happens inside a coke oven. The names listed here are kept working in every release."""

from cokesim.errors import InputError
from cokesim.oven.result import Result, simulate
from cokesim.scenario import Scenario
from cokesim.version import __version__

__all__ = ["InputError", "Result", "Scenario", "__version__", "simulate"]
