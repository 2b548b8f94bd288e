"""The controller's chips at register level, behind buses that take their wire time."""
