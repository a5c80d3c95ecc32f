"""Reading and writing tables, for every command.

To read, start with `Table` in `reader.py`. Its bytes come through `streams.py`, `decompressing.py`
and `decoding.py`, and a reader in `formats/` splits them into columns. `layout.py` and
`first_rows.py` detect the delimiter and the header. `records.py` then picks out the name, the id
and the other columns that a job uses.

To write, start with `Formatter` in `writer.py`. `output.py` replaces files atomically.
"""
