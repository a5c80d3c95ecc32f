"""Runs a whole match: streamed where the mode allows it, and gathered where it does not."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Protocol, TypeVar

from namecli.matching.matcher import Matcher
from namecli.matching.output import MatchWriter
from namecli.matching.ranking import Matches
from namecli.matching.trec import TrecWriter, trec_run
from namecli.runtime.errors import OptionError
from namecli.runtime.parallel import Runner
from namecli.store.reference import Reference
from namecli.tables.pieces import Piece
from namecli.tables.records import ColumnChoice, Picker, Records


def own_picker(reference: Reference, choice: ColumnChoice) -> Picker:
    """Picks the queries of a self-join out of the reference's rows."""
    listed, own = reference.picker, reference.picker.adding(choice)
    if (own.exact, own.evidence) != (listed.exact, listed.evidence):
        raise OptionError("--self compares a column with itself, so it takes no A=B")
    return own


T = TypeVar("T", covariant=True)


class _Writer(Protocol[T]):
    def piece(self, batch: Records, matches: Matches) -> T: ...
    def pieces(self, batch: Records) -> Iterator[T]: ...


def assigned(
    matcher: Matcher, batches: Iterable[Records], runner: Runner
) -> Iterator[tuple[Records, Matches]]:
    """`--one-to-one`: the chosen matches, with all queries as their one batch."""
    from namecli.matching.one_to_one import one_to_one

    if held := list(batches):
        queries = Records.concatenate(held)
        pieces = runner(matcher.match, held)
        for matches in one_to_one(pieces, matcher.scope.parties, matcher.selection.unmatched):
            yield queries, matches


def paired(
    matcher: Matcher, batches: Iterable[Records], runner: Runner
) -> Iterator[tuple[Records, Matches]]:
    """All matches in output order, each piece with the batch that it points into."""

    def with_batch(batch: Records) -> Iterator[tuple[Records, Matches]]:
        return ((batch, matches) for matches in matcher.match(batch))

    if matcher.selection.one_to_one:
        return assigned(matcher, batches, runner)
    return runner(with_batch, batches)


def match_table(
    matcher: Matcher,
    batches: Iterable[Records],
    runner: Runner,
    *,
    kept: Sequence[str],
    explain: bool,
    format: str,
    escape_formulas: bool,
) -> tuple[bytes, Iterable[Piece]]:
    """The output's header, and its rows. `kept` names the queries' kept columns."""
    if matcher.selection.clusters:
        from namecli.matching.clusters import ClusterWriter

        if explain:
            raise OptionError("--clusters lists rows and not pairs, so it takes no --explain")
        clusters = ClusterWriter(matcher, format, escape_formulas)
        return clusters.header(), clusters.pieces(runner(matcher.match, batches))

    if format == "trec":
        if kept or explain or matcher.reference.picker.keep:
            raise OptionError("a TREC run has no room for further columns")
        return b"", trec_run(_pieces(TrecWriter(matcher), matcher, batches, runner))
    writer = MatchWriter(matcher, kept, explain, format, escape_formulas)
    return writer.header(), _pieces(writer, matcher, batches, runner)


def _pieces(
    writer: _Writer[T], matcher: Matcher, batches: Iterable[Records], runner: Runner
) -> Iterator[T]:
    if matcher.selection.one_to_one:
        return (writer.piece(*both) for both in assigned(matcher, batches, runner))
    return runner(writer.pieces, batches)
