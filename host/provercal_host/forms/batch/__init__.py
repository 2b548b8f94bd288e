"""The batch form: the details that all measures share, and then one row for each measure.

`columns.py` says what a row may hold. `blank.py` lays a form out, and `rows.py` reads a filled one.
`completion.py` then joins each row with the register.
"""
