"""Each table of a sheet, declared once. A sheet is read into these classes, and written from them.

A method's own tables are declared in its file, under `methods/`.
"""
