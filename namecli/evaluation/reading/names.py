"""The name for each id, which the report shows. The measures use only ids."""

from collections.abc import Iterable


class NamesById(dict[str, str]):
    def learn(self, ids: Iterable[str], names: Iterable[str]) -> None:
        """The first name of an id stays, so that a later input only fills gaps."""
        for key, name in zip(map(str.strip, ids), names, strict=True):
            if name and key not in self:
                self[key] = name


class Names:
    def __init__(self, one_list: bool) -> None:
        """Two lists may use one id for different records, so each side has its own names."""
        self.queries = NamesById()
        self.matches = self.queries if one_list else NamesById()
