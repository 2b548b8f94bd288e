"""Control charts and what is due: SOP 19 3.5, 3.6, 4 and 5.2; SOP 15 and SOP 21 section 4."""
