"""Prints the figures of docs/performance.md. `make bench` runs every part; or name some."""

import importlib
import os
import sys

# An installed package has its bytecode, as the libraries that it is set against do.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)

for part in sys.argv[1:] or ("core", "heap", "monte_carlo", "office", "web", "jobs", "controller"):
    print(f"\n{part}", flush=True)
    importlib.import_module(f"tests.bench.{part}").main()
