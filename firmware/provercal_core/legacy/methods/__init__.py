"""A file for each way to calibrate a prover, named as its method, with an `evaluate`."""
