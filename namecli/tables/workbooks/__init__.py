"""Reads the cells of xlsx, ods and xls files, as a spreadsheet program displays them.

Start with `opening.py`, which picks the reader and the sheet. `number_formats.py` and `dates.py`
apply a cell's format.
"""
