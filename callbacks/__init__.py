"""What the pages do: one thin module per page, which reads inputs, calls cokesim and returns charts."""

from callbacks import oven, scenario, shell

__all__ = ["oven", "scenario", "shell"]
