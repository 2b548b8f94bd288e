"""One module for each part of the office. Its `blueprint` is listed in `app.py`."""
