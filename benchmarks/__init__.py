"""Speed, memory and load, measured on this machine. Run `make benchmark`, or `make benchmark ARGS=solver`."""
