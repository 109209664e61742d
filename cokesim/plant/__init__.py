"""A plant's own data: blends, measurements, calibration and reconciliation."""
