"""Philips's Double Metaphone (2000), cut to 32 letters and not to his four.

At each letter, the first of its rules that matches gives a primary and an alternate sound, and the
letters that it matched are passed over. A word ends in a space, so that a rule can ask for its end.
Philips's rules for names of several words are left out, since a key sees letters only.
"""

import re
from collections.abc import Callable
from functools import cache
from typing import TypeAlias

LENGTH = 32

# Some rules depend on the whole word, so `_marked` appends lower-case letters to it as flags.
_SLAVIC, _NOT_SLAVIC = "(?=.*s)", "(?!.*s)"
_STARTS_SCH, _STARTS_MC, _STARTS_DANGER = "(?=.*g)", "(?=.*m)", "(?=.*d)"
_STARTS = {"SCH": "g", "MC": "m", "DANGER": "d", "RANGER": "d", "MANGER": "d"}
_MARKED_STARTS = tuple(_STARTS)

_VOWELS = "AEIOUY"
_VOWEL, _CONSONANT = f"[{_VOWELS}]", f"[^{_VOWELS}]"
_SILENT_FIRST = ("GN", "KN", "PN", "WR", "PS")

Rule: TypeAlias = tuple[str, str] | tuple[str, str, str]
"""A pattern, its primary sound, and its alternate sound if that differs."""

_RULES: dict[str, list[Rule]] = {
    **{vowel: [("^.", "A"), (".", "")] for vowel in _VOWELS},
    "B": [("BB?", "P")],
    "C": [
        (f"(?<={_CONSONANT}A)CH(?![IE])|(?<=[BM]A)CH(?=ER)", "K"),  # Bach, Schumacher
        ("^CA(?=ESAR)", "S"),
        ("CH(?=IA)", "K"),  # Chianti
        ("(?<=.)CH(?=AE)", "K", "X"),  # Michael
        ("^CH(?=ARAC|ARIS|OR(?!E)|YM|EM)", "K"),  # Greek roots
        (f"CH{_STARTS_SCH}|(?<=OR)CH(?=ES|ID)|(?<=AR)CH(?=IT)|CH(?=[TS])", "K"),
        ("(?:^|(?<=[AOUE]))CH(?=[LRNMBHFVW ])", "K"),  # Wachtler, but not Tichner
        ("^CH", "X"),
        (f"CH{_STARTS_MC}", "K"),  # McHugh
        ("CH", "X", "K"),
        ("(?<!WI)CZ", "S", "X"),  # Czerny
        ("CCI(?=A)", "X"),  # Focaccia
        ("(?<=^A)CC(?:[IE]|H(?!U))|(?<=U)CCE(?=[ES])", "KS"),  # accident, succeed
        ("(?<!^M)CC(?:[IE]|H(?!U))", "X"),  # Bellocchio, but not Bacchus
        ("(?<!^M)CC|C[KGQ]", "K"),
        ("CI(?=[OEA])", "S", "X"),
        ("C[IEY]", "S"),
        ("C(?:C(?![EI]))?", "K"),  # McClellan
    ],
    "D": [("DG[IEY]", "J"), ("DG", "TK"), ("D[TD]?", "T")],
    "F": [("FF?", "F")],
    "G": [
        (f"(?<={_CONSONANT})GH", "K"),
        ("^GH(?=I)", "J"),  # Ghislane
        ("(?:(?<=[BHD].)|(?<=[BHD]..)|(?<=[BH]...))GH", ""),  # Hugh, bough, Broughton
        ("(?<=[CGLRT].U)GH", "F"),  # McLaughlin
        ("(?<=I)GH", ""),
        ("GH", "K"),
        (f"(?<=^{_VOWEL})GN{_NOT_SLAVIC}", "KN", "N"),
        (f"GN(?!EY){_NOT_SLAVIC}", "N", "KN"),  # but not Cagney
        ("GN", "KN"),
        (f"GL(?=I){_NOT_SLAVIC}", "KL", "L"),  # Tagliaro
        ("^G(?=Y|E[SPBLYIR]|I[BLNE]).", "K", "J"),
        (f"(?:(?<![EI])GE(?=R)|(?<![EIRO])GY)(?!{_STARTS_DANGER})", "K", "J"),
        (f"(?:G[EIY]|(?<=[AO])GG(?=I)){_STARTS_SCH}|GE(?=T)", "K"),
        ("GI(?=ER )", "J"),  # a French ending
        ("G[EIY]|(?<=[AO])GG(?=I)", "J", "K"),  # Biaggi
        ("GG?", "K"),
    ],
    "H": [(f"(?<!{_CONSONANT})H{_VOWEL}", "H"), ("H", "")],
    "J": [
        ("^J(?=OSE )", "H"),
        ("J(?=OSE)", "J", "H"),
        ("^JJ?", "J", "A"),  # Jankelowicz, Yankelovich
        (f"(?<={_VOWEL})J(?=[AO]){_NOT_SLAVIC}", "J", "H"),  # Bajador
        ("J(?= )", "J", ""),
        ("(?<![SKL])J(?![LTKSNMBZ])J?", "J"),
        ("JJ?", ""),
    ],
    "K": [("KK?", "K")],
    "L": [
        ("(?<=I)LL(?=[OA] )|(?<=A)LL(?=E |E.*[AO]S? )", "L", ""),  # Cabrillo, Gallegos
        ("LL?", "L"),
    ],
    "M": [("(?<=U)MB(?= |ER)|MM?", "M")],  # Plumb
    "N": [("NN?", "N")],
    "P": [("PH", "F"), ("P[PB]?", "P")],
    "Q": [("QQ?", "K")],
    "R": [(f"(?<=IE)(?<!M[EA]IE)R(?= ){_NOT_SLAVIC}", "", "R"), ("RR?", "R")],  # Rogier
    "S": [
        ("(?<=[IY])S(?=L)", ""),  # Carlisle
        ("^S(?=UGAR)", "X", "S"),
        ("SH(?=EIM|OEK|OL[MZ])", "S"),
        ("SH", "X"),
        (f"SI[OA]{_SLAVIC}", "S"),
        ("SI[OA]|SZ|^S(?=[MNLW])", "S", "X"),  # Smith, Schmidt
        ("SCH(?=E[RN])", "X", "SK"),  # Schenker
        ("SCH(?=OO|UY|E[DM])", "SK"),
        (f"^SCH(?!{_VOWEL}|W)", "X", "S"),
        ("SCH", "X"),
        ("SC[IEY]", "S"),
        ("SC.", "SK"),
        ("(?<=[AO]I)S(?= )", "", "S"),  # Artois
        ("SS?", "S"),
    ],
    "T": [
        ("TIO(?=N)|TIA|TCH", "X"),
        (f"(?:TH|TT(?=H))(?:(?=[OA]M)|{_STARTS_SCH})", "T"),  # Thomas
        ("TH|TT(?=H)", "0", "T"),
        ("T[TD]?", "T"),
    ],
    "V": [("VV?", "F")],
    "W": [
        ("WR", "R"),
        ("^WI(?:CZ|TZ)", "ATS", "FFX"),
        (f"^W(?={_VOWEL})", "A", "F"),  # Wasserman, Vasserman
        ("^W(?=H)", "A"),
        (f"(?<={_VOWEL})W(?= )|(?<=[EO])W(?=SK[IY])|W{_STARTS_SCH}", "", "F"),  # Arnow
        ("WI(?:CZ|TZ)", "TS", "FX"),  # Filipowicz
        ("W", ""),
    ],
    "X": [("^X", "S"), ("(?<=[AO]U)X(?= )", ""), ("X[CX]?", "KS")],  # Xavier, Breaux
    "Z": [("ZH", "J"), (f"ZZ(?=[OIA])|(?<=[^T])ZZ?{_SLAVIC}", "S", "TS"), ("ZZ?", "S")],
}

_Match: TypeAlias = Callable[[str, int], re.Match[str] | None]


@cache
def _compiled(letter: str) -> tuple[_Match, dict[int | None, tuple[str, str]]]:
    """The letter's rules as one pattern with a group for each, and the sounds of each group."""
    rules = _RULES[letter]
    groups = "|".join(f"({rule[0]})" for rule in rules)
    sounds: dict[int | None, tuple[str, str]] = {
        number: (rule[1], rule[-1]) for number, rule in enumerate(rules, 1)
    }
    # Vowels after the first letter are silent, so the pattern consumes them, which saves steps.
    return re.compile(f"(?:{groups}){_VOWEL}*").match, sounds


def _marked(word: str) -> str:
    marks = "s" if "W" in word or "K" in word or "CZ" in word else ""
    if word.startswith(_MARKED_STARTS):
        marks += next(mark for start, mark in _STARTS.items() if word.startswith(start))
    return f"{word} {marks}"


def double_metaphone(word: str) -> str:
    """The primary code, then the alternate if it differs."""
    text, length = _marked(word), len(word)
    primary = alternate = ""
    at = int(word.startswith(_SILENT_FIRST))
    while at < length:
        match, sounds = _compiled(text[at])
        found = match(text, at)
        assert found  # each letter's last rule matches in any context
        first, second = sounds[found.lastindex]
        primary += first
        alternate += second
        at = found.end()
    primary, alternate = primary[:LENGTH], alternate[:LENGTH]
    return primary if primary == alternate else f"{primary} {alternate}".strip()
