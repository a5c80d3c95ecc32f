"""Fuzzy Soundex: Holmes and McCabe (2002), Tables 2 and 3."""

from itertools import groupby

_PREFIXES = {
    "CS": "SS", "CZ": "SS", "TS": "SS", "TZ": "SS", "GN": "NN",
    "HR": "RR", "WR": "RR", "HW": "WW", "KN": "NN", "NG": "NN",
}  # fmt: skip
_SUFFIXES = {"CH": "KK", "NT": "TT", "RT": "RR", "RDT": "RR"}
# Applied one after another, in the order of Table 2.
_ANYWHERE = {
    "CA": "KA", "CC": "KK", "CK": "KK", "CE": "SE", "CHL": "KL", "CL": "KL", "CHR": "KR",
    "CR": "KR", "CI": "SI", "CO": "KO", "CU": "KU", "CY": "SY", "DG": "GG", "GH": "HH",
    "MAC": "MK", "MC": "MK", "NST": "NSS", "PF": "FF", "PH": "FF", "SCH": "SSS",
    "TIO": "SIO", "TIA": "SIO", "TCH": "CHH",
}  # fmt: skip
# H, W and Y are coded as the vowels are, since the paper has them separate equal digits.
_DIGITS = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "01930170077455017693010709")


def fuzzy_soundex(word: str) -> str:
    """The first letter after rewriting and four digits, padded with zeros."""
    word = _PREFIXES.get(word[:2], word[:2]) + word[2:]
    for old, new in _SUFFIXES.items():
        if word.endswith(old):
            word = word.removesuffix(old) + new
            break
    for old, new in _ANYWHERE.items():
        word = word.replace(old, new)
    digits = "".join(digit for digit, _ in groupby(word.translate(_DIGITS)))
    return (word[:1] + digits[1:].replace("0", ""))[:5].ljust(5, "0") if word else ""
