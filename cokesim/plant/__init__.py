"""A plant's own data: blends, measurements, calibration, reconciliation, and a whole battery."""
