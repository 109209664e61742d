"""Properties of coal, volatiles, bricks and fuels: pure functions, in SI units and kelvin."""
