"""The shared parts of turning a listed job into the order that a controller gets.

Each method's own planner is in its file under `methods/`. A planner refuses a job that cannot be
carried out, so that the mistake shows in the office and not in the field.
"""
