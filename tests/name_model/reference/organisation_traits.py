"""The reference implementation of the features of two organisations."""

from collections import Counter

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


def _weight(knowledge, token):
    return knowledge.data["word_weights"][token.word.usage.cell]


def _counts(link):
    """A shared legal form proves nothing."""
    return link.is_join or not all(token.is_minor for token in link.heads)


def _is_first(pairing, link):
    sides = zip(pairing.names, link.heads, strict=True)
    return all(token.is_minor for name, head in sides for token in name.tokens[: head.place])


def _is_cut_off(pairing, link):
    """The last word of a name starts the other's word, as when a field was too narrow."""
    short, long = sorted(link.heads, key=lambda token: len(token.word.latin))
    return (
        not link.is_join
        and any(short is name.tokens[-1] for name in pairing.names)
        and len(short.word.latin) < len(long.word.latin)
        and long.word.text.startswith(short.word.text)
    )


def _shared(knowledge, pairing, links):
    def weight(link):
        return min(max(_weight(knowledge, token) for token in run) for run in link.runs)

    def evidence(link):
        return knowledge.quality(link.odds) * weight(link)

    firsts = [k for k in links if _is_first(pairing, k)]
    doubts = [1 - knowledge.quality(k.odds) for k in links]
    return {
        "words_linked": len(links),
        "words_same": sum(k.is_same for k in links),
        "letters_linked": sum(k.letters for k in links),
        "evidence": sum(map(evidence, links)),
        "rarest": highest(map(evidence, links)),
        "second_rarest": second_highest(map(evidence, links)),
        "same_evidence": sum(weight(k) for k in links if k.is_same),
        "leading_evidence": sum(map(evidence, firsts)),
        "first_word_differs": sum(not k.is_same for k in firsts),
        "doubt": sum(doubts),
        "worst_doubt": highest(doubts),
        "rare_doubt": sum(weight(k) - evidence(k) for k in links),
        "joins": sum(k.is_join and k.reason is not Reason.ACRONYM for k in links),
        "numbers_same": sum(k.heads[0].role is Role.NUMBER for k in links),
        "across_scripts": not all(map(is_one_script, links)),
        "reordered": descents(links) > 0,
        "shuffled": is_shuffled(links),
    }


def _differences(pairing, links):
    whole = [k for k in links if not _is_cut_off(pairing, k)]
    respelled = [k for k in whole if k.is_respelled and is_one_script(k)]
    plain = [heads(k) for k in respelled if not k.is_join]
    return {
        "cut_off": len(links) - len(whole),
        "aliases": count(whole, Reason.ALIAS),
        "shortened": count(whole, Reason.SHORTENED),
        "contracted": count(whole, Reason.CONTRACTED),
        "initials": count(whole, Reason.INITIAL),
        "acronyms": count(whole, Reason.ACRONYM),
        "acronym_letters": sum(k.letters for k in whole if k.reason is Reason.ACRONYM),
        "distance": sum(1 - k.cosine for k in whole if k.is_respelled),
        "edits": sum(k.edits for k in respelled),
        "worst_edit_share": highest(k.edits / max(k.letters, 1) for k in respelled),
        "respelled_short": sum(1 / max(k.letters, 1) for k in respelled),
        "first_letters_differ": sum(a.initial != b.initial for a, b in map(heads, respelled)),
        "both_known": sum(share(min(a.usage.organisation, b.usage.organisation)) for a, b in plain),
    }


class _Rest:
    """What one name has that the other lacks."""

    def __init__(self, knowledge, pairing, links, side, excuses=True):
        name, unpaired = pairing.names[side], pairing.unpaired(side)
        linked = [token.place for link in links for token in link.runs[side]]

        def is_afterthought(token):
            """Such as a class of shares: past all the links, and past a legal form."""
            between = name.tokens[max(linked) + 1 : token.place] if linked else []
            return token.role is not Role.NUMBER and any(t.role is Role.LEGAL for t in between)

        def place_of(token):
            if not linked or token.place < min(linked):
                return "leading"
            return "inner" if token.place < max(linked) else "trailing"

        self.afterthoughts = [
            t for t in unpaired if excuses and not t.is_minor and is_afterthought(t)
        ]
        self.tokens = [t for t in unpaired if not t.is_minor and t not in self.afterthoughts]
        self.places = Counter(map(place_of, self.tokens))
        self.weights = [_weight(knowledge, token) for token in self.tokens]
        counted = [token for token in name.majors if token not in self.afterthoughts]
        total = sum(_weight(knowledge, token) for token in counted)
        self.uncovered = sum(self.weights) / total if total else 1
        self.first = [_weight(knowledge, token) for token in counted[:1] if token in self.tokens]
        self.needed = sum(1 - share(token.word.usage.dispensable) for token in self.tokens)
        self.numbers = sum(token.role is Role.NUMBER for token in self.tokens)
        self.letters = sum(t.word.size == 1 and t.role is not Role.NUMBER for t in self.tokens)
        self.markers = sum(
            any(knowledge.rules.marker_languages >> key.language & 1 for key in token.word.keys)
            for token in self.tokens
        )
        self.has_legal_form = any(token.role is Role.LEGAL for token in unpaired)
        self.fillers = sum(t.is_minor and t.role is not Role.LEGAL for t in unpaired)


def _left_over(a, b):
    def by_side(trait, measure):
        less, more = sorted(map(measure, (a, b)))
        return {f"less_{trait}": less, f"more_{trait}": more}

    return {
        **by_side("uncovered", lambda rest: rest.uncovered),
        **by_side("unpaired", lambda rest: len(rest.tokens)),
        **by_side("weight", lambda rest: sum(rest.weights)),
        **by_side("rarest", lambda rest: highest(rest.weights)),
        **by_side("needed", lambda rest: rest.needed),
        **{place: a.places[place] + b.places[place] for place in ("leading", "inner", "trailing")},
        "first_unpaired": len(a.first + b.first),
        "first_weight": sum(a.first + b.first),
        "after_legal_form": len(a.afterthoughts + b.afterthoughts),
        "opposed": len(a.places & b.places),
        "unlikeness": unlikeness(a.tokens, b.tokens),
        "unpaired_letters": a.letters + b.letters,
        "unpaired_numbers": a.numbers + b.numbers,
        "number_conflict": a.numbers > 0 and b.numbers > 0,
        "unpaired_markers": a.markers + b.markers,
        "marker_conflict": a.markers > 0 and b.markers > 0,
        "unpaired_fillers": a.fillers + b.fillers,
        "legal_form_conflict": a.has_legal_form and b.has_legal_form,
        "unpaired_legal_forms": a.has_legal_form or b.has_legal_form,
    }


def organisation_traits(knowledge, pairing):
    links = list(filter(_counts, pairing.links))
    rests = [_Rest(knowledge, pairing, links, side) for side in (0, 1)]
    if all(rest.afterthoughts for rest in rests):
        rests = [_Rest(knowledge, pairing, links, side, excuses=False) for side in (0, 1)]
    return {
        **_shared(knowledge, pairing, links),
        **_differences(pairing, links),
        **_left_over(*rests),
        "partial": sum(name.is_partial for name in pairing.names),
        "personal": highest(-name.leaning for name in pairing.names),
    }
