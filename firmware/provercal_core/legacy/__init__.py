"""The reader that the other packages are moving away from."""
