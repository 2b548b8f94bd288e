"""From the runs' models to a result: as found and as left, checks, conformity and deviations."""
