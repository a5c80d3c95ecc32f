"""Parquet needs pyarrow, which is an extra because it is larger than all the rest together."""

import sys
from importlib import import_module

from namecli.runtime.errors import NamecliError

_is_only_user = False


def claim_pyarrow() -> None:
    """Declare that no other code in this process uses pyarrow, so it may load without numpy.

    Importing numpy takes as long as reading a million names, and namecli does not use pyarrow's
    conversions to it.
    """
    global _is_only_user
    _is_only_user = True


def require_pyarrow(reason: str, error: type[NamecliError]) -> None:
    hides_numpy = _is_only_user and "numpy" not in sys.modules
    if hides_numpy:
        sys.modules["numpy"] = None  # type: ignore[assignment]
    try:
        import_module("pyarrow.parquet")
    except ImportError:
        raise error(f'{reason}, which needs pyarrow: pip install ".[parquet]"') from None
    finally:
        if hides_numpy:
            del sys.modules["numpy"]
