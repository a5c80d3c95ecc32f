"""Generates the variants of whole names, by combining a method's variants of their words."""

from collections.abc import Sequence

from namecli.name_variants import DEFAULT_METHOD, DEFAULT_TOP, MAX_TOP, METHODS
from namecli.name_variants.base import Ranked
from namecli.name_variants.tokens import AFFIXES, plain_forms, split, written_like
from namecli.name_variants.word_list import WordList
from namecli.runtime.errors import OptionError
from namecli.store.models import Model, note_unused
from namecli.store.reference import Reference

_WORDS_AT_ONCE = 256
_SAME_WORD_SCORE = 0.99
"""The score of the same word with other accents or in another script. No variant scores more."""


class VariantGenerator:
    """Checks the options and applies the chosen method. It is thread-safe."""

    def __init__(
        self,
        method: str = DEFAULT_METHOD,
        top: int = DEFAULT_TOP,
        reference: Reference | None = None,
        models: Sequence[Model] = (),
    ) -> None:
        chosen = METHODS[method]
        if not 1 <= top <= MAX_TOP:
            raise OptionError(f"--top is from 1 to {MAX_TOP:,}, not {top}")
        if reference is None and chosen.reference_use == "required":
            raise OptionError(f"--method {method} needs --reference, a list of names or an index")
        if reference is not None and chosen.reference_use == "none":
            raise OptionError(f"--method {method} uses no --reference: drop it, or try hybrid")
        note_unused(models, {"hybrid": ["pronunciation", "scorer"]}.get(method, [method]))
        self._top = top
        self._listed = WordList({}) if reference is None else WordList.of(reference)
        self._invents = chosen.reference_use != "required"
        self._method = chosen(self._listed, tuple(models))

    def generate(self, names: Sequence[str]) -> list[Ranked]:
        """Each name's variants with their scores, best first."""
        pieces = {name: split(name) for name in names}
        words = list(dict.fromkeys(word for parts in pieces.values() for word in parts[::2]))
        plain = dict(zip(words, plain_forms([*map(self._method.romanized, words)]), strict=True))
        forms = list(dict.fromkeys(filter(None, plain.values())))
        varied: dict[str, Ranked] = {}
        for start in range(0, len(forms), _WORDS_AT_ONCE):
            some = forms[start : start + _WORDS_AT_ONCE]
            varied.update(zip(some, self._method.vary(some, self._top), strict=True))
        options = {
            word: self._written(word, form, varied[form]) for word, form in plain.items() if form
        }
        results = {name: self._combined(parts, options) for name, parts in pieces.items()}
        return [list(results[name]) for name in names]

    def _spellings(self, form: str) -> list[str]:
        return self._listed.spellings.get(form, [form])

    def _written(self, word: str, form: str, ranked: Ranked) -> Ranked:
        """Turns the variants of a word's a-to-z `form` into the texts that are printed.

        They get the reference's accents and the word's letter case. Duplicates and the word itself
        are dropped.
        """
        if form in self._listed:
            ranked = [(form, _SAME_WORD_SCORE), *ranked]
        spelled = [
            (t, min(s, _SAME_WORD_SCORE)) for plain, s in ranked for t in self._spellings(plain)
        ]
        if self._invents:
            spelled.insert(0, (form, _SAME_WORD_SCORE))
        found = {word.lower(): (word, 1.0)}
        for text, score in spelled:
            written = written_like(word, text)
            found.setdefault(written.lower(), (written, score))
        return list(found.values())[1 : self._top + 1]

    def _combined(self, parts: list[str], options: dict[str, Ranked]) -> Ranked:
        """The best combinations of the words' variants, found by beam search.

        A combination scores the product of its words' scores. The best is the name itself, which is
        dropped.
        """
        has_stem = any(word in options and word.lower() not in AFFIXES for word in parts[::2])
        best = [("", 1.0)]
        for part in parts:
            choices = [(part, 1.0)]
            if not (has_stem and part.lower() in AFFIXES):
                choices += options.get(part, ())
            # Both lists are sorted, so at least i * j - 1 combinations beat the i-th start with the
            # j-th choice. Those that cannot reach the top are never built.
            grown = [
                (start + text, score * factor)
                for i, (start, score) in enumerate(best, 1)
                for text, factor in choices[: (self._top + 1) // i]
            ]
            best = sorted(grown, key=lambda pair: -pair[1])[: self._top + 1]
        return best[1:]
