"""The name scorer that a model stored in format 1 needs, so that it keeps its scores.

Nothing else uses this package or `_native/format1`. Here a part is a word of a name.
"""
