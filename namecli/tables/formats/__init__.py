"""A reader for each form in which a table is stored. `tables/reader.py` chooses among them."""
