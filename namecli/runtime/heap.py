"""Returns freed memory to the operating system.

glibc gives each thread an arena of its own, and keeps what is freed there. A later phase on another
thread cannot reuse it, so the peaks of the phases would add up.
"""

import sys

_LEAST_PEAK = 300 << 10
"""In kilobytes. A smaller process would lose more by faulting its pages in again than it saves."""


def trim_heap() -> None:
    """Does nothing without glibc."""
    if sys.platform != "linux":
        return
    import ctypes
    import resource

    is_large = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >= _LEAST_PEAK
    if is_large and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
