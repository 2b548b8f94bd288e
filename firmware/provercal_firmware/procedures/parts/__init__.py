"""The parts of procedures that several methods can share.

A part that observes several fields of a run returns them as a TypedDict. The method passes that
to its own table, as in `TransferRun(**neck, ...)`, and mypy checks the keys.
"""
