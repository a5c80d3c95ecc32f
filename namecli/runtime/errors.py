"""The errors that a user can fix. Each message is one line: where, what, and what to try."""


class NamecliError(Exception):
    """The base of every error that namecli raises on purpose."""


class DataError(NamecliError):
    """An input, index or model cannot be used as it is."""


class OptionError(NamecliError, ValueError):
    """The options are out of range, or do not go together."""


def at_line(label: str, line: int, cause: str) -> DataError:
    return DataError(f"{label}, line {line}: {cause}")
