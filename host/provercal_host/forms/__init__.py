"""Data sheets on paper: blank forms, and the reading of filled ones."""
