"""What the pages do: one thin module per page, which reads inputs, calls cokesim and returns charts."""

from callbacks import battery, oven, plant, sample, scenario, shell, studies, training, validation

__all__ = ["battery", "oven", "plant", "sample", "scenario", "shell", "studies", "training", "validation"]
