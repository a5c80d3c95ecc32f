"""Splits words that have lost their spaces. It follows `glued_words.hpp`."""

from dataclasses import replace

from namecli.name_model.parsing import Role
from namecli.name_model.word_classes import WordClass
from reference.cells import derived
from reference.vocabulary import Script

_LEGAL, _LEFTOVER = "legal", "leftover"
_ROMAN = dict(zip(["ii", "iii", "iv", "v", "vi", "vii", "viii", "ix"], "23456789", strict=True))


def _may_be_glued(token, other):
    shortest = 3 if token.word.script in (Script.HAN, Script.HANGUL) else 5
    is_known = token.word.frequencies.personal or token.word.frequencies.organisation
    particles = tuple(t.word.text for t in other.tokens if t.role is Role.PARTICLE)
    is_free = not is_known or token.word.text.startswith(particles)
    return token.word.size >= shortest and not token.is_exact_only and is_free


def _may_split(glued, other):
    def is_at_an_end(piece, text):
        is_shorter = len(piece.encode()) + 1 < len(text.encode())
        return is_shorter and (text.startswith(piece) or text.endswith(piece))

    return any(
        token.word.size >= 20
        or any(is_at_an_end(t.word.text, token.word.text) for t in other.tokens)
        for token in glued.tokens
        if _may_be_glued(token, other)
    )


class _Cutter:
    def __init__(self, model, other, unused):
        self.model, self.unused = model, list(unused)
        self.expects_legal_form = any(token.role is Role.LEGAL for token in other.tokens)

    def is_legal_form(self, text):
        is_expected = len(text) >= 4 or self.expects_legal_form
        return is_expected and self.model.has(text, WordClass.LEGAL_SPELLING)

    def position(self, token, gap):
        text = token.word.text
        if gap.endswith(text) and not gap.startswith(text):
            return len(gap) - len(text)
        at = gap.find(text)
        return at if at <= 0 or token.word.size >= 4 or self.is_legal_form(gap[:at]) else -1

    def cut(self, gap):
        """Each piece's text, with the token that it is, or what else it is."""
        if not gap:
            return []
        held = [token for token in self.unused if self.position(token, gap) >= 0]
        best = max(held, key=lambda token: len(token.word.text.encode()), default=None)
        if (best is None or best.word.text != gap) and self.is_legal_form(gap):
            return [(gap, _LEGAL)]
        for token in self.unused:
            if token.word.text == _ROMAN.get(gap):
                self.unused.remove(token)
                return [(token.word.text, token)]
        if best is None:
            return [(gap, _LEFTOVER)]
        self.unused.remove(best)
        at, text = self.position(best, gap), best.word.text
        return [*self.cut(gap[:at]), (text, best), *self.cut(gap[at + len(text) :])]


def _explain(pieces):
    leftovers = [text for text, source in pieces if source is _LEFTOVER]
    tokens = [source for _, source in pieces if source not in (_LEGAL, _LEFTOVER)]
    majors = [token for token in tokens if not token.is_minor and token.word.size >= 3]
    if not leftovers:
        return len(pieces) > 1
    return len(leftovers) == 1 and len(leftovers[0]) >= 3 and len(majors) > 1


def split(model, glued, other):
    """`glued` with its words split at those of `other`, or None if none can be."""
    if not _may_split(glued, other):
        return None
    own = {token.word.text for token in glued.tokens}
    unused = [token for token in other.tokens if token.word.text not in own]
    tokens, is_split = [], False
    for token in glued.tokens:
        cutter = _Cutter(model, other, unused)
        if not _may_be_glued(token, other) or not _explain(pieces := cutter.cut(token.word.text)):
            tokens.append(token)
            continue
        unused, is_split = cutter.unused, True
        for text, source in pieces:
            if source is not _LEGAL:
                like = replace(token, role=Role.WORD, flags=0) if source is _LEFTOVER else source
                word = replace(model.word(text), keys=[])
                if source is _LEFTOVER:
                    word.is_syllabic = False
                tokens.append(replace(like, word=word))
    return derived(glued, tokens, other.kind_log_odds) if is_split else None
