"""The parts of a measurement model that several methods share."""
