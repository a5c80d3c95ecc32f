"""Parquet needs pyarrow, which is an extra because it is larger than all the rest together."""

from importlib import import_module

from namecli.errors import NamecliError


def require_pyarrow(reason: str, error: type[NamecliError]) -> None:
    try:
        import_module("pyarrow.parquet")
    except ImportError:
        raise error(f'{reason}, which needs pyarrow: pip install ".[parquet]"') from None
