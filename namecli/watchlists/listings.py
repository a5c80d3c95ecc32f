"""The common record into which every published list is read."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

HEADERS = ["id", "name", "kind", "born", "country", "program", "source"]
PERSON, ORGANISATION = "person", "organisation"

KINDS = {"individual": PERSON, "entity": ORGANISATION, "vessel": "vessel", "aircraft": "aircraft"}
"""Maps the U.S. lists' word for a type of party to the value of the `kind` column."""


def _tidy(values: Iterable[str]) -> list[str]:
    """Each value once, on one line, and none that is empty."""
    return list(dict.fromkeys(filter(None, (" ".join(value.split()) for value in values))))


@dataclass
class Listing:
    """One listed party."""

    source: str
    number: str
    """Identifies it within the source, from one edition to the next."""
    names: list[str]
    """The primary name first."""
    kind: str = ""
    born: list[str] = field(default_factory=list)
    countries: list[str] = field(default_factory=list)
    """A person's nationalities. For any other party, where it is registered or found."""
    programs: list[str] = field(default_factory=list)

    def rows(self) -> Iterator[tuple[str, ...]]:
        shared = ["; ".join(_tidy(values)) for values in (self.born, self.countries, self.programs)]
        for name in _tidy(self.names):
            yield f"{self.source}-{self.number}", name, self.kind, *shared, self.source
