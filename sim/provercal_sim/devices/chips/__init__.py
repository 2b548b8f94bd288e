"""Register-level models of the controller's chips, and the buses that they sit on."""
