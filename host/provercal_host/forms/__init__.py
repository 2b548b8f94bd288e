"""Data sheets as Excel forms: writes blank ones, and reads filled ones.

Each box comes from a declared field of the sheet. `sections/` and the method's file in `methods/`
say only where it stands. `outline.py` joins the two, for both the writer and the reader.
"""
