"""The hardware abstraction layer: the interfaces that the firmware uses, and their drivers."""
