"""Writes xlsx and Parquet, whose cells have types, and whose batches cannot be concatenated.

Start with `packing.py`, which carries each batch as bytes, and `sinks.py`, which makes one file of
them. `../column_types.py` explains how a copied column keeps its type.
"""
