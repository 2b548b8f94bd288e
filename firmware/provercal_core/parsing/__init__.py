"""Text as people type it, read as numbers, units and dates."""
