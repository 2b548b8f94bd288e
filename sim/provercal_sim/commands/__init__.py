"""The verbs of `provercal-sim`."""
