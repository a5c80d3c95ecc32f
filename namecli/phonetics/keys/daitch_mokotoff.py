"""Daitch-Mokotoff Soundex (1985), which gives a code for each way to pronounce a name."""

import re

_LENGTH = 6

# Each group of spellings has three codes: at the start of a name, before a vowel, and elsewhere. A
# dash means no digit, and a bar separates two alternatives.
_CHART = {
    "AI AJ AY EI EJ EY OI OJ OY UI UJ UY": "0 1 -",
    "AU": "0 7 -",
    "EU": "1 1 -",
    "A E I O U UE": "0 - -",
    "IA IE IO IU Y": "1 - -",
    "J": "1|4 -|4 -|4",
    "H": "5 5 -",
    "B F FB P PF PH V W": "7 7 7",
    "D DT T TH": "3 3 3",
    "G K KH Q": "5 5 5",
    "L": "8 8 8",
    "M N": "6 6 6",
    "MN NM": "66 66 66",
    "R": "9 9 9",
    "RS RZ": "94|4 94|4 94|4",
    "C CH": "5|4 5|4 5|4",
    "CK": "5|45 5|45 5|45",
    "CHS KS X": "5 54 54",
    "CS CSZ CZ CZS DRS DRZ DS DSH DSZ DZ DZH DZS S SCH SH SZ Z ZH ZS ZSCH ZSH": "4 4 4",
    "TC TCH THS TRS TRZ TS TSCH TSH TSZ TTCH TTS TTSCH TTSZ TTZ TZ TZS": "4 4 4",
    "SC SCHTCH SCHTSCH SCHTSH SHCH SHTCH SHTSH STCH STRS STRZ STSCH STSH SZCS SZCZ": "2 4 4",
    "ZDZ ZDZH ZHDZH": "2 4 4",
    "SCHD SCHT SD SHD SHT ST SZD SZT ZD ZHD": "2 43 43",
}
_ALTERNATIVES = {
    spelling: [column.replace("-", "").split("|") for column in columns.split()]
    for spellings, columns in _CHART.items()
    for spelling in spellings.split()
}
_LONGEST_SPELLING = re.compile("|".join(sorted(_ALTERNATIVES, key=len, reverse=True)))
_VOWELS = frozenset("AEIOUY")


def daitch_mokotoff(word: str) -> str:
    """Six digits for each possible pronunciation, in ascending order.

    An ambiguous letter makes the code branch. Branches that agree so far are merged, and a branch
    ends at six digits, so their number does not double with each such letter.
    """
    finished: set[str] = set()
    growing = {("", "")} if word else set()  # a code, and the digits of its last sound
    for found in _LONGEST_SPELLING.finditer(word):
        following = word[found.end() : found.end() + 1]
        column = 0 if found.start() == 0 else 1 if following in _VOWELS else 2
        grown = {
            (code if last.endswith(digits) else code + digits, digits)
            for code, last in growing
            for digits in _ALTERNATIVES[found[0]][column]
        }
        finished.update(code[:_LENGTH] for code, _ in grown if len(code) >= _LENGTH)
        growing = {branch for branch in grown if len(branch[0]) < _LENGTH}
    finished.update(code.ljust(_LENGTH, "0") for code, _ in growing)
    return " ".join(sorted(finished))
