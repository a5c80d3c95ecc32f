"""Chinese family names, whose sound is the character itself: Zhang, Cheung and Teo are all 张."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from math import prod

from tools.builders.syllables import cantonese, han, hokkien, pinyin
from tools.builders.syllables.piece import (
    CLEAR_COST,
    Piece,
    Weights,
    dotted,
    mixed,
    normalised,
    pruned,
    spelling_costs,
)
from tools.builders.syllables.wordlists import sections

LANGUAGE = "family"
REGION_SHARES = {"mainland": 0.7, "taiwan": 0.11, "hong kong": 0.09, "straits": 0.1}
"""Of the Chinese names that are met in Latin letters."""
SOUTHERN_SHARE = 0.8
"""Outside the mainland, the weight of the southern list. The mainland's gives the long tail."""
TAIWAN_SYSTEMS = {"wade": 0.85, "customary": 0.08, "pinyin": 0.04, "tongyong": 0.03}
CUSTOMARY_SHARE = 0.4
SAME_FAMILY = {"肖": "萧", "付": "傅", "闫": "阎", "丘": "邱"}
"""Characters that a reform or a taboo put in the place of a family's own."""
SAME_FAMILY_COST = 1.0
RARE_SPELLING = 0.02
"""A spelling that rules give, and that is rarer than this, is left out."""
LEAST_MISLEADING_SHARE = 1e-4
"""A spelling that is another syllable in pinyin needs this share of all names to be believed."""
MOST_READINGS = 5
MAX_COST = 6.0


@cache
def shares(region: str) -> Weights:
    listed = sections("chinese_families")["shares"]
    if region == "mainland":
        return normalised(listed["mainland"])
    return mixed([(SOUTHERN_SHARE, listed["southern"]), (1 - SOUTHERN_SHARE, listed["mainland"])])


def _by_rule(name: str, spell: Callable[[str], Weights]) -> Weights:
    spellings = {
        "".join(written for written, _ in choice): prod(weight for _, weight in choice)
        for choice in product(*(spell(character).items() for character in name))
    }
    return {written: weight for written, weight in spellings.items() if weight >= RARE_SPELLING}


def in_mandarin(name: str, system: str) -> Weights:
    return _by_rule(
        name, lambda character: pinyin.spellings(pinyin.first_reading(character), system)
    )


@cache
def spellings(name: str, region: str) -> Weights:
    lists = sections("chinese_families")
    if region == "mainland":
        return normalised(in_mandarin(name, "pinyin"))
    if region == "taiwan":
        by_system = [(share, in_mandarin(name, system)) for system, share in TAIWAN_SYSTEMS.items()]
        return mixed([*by_system, (CUSTOMARY_SHARE, lists["customary"].get(name, {}))])
    dialect = cantonese if region == "hong kong" else hokkien
    return normalised(lists[region].get(name) or _by_rule(name, dialect.character_spellings))


def _uses() -> dict[tuple[str, str], float]:
    uses: dict[tuple[str, str], float] = defaultdict(float)
    for region, region_share in REGION_SHARES.items():
        for name, share in shares(region).items():
            for written, weight in spellings(name, region).items():
                uses[written, name] += region_share * share * weight
    return uses


def family_shares() -> Weights:
    """Each spelling's share of Chinese names in Latin letters, and each native form's in Han."""
    found: Weights = defaultdict(float)
    for (written, name), share in _uses().items():
        found[written] += share
        found[han.folded(name)] += share
    return dict(found)


def _latin() -> Iterator[Piece]:
    uses = _uses()
    for (written, name), cost in spelling_costs(uses).items():
        piece = Piece(LANGUAGE, written, dotted(han.folded(name)), cost, whole=True)
        if not pinyin.is_plain(written) or written in spellings(name, "mainland"):
            yield piece
        elif uses[written, name] >= LEAST_MISLEADING_SHARE:
            yield piece._replace(cost=max(cost, CLEAR_COST))


def pieces() -> Iterator[Piece]:
    for name in map(han.folded, shares("mainland")):
        yield Piece(LANGUAGE, name, dotted(name), 0.0, whole=True)
    for name, original in SAME_FAMILY.items():
        yield Piece(LANGUAGE, name, dotted(original), SAME_FAMILY_COST, whole=True)
    yield from pruned(_latin(), MOST_READINGS, MAX_COST)
