"""Turns the keyword arguments that several calls share into what the jobs take."""

from collections.abc import Container, Iterable, Sequence
from typing import TypeAlias, TypedDict

from namecli.runtime.errors import OptionError
from namecli.runtime.model_files import load_models
from namecli.runtime.parallel import available_cores
from namecli.runtime.settings import Settings
from namecli.tables.streams import FilePath

Several: TypeAlias = str | Sequence[str]


class Scoring(TypedDict, total=False):
    scorer: str | None
    kind: str | None
    normalize: str | None
    model: FilePath | None
    lexicon: FilePath | None


class Comparing(Scoring, total=False):
    max_distance: int | None
    min_score: float | None
    filter: Several


def several(given: Several) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def job_count(jobs: int | None) -> int:
    if jobs is not None and jobs < 1:
        raise OptionError("jobs is at least 1")
    return jobs or available_cores()


def refuse_others(call: str, given: Iterable[str], known: Container[str]) -> None:
    """Reject unknown keywords here, so that the error names the function that the user called."""
    for keyword in given:
        if keyword not in known:
            raise TypeError(f"{call}() got an unexpected keyword argument {keyword!r}")


def settings_of(
    *,
    scorer: str | None = None,
    kind: str | None = None,
    max_distance: int | None = None,
    min_score: float | None = None,
    filter: Several = (),
    normalize: str | None = None,
    model: FilePath | None = None,
    lexicon: FilePath | None = None,
) -> Settings:
    return Settings(
        scorer=scorer,
        kind=kind,
        max_distance=max_distance,
        min_score=min_score,
        filters=several(filter),
        normalize=normalize,
        models=load_models([model] if model else [], lexicon),
    )
