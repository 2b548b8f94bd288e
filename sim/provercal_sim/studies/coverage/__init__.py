"""Whether the stated uncertainty is true: many quick calibrations, each beside its truth."""
