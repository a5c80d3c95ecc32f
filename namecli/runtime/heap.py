"""Returns freed memory to the operating system.

glibc gives each thread an arena of its own, and keeps what is freed there. A later phase on another
thread cannot reuse it, so the peaks of the phases would add up.
"""

import ctypes
import sys


def trim_heap() -> None:
    """Does nothing without glibc."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
