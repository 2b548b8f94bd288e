"""Measurement assurance: SOP 19 3.5, 3.6, 4 and 5.2, and section 4 of SOP 15 and SOP 21."""
