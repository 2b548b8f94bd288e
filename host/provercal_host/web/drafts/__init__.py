"""Sheets that are being typed in the browser.

`draft.py` holds what was typed, and `store.py` keeps it in the lab's folder. `starting.py` makes a
draft from a paper form, and `correcting.py` from a record. `layout.py` gives its boxes.
`worksheet.py` writes them out as a filled form, for the reader that `provercal import` uses.
`preview.py` computes that form, and `saving.py` archives it.
"""
