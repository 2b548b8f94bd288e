"""Each table of the lab file, declared once. `top_level.py` has the top of the file.

A method's own `[[job]]` is declared beside its planner, under `methods/`. A class named `Listed...`
is one entry of a list in the lab file.
"""
