"""Named plug-ins. A plug-in's module is imported on first use, so help is instant."""

from collections.abc import Iterator
from importlib import import_module
from typing import Generic, NamedTuple, TypeVar, cast

from namecli.runtime.errors import OptionError

T = TypeVar("T")


class Entry(NamedTuple):
    name: str
    target: str
    """`module:attribute`, relative to the registry's package."""
    summary: str


class Registry(Generic[T]):
    def __init__(self, kind: str, package: str, *entries: Entry) -> None:
        self._kind = kind
        self._package = package
        self._entries = {entry.name: entry for entry in entries}

    def __iter__(self) -> Iterator[Entry]:
        return iter(self._entries.values())

    @property
    def names(self) -> list[str]:
        return list(self._entries)

    def __getitem__(self, name: str) -> T:
        if name not in self._entries:
            raise OptionError(f"no {self._kind} is called {name!r}: try {', '.join(self._entries)}")
        module, attribute = self._entries[name].target.split(":")
        return cast("T", getattr(import_module(f"{self._package}.{module}"), attribute))
