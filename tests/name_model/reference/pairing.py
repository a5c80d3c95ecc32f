"""Pairs the words of two names: the twin of `pairing.hpp`.

There are two rounds, first for what is written the same and then for what is alike. In each, every
possible link is offered, and the best are taken for as long as their words are free.
"""

from itertools import pairwise, product
from typing import NamedTuple

from namecli.name_model.alignment import Reason
from namecli.name_model.parsing import ORGANISATION, Role
from reference.links import Link, Linker


class Pairing(NamedTuple):
    names: tuple
    links: list[Link]
    """In the order of the first name."""

    def unpaired(self, side):
        paired = {token for link in self.links for token in link.runs[side]}
        return [token for token in self.names[side].tokens if token not in paired]


def descents(links):
    """How often the second name's order falls back along the first's."""
    return sum(b.heads[1].place < a.heads[1].place for a, b in pairwise(links))


def is_shuffled(links):
    """`Last First` turns the order like a ring. Anything else that changes it is a shuffle."""
    return descents(links + links[:1]) > 1


def _runs(tokens, longest):
    """Those of several words that stand side by side."""
    for size, first in product(range(2, longest + 1), range(len(tokens))):
        run = tokens[first : first + size]
        if len(run) == size and run[-1].place - run[0].place == size - 1:
            yield run


def _spelling_out(letters, tokens):
    """The run at the start of `tokens` with these initials. Minor words inside it may be silent."""
    for count, token in enumerate(tokens):
        if token.place != tokens[0].place + count:
            break
        if token.word.initial == letters[0]:
            letters = letters[1:]
        elif count == 0 or not token.is_minor:
            break
        if not letters:
            return tokens[: count + 1]
    return None


def _placed(link, run, token, side):
    return link._replace(runs=(run, [token]) if side == 0 else ([token], run))


def _same(free, rules):
    for side in (0, 1):
        singles = [[token] for token in free[0]] if side == 0 else []
        for run in [*singles, *_runs(free[side], rules.longest_join)]:
            letters = "".join(token.word.letters for token in run)
            for token in free[1 - side]:
                if token.word.letters == letters:
                    yield _placed(Link(Reason.SAME, rules.certain_odds), run, token, side)


def _alike(free, linker):
    for one, other in product(*free):
        if link := linker.of_words(one, other):
            yield _placed(link, [one], other, 0)
    for side in (0, 1):
        for run, token in product(_runs(free[side], linker.rules.longest_join), free[1 - side]):
            if link := linker.of_join(run, token):
                yield _placed(link, run, token, side)


def _acronyms(free, rules):
    for side in (0, 1):
        for first, token in product(range(len(free[side])), free[1 - side]):
            may_be_one = token.role is Role.WORD and len(token.word.latin) > 1
            if may_be_one and (run := _spelling_out(token.word.latin, free[side][first:])):
                yield _placed(Link(Reason.ACRONYM, rules.acronym_odds), run, token, side)


def _take_best(pairing, offers, rules):
    def rank(link):
        """Between equals, major words go first, and then those in like places."""
        a, b = link.heads
        sizes = [len(run) for run in link.runs]
        merit = link.odds + rules.join_bonus * (max(sizes) - 1)
        is_minor = a.is_minor or b.is_minor
        return -merit, is_minor, abs(a.place - b.place), a.place, b.place, sizes, link.reason

    taken = set()
    for link in sorted(offers, key=rank):
        tokens = {*link.runs[0], *link.runs[1]}
        if not tokens & taken:
            taken |= tokens
            pairing.links.append(link)


def pair(knowledge, left, right, grammar):
    """The names are first put in an order of their own, so that ties fall alike either way."""

    def spelling(name):
        return [(t.word.hash, t.role | t.flags, t.word.marks) for t in name.tokens]

    pairing, rules = Pairing(tuple(sorted([left, right], key=spelling)), []), knowledge.rules
    _take_best(pairing, _same([name.tokens for name in pairing.names], rules), rules)
    free = pairing.unpaired(0), pairing.unpaired(1)
    offers = list(_alike(free, Linker(knowledge, pairing.names, grammar)))
    if grammar == ORGANISATION:
        offers += _acronyms(free, rules)
    _take_best(pairing, offers, rules)
    pairing.links.sort(key=lambda link: link.heads[0].place)
    return pairing
