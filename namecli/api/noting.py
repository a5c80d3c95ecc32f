"""Gives the API the same notices as the commands, about rows that a search could not use."""

from collections.abc import Iterable, Iterator

from namecli.matching.accounting import note_exact, note_unparsed_evidence
from namecli.matching.matcher import Matcher
from namecli.matching.ranking import Matches
from namecli.runtime.accounting import Account
from namecli.tables.records import Records


def with_notices(
    matcher: Matcher, found: Iterable[tuple[Records, Matches]]
) -> Iterator[tuple[Records, Matches]]:
    """Pass the matches through, and give the notices after the last of them."""
    account = Account()
    for batch, matches in found:
        account.add(matches.counts)
        yield batch, matches
    if account.counts["rows"]:
        note_unparsed_evidence(account.counts)
        note_exact(matcher.reference, matcher.selection, account.counts)
        account.close(matcher.reference.label if matcher.selection.self_join else "queries")
