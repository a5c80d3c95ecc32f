"""A reader for each file format. Start with `base.py`; `tables/reader.py` chooses among them."""
