"""Runs `provercal-sim` as `python -m provercal_sim`."""

import sys

from provercal_sim.cli import main

if __name__ == "__main__":
    sys.exit(main())
