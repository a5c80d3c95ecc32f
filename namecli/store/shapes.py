"""Validates the values of a stored structure, for the code that opens it.

The compiled code checks each position as it uses it. The full checks, `below` and `starts`, read a
whole array and import numpy, so use them only for arrays that Python indexes with.
"""

from typing import Any

from namecli._native.core import Strings
from namecli.store.container import require


def texts(value: Any, count: int | None = None) -> Strings:
    require(isinstance(value, Strings), "a column of texts is something else")
    require(count in (None, len(value)), "a column of texts has the wrong length")
    checked: Strings = value
    return checked


def numbers(value: Any, count: int | None = None, *, below: int | None = None) -> memoryview:
    """Unsigned 32-bit numbers."""
    view = memoryview(value)
    require(view.format == "I", "an array is of the wrong type")
    require(count in (None, len(view)), "an array has the wrong length")
    if below is not None and len(view):
        import numpy as np

        require(int(np.max(view)) < below, "an array points outside its bounds")
    return view


def starts(value: Any, lists: int, items: int) -> memoryview:
    """The offsets of `lists` lists that are stored back to back, with `items` items in all."""
    import numpy as np

    view = numbers(value, lists + 1)
    bounds = np.asarray(view)
    require(view[-1] == items and np.all(bounds[:-1] <= bounds[1:]), "its lists overlap")
    return view
