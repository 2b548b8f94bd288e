"""Work that runs whole jobs and judges them: fault campaigns, coverage, the screen gallery."""
