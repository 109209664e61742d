"""What the pages do: thin modules, which read inputs, call cokesim and return charts."""

from callbacks import analyses, blend, cases, classroom, oven, scenario, schedule, shell, training

__all__ = ["analyses", "blend", "cases", "classroom", "oven", "scenario", "schedule", "shell", "training"]
