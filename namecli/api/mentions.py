"""`namecli.extract`, which finds listed names in documents, and the mentions that it yields."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, Literal, overload

from namecli.api.arguments import job_count
from namecli.api.names import Index, Items, Mention, batches_of, reference_of
from namecli.arrays.pairs import FULL_SCORE
from namecli.runtime.model_files import load_models
from namecli.runtime.parallel import threads
from namecli.tables.streams import FilePath
from namecli.text.normalize import normalize_all

if TYPE_CHECKING:
    from namecli.extraction.extractor import Extractor, OutputRows


class ScoredMention(Mention):
    """What `scorer="name"` yields. As a tuple it is a `Mention`, and it has two more attributes."""

    score: float = 0
    explanation: str | None = None
    """None unless `explain` was asked for."""

    def _asdict(self) -> dict[str, Any]:
        return {**super()._asdict(), **vars(self)}

    def _replace(self, /, **changes: Any) -> "ScoredMention":
        added = {name: changes.pop(name, value) for name, value in vars(self).items()}
        changed = super()._replace(**changes)
        vars(changed).update(added)
        return changed

    def __repr__(self) -> str:
        values = ", ".join(f"{name}={value!r}" for name, value in self._asdict().items())
        return f"{type(self).__name__}({values})"


@overload
def extract(
    dictionary: Index | Items,
    documents: Items,
    *,
    scorer: Literal["name"],
    min_score: float | None = None,
    kind: str | None = None,
    model: FilePath | None = None,
    short_forms: bool = False,
    explain: bool = False,
    overlaps: str = "best",
    jobs: int | None = None,
) -> Iterator[ScoredMention]: ...


@overload
def extract(
    dictionary: Index | Items,
    documents: Items,
    *,
    scorer: str = "levenshtein",
    max_distance: int = 2,
    scale: str = "strict",
    boundaries: str = "word",
    overlaps: str = "best",
    normalize: str = "fold",
    jobs: int | None = None,
) -> Iterator[Mention]: ...


def extract(
    dictionary: Index | Items,
    documents: Items,
    *,
    scorer: str = "levenshtein",
    max_distance: int = 2,
    scale: str = "strict",
    boundaries: str = "word",
    overlaps: str = "best",
    normalize: str = "fold",
    min_score: float | None = None,
    kind: str | None = None,
    model: FilePath | None = None,
    short_forms: bool = False,
    explain: bool = False,
    jobs: int | None = None,
) -> Iterator[Mention]:
    """The listed names in each document, where `document[start:end] == text`."""
    from namecli.extraction import passages
    from namecli.extraction.extractor import Extractor
    from namecli.extraction.options import ExtractOptions

    options = ExtractOptions(
        scorer=scorer, max_distance=max_distance, scale=scale, boundaries=boundaries,
        overlaps=overlaps, normalize=normalize, min_score=min_score, kind=kind,
        models=load_models([model] if model else []), short_forms=short_forms, explain=explain,
    )  # fmt: skip
    extractor = Extractor(reference_of(dictionary, "dictionary"), options, job_count(jobs))
    batches = (
        batch
        for some in batches_of(documents, "documents", limit=None)
        for batch in passages.batches(some.ids, some.names, [1] * len(some), options.margin)
    )
    outputs = extractor.select(threads(job_count(jobs))(extractor.search, batches))
    return (mention for output in outputs for mention in _mentions(extractor, output))


def _mentions(extractor: "Extractor", output: "OutputRows") -> Iterator[Mention]:
    mentions, rows, explanations, _ = output
    listed = extractor.reference.entries
    names = listed.names.take(rows)
    positions = (column.tolist() for column in (mentions.lines, mentions.starts, mentions.ends))
    columns = mentions.documents, *positions, mentions.texts, listed.ids.take(rows), names
    if not extractor.options.by_name:
        yield from map(Mention, *columns, mentions.distances.tolist())
        return
    from rapidfuzz.distance.Levenshtein import distance

    edits = map(distance, normalize_all(mentions.texts, "fold"), normalize_all(names, "fold"))
    for position, mention in enumerate(map(ScoredMention, *columns, edits)):
        mention.score = (FULL_SCORE - int(mentions.distances[position])) / FULL_SCORE
        mention.explanation = None if explanations is None else explanations[position]
        yield mention
