"""A row of ovens through time: the one engine under the Battery page and the exercises."""
