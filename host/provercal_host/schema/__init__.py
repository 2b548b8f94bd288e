"""What follows from the declarations of a sheet and a lab file: labels, JSON Schema, key tables."""
