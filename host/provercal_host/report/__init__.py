"""Puts a calibration into words and rounded figures, for the terminal and for the certificate."""
