"""The simulated hardware: chips, USB instruments, the memory card and the serial cable."""
