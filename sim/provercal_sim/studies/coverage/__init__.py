"""The coverage study: run many quick calibrations, and count how often U covers the truth."""
