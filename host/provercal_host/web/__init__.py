"""The office in a browser: a second front over the same functions as the commands.

`server.py` serves `app.py` behind `guard.py`. Each module of `pages/` is one part of the menu.
"""
