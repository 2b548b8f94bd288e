"""Reads and writes tables as .xlsx and CSV."""
