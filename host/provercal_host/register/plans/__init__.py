"""Turns a listed job into the order that a controller gets.

Each method has one module here, with its `[[job]]` table and its planner. `methods.py` lists them.
A planner refuses a job that cannot be carried out, so that the mistake shows in the office and not
in the field.
"""
