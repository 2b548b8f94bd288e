"""Each table of the lab file, declared once. `lab_file.py` has the top of the file.

A method's own `[[job]]` is declared beside its planner, under `plans/`. A class named `Listed...`
is one entry of a list in the lab file.
"""
