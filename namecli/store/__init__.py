"""The reference list, its search structures, and the files that hold indexes and models.

Start with `reference.py`, which opens a list or an index. `names.py` holds its distinct names, and
`Names.structure` there is how a filter or a scorer gets a structure that an index can save.
`container.py` is the file format, and `shapes.py` validates what is loaded from it.
"""
