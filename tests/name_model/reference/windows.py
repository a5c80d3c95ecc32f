"""Finds a name among the words of a text. It follows `windows.hpp`."""

from dataclasses import replace

from namecli.name_model.alignment import Reason
from namecli.name_model.parsing import NOISY, PERSON, Role
from namecli.name_model.word_classes import WordClass
from namecli.store import listed_kinds
from reference.alignment import align
from reference.cells import derived


def _pairs(model, text, name, grammar):
    """Each aligned pair, with its run in the text and its run in the name."""
    alignment = align(model, text, name, grammar)
    side = 0 if alignment.names[0] is text else 1
    return [(pair, pair.runs[side], pair.runs[1 - side]) for pair in alignment.pairs]


def _is_held(name, token, pairs):
    reasons = [pair.reason for pair, _, own in pairs if token in own]
    if not reasons or (reasons[0] is Reason.INITIAL and not token.is_initial):
        return False
    return len(name.majors) > 1 or (reasons[0] is Reason.SAME and len(token.word.latin) >= 4)


def _located(model, text, name, grammar):
    """Each aligned position of the text with its word of the name, and the window's ends."""

    def weight(found):
        pair, _, (word, *_) = found
        says_little = word.is_minor or word.is_initial
        return 0 if says_little else model.weight(word) * model.quality(pair.log_odds)

    def holds_both_ends(pairs):
        return all(_is_held(name, token, pairs) for token in (name.majors[0], name.majors[-1]))

    pairs = _pairs(model, text, name, grammar)
    anchor = max(pairs, key=weight, default=None)
    if not holds_both_ends(pairs) or weight(anchor) == 0:
        return None
    centre, reach = anchor[1][0].place, len(name.tokens) + len(anchor[1])
    start = max(0, centre - reach)
    near = derived(text, text.tokens[start : centre + reach + 1], 0)
    pairs = _pairs(model, near, name, grammar)
    if not holds_both_ends(pairs):
        return None
    partners = {start + token.place: own[0] for _, run, own in pairs for token in run}
    places = [
        start + t.place for _, run, own in pairs for t in run if not all(w.is_minor for w in own)
    ]
    first, end = min(places), max(places) + 1
    while first - 1 in partners:
        first -= 1
    while end in partners:
        end += 1
    return (partners, first, end) if end - first < len(text.tokens) else None


def _is_street(model, text, first, end):
    before, after = text.tokens[:first][-1:], text.tokens[end:][:1]
    return any(model.has(t.word.letters, WordClass.STREET_BEFORE) for t in before) or (
        any(token.role is Role.NUMBER for token in before)
        and any(model.has(t.word.letters, WordClass.STREET_AFTER) for t in after)
    )


def _evidence(model, tokens):
    def weight(token):
        is_ordinary = model.has_key(token.word, model.rules.marker_languages) or model.has(
            token.word.letters, WordClass.ORDINARY | WordClass.BOILERPLATE
        )
        return min(model.weight(token), 0.4 if is_ordinary else 1)

    return sum(0.3 + weight(token) for token in tokens if token.role is not Role.FILLER) - 0.3


def _edge(model, name, inner, beyond, is_full_name):
    if beyond is None or inner.role is Role.LEGAL:
        return "firm"
    if beyond.role is Role.LEGAL and name.listed_as == listed_kinds.VESSEL:
        return "open"
    if beyond.role is not Role.WORD or model.has(beyond.word.letters, WordClass.BOILERPLATE):
        return "firm"
    levels = beyond.word.frequencies
    if is_full_name:
        return "open" if levels.personal > levels.organisation else "loose"
    return "open" if levels.organisation or levels.personal else "loose"


def is_about_a_ship(model, text):
    cues = [token for token in text.tokens if model.has(token.word.letters, WordClass.SHIP)]
    names_a_company = any(token.role is Role.LEGAL and token not in cues for token in text.tokens)
    return not names_a_company and any(t.role is Role.LEGAL or t.word.size > 2 for t in cues)


def window(model, text, name, grammar):
    """The window of the text that holds the name, and its cost; or None."""
    found = name.majors and _located(model, text, name, grammar)
    if not found or _is_street(model, text, *found[1:]):
        return None
    (partners, first, end), rules = found, model.rules
    evidence = _evidence(model, [t for t in text.tokens[first:end] if t.place in partners])
    is_full_name = grammar == PERSON and len(name.majors) > 1
    padded = [None, *text.tokens, None]
    edges = [
        _edge(model, name, padded[first + 1], padded[first], is_full_name),
        _edge(model, name, padded[end], padded[end + 1], is_full_name),
    ]

    def in_role(token):
        if (partner := partners.get(token.place)) is None:
            return token
        is_same = token.word.letters == partner.word.letters
        takes_role = is_same and not token.is_initial and not partner.is_initial
        return replace(token, role=partner.role if takes_role else token.role, flags=partner.flags)

    cut = derived(text, map(in_role, text.tokens[first:end]), name.kind_log_odds)
    if name.listed_as == listed_kinds.VESSEL and is_about_a_ship(model, text):
        return cut, rules.plain_text_cost
    if "open" in edges and len(name.majors) == 1:
        return None
    doubt = 0 if is_full_name else max(0, 1 - evidence / rules.enough_evidence)
    cost = doubt * (rules.window_cost + (2 - edges.count("firm")) * rules.edge_cost)
    cost += edges.count("open") * rules.open_edge_cost
    return cut, cost + (0 if text.flags & NOISY else rules.plain_text_cost)
