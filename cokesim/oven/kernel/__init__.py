"""The compiled oven step. Amounts are per square metre of heated face, in SI units and kelvin."""
