"""Remembers the answers of work that is done in batches, in bounded memory."""

from collections.abc import Callable, Iterable
from typing import Generic, TypeVar, cast

T = TypeVar("T")


class Memo(Generic[T]):
    """Threads may share one. No answer is None."""

    def __init__(self, size: int) -> None:
        self._size = size
        self._recent: dict[str, T | None] = {}
        self._older: dict[str, T | None] = {}

    def __call__(self, texts: list[str], work: Callable[[list[str]], Iterable[T]]) -> list[T]:
        """The answer for each text. `work` gives those that are not remembered."""
        recent, older = self._recent, self._older
        answers = list(map(recent.get, texts))
        places = [place for place, answer in enumerate(answers) if answer is None]
        found = {texts[place]: older.get(texts[place]) for place in places}
        if missing := [text for text, answer in found.items() if answer is None]:
            found.update(zip(missing, work(missing), strict=True))
        for place in places:
            answers[place] = found[texts[place]]
        recent.update(found)
        if 2 * len(recent) > self._size:
            self._recent, self._older = {}, recent
        return cast("list[T]", answers)
