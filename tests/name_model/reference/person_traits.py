"""The twin of `person_traits.hpp`. `namecli.name_model.features` says what each trait means."""

from collections import Counter
from functools import reduce
from operator import and_

from namecli.name_model.alignment import Reason
from namecli.name_model.parsing import Role
from reference.measures import (
    count,
    heads,
    highest,
    is_one_script,
    second_highest,
    share,
    unlikeness,
)
from reference.pairing import descents, is_shuffled
from reference.words import Script


def _counts(link):
    """Two titles or particles that agree say nothing, and nor does an initial for one."""
    is_telling = any(not token.is_minor and not token.is_initial for token in link.heads)
    return link.is_join or is_telling or all(token.is_initial for token in link.heads)


def _is_by_initial(link):
    return link.reason is Reason.INITIAL or (link.heads[0].is_initial and not link.is_join)


def _solid(link):
    """The two words. Of a join, the one that is written solid stands for both."""
    words = [run[0].word for run in link.runs if len(run) == 1]
    return words[0], words[-1]


def _level(link, usage):
    return share(max(getattr(word.usage, usage) for word in _solid(link)))


def _holds(link, tokens):
    return sum(token in tokens for run in link.runs for token in run)


def _firsts(pairing):
    return [name.majors[0] for name in pairing.names if name.majors]


def _lasts(pairing):
    return [name.majors[-1] for name in pairing.names if name.majors]


def _families(pairing):
    """The first word of a known family name, or else the last word."""
    return [
        next((token for token in name.majors if token.is_family), name.majors[-1])
        for name in pairing.names
        if name.majors
    ]


def _shared(pairing, links, quality):
    def leads(link, usage, rival):
        return max(_level(link, usage) - _level(link, rival), 0)

    evidence = [quality(k.odds) * (1 - _level(k, "personal")) for k in links]
    novelty = [quality(k.odds) * (1 - _level(k, "familiarity")) for k in links]
    doubts = [(1 - quality(k.odds), k) for k in links]
    return {
        "words_linked": len(links),
        "words_same": sum(k.is_same for k in links),
        "letters_linked": sum(k.letters for k in links),
        "evidence": sum(evidence),
        "rarest": highest(evidence),
        "second_rarest": second_highest(evidence),
        "novelty": sum(novelty),
        "most_novel": highest(novelty),
        "second_novel": second_highest(novelty),
        "family_evidence": highest(
            quality(k.odds) * (1 - leads(k, "given", "family")) for k in links
        ),
        "given_evidence": highest(
            quality(k.odds) * (1 - leads(k, "family", "given")) for k in links
        ),
        "doubt": sum(doubt for doubt, _ in doubts),
        "worst_doubt": highest(doubt for doubt, _ in doubts),
        "family_doubt": sum(doubt * _holds(k, _families(pairing)) for doubt, k in doubts),
        "given_doubt": sum(doubt * _holds(k, _firsts(pairing)) for doubt, k in doubts),
        "aliases": count(links, Reason.ALIAS),
        "shortened": count(links, Reason.SHORTENED),
        "joins": sum(k.is_join for k in links),
        "patronymics": sum(any(t.role is Role.PATRONYMIC for t in k.heads) for k in links),
    }


def _spellings(links):
    distances = [1 - k.cosine for k in links if k.is_respelled]
    respelled = [k for k in links if k.is_respelled and is_one_script(k)]
    sizes = [max(word.size for word in _solid(k)) for k in respelled]
    plain = [heads(k) for k in respelled if not k.is_join]
    return {
        "distance": sum(distances),
        "worst_distance": highest(distances),
        "edits": sum(k.edits for k in respelled),
        "consonant_edits": sum(k.consonant_edits for k in respelled),
        "worst_edit_share": highest(k.edits / n for k, n in zip(respelled, sizes, strict=True)),
        "respelled": len(respelled),
        "respelled_short": sum(1 / size for size in sizes),
        "slips": count(respelled, Reason.TYPO),
        "first_letters_differ": sum(a.initial != b.initial for a, b in map(heads, respelled)),
        "last_letters_differ": sum(a.latin[-1:] != b.latin[-1:] for a, b in plain),
        "both_common": sum(share(min(a.usage.personal, b.usage.personal)) for a, b in plain),
    }


def _syllables(pairing, links):
    sounded = [k for k in links if k.reason is Reason.SYLLABLES]
    costs = [(a.script == b.script, k.key_cost) for k in sounded for a, b in [_solid(k)]]
    unlike = [heads(k) for k in links if not k.is_same and k.reason is not Reason.SYLLABLES]
    eastern = share(min(name.eastern for name in pairing.names))
    return {
        "by_syllables": len(sounded),
        "syllable_cost": sum(cost for is_within, cost in costs if not is_within),
        "romanisation_cost": sum(cost for is_within, cost in costs if is_within),
        "languages_differ": reduce(and_, (k.languages for k in sounded), ~0) == 0,
        "other_syllables": eastern * sum(a.is_syllabic and b.is_syllabic for a, b in unlike),
        "marks_differ": sum(0 != a.marks != b.marks != 0 for a, b in map(_solid, links)),
        "eastern": highest(_level(k, "eastern") for k in links),
    }


def _initials(pairing, links):
    same = sum(all(token.is_initial for token in k.heads) for k in links)
    return {
        "initials": len(links) - same,
        "same_initials": same,
        "first_by_initial": sum(_holds(k, _firsts(pairing)) for k in links),
        "family_by_initial": sum(_holds(k, _families(pairing)) for k in links),
    }


def _order(pairing, links):
    knowing = [name.knows_family for name in pairing.names]
    crossing = [k.heads for k in links if k.heads[0].is_family != k.heads[1].is_family]
    given = [b if a.is_family else a for a, b in crossing]
    return {
        "reordered": descents(links) > 0,
        "shuffled": is_shuffled(links),
        "family_crossed": len(crossing) if all(knowing) else 0,
        "family_leads": not all(knowing) and any(token in _firsts(pairing) for token in given),
    }


def _scripts(links):
    scripts = [{word.script for word in heads(k)} for k in links]
    crossed = {script for both in scripts if len(both) == 2 for script in both}
    return {
        "across_scripts": bool(crossed),
        "from_abjad": bool(crossed & {Script.ARABIC, Script.HEBREW}),
        "from_syllabary": bool(crossed & {Script.HAN, Script.HANGUL}),
        "in_own_script": any(len(both) == 1 and Script.LATIN not in both for both in scripts),
    }


def _is_full_word(token):
    return not token.is_minor and token.role not in (Role.INITIAL, Role.PATRONYMIC)


def _left_over(pairing, eastern):
    rests = pairing.unpaired(0), pairing.unpaired(1)
    rest = {*rests[0], *rests[1]}
    roles = Counter(token.role for token in rest)
    rivals = {token.role for token in rests[0]} & {token.role for token in rests[1]}
    ours, theirs = (list(filter(_is_full_word, tokens)) for tokens in rests)
    words = [token.word for token in ours + theirs]
    bynames = sum(
        token.place > 0 and name.tokens[token.place - 1].role is Role.PARTICLE
        for name, tokens in zip(pairing.names, (ours, theirs), strict=True)
        for token in tokens
    )
    firsts, lasts = (
        sum(token in rest and token.role is Role.WORD for token in ends)
        for ends in (_firsts(pairing), _lasts(pairing))
    )
    halves = [
        ({t for t in name.majors if t.is_family}, {t for t in name.majors if not t.is_family})
        for name in pairing.names
    ]
    return {
        "unpaired": len(words) - bynames,
        "unpaired_bynames": bynames,
        "conflicts": min(len(ours), len(theirs)),
        "unlikeness": unlikeness(ours, theirs),
        "unpaired_rarity": sum(1 - share(word.usage.personal) for word in words),
        "unpaired_commonness": sum(share(word.usage.personal) for word in words),
        "unpaired_syllables": eastern * sum(word.is_syllabic for word in words),
        "first_unpaired": firsts,
        "first_conflict": firsts == 2,
        "last_unpaired": lasts,
        "last_conflict": lasts == 2,
        "family_missing": sum(family <= rest for family, _ in halves if family),
        "given_missing": sum(given <= rest for family, given in halves if family and given),
        "unpaired_initials": roles[Role.INITIAL],
        "unpaired_patronymics": roles[Role.PATRONYMIC],
        "unpaired_particles": roles[Role.PARTICLE],
        "unpaired_minors": sum(token.is_minor for token in rest) - roles[Role.PARTICLE],
        "unpaired_numbers": roles[Role.NUMBER],
        "suffix_conflict": Role.SUFFIX in rivals,
        "year_conflict": Role.YEAR in rivals,
    }


def _opposition(pairing, links):
    """Words between the same two links are opposed. Without a common order, any two are."""
    posts = links if len(links) > 1 and descents(links) == 0 else []

    def opposed(is_wanted):
        ours, theirs = (
            Counter(
                sum(link.heads[side].place < token.place for link in posts)
                for token in filter(is_wanted, pairing.unpaired(side))
            )
            for side in (0, 1)
        )
        return (ours & theirs).total()

    majors = opposed(lambda token: not token.is_minor)
    return {
        "opposed": majors,
        "initial_conflicts": majors - opposed(_is_full_word),
        "crossed": all(any(not t.is_minor for t in pairing.unpaired(side)) for side in (0, 1)),
    }


def person_traits(knowledge, pairing):
    links = list(filter(_counts, pairing.links))
    of_words = [link for link in links if not _is_by_initial(link)]
    syllables = _syllables(pairing, of_words)
    return {
        **_shared(pairing, of_words, knowledge.quality),
        **_spellings(of_words),
        **syllables,
        **_initials(pairing, list(filter(_is_by_initial, links))),
        **_order(pairing, links),
        **_scripts(links),
        **_left_over(pairing, syllables["eastern"]),
        **_opposition(pairing, links),
    }
