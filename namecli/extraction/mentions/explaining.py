"""`--explain`: the scorer's account of the words, and what the text added to it."""

from namecli._native.core import Strings
from namecli.extraction.found import Found, Note
from namecli.matching.scoring import explain_pairs
from namecli.runtime.settings import Settings


def explain(found: Found, names: Strings, settings: Settings) -> Strings:
    alignments = explain_pairs(Strings(note.query for note in found.notes), names, settings)
    return Strings(map(_with_remarks, alignments, found.texts, found.notes))


def _with_remarks(pairing: str, text: str, note: Note) -> str:
    if note.short_for:
        full, line = note.short_for
        return f"{' '.join(text.split())} ~ {' '.join(full.split())} (short form, line {line})"
    clauses = [pairing]
    if _letters(note.query) != _letters(text):
        clauses.append("read in the nominative")
    if note.is_customary:
        clauses.append("scored as given name and family name")
    return "; ".join(clauses)


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text))
