"""Phonix: Gadd (1990), "PHONIX: the algorithm", without its separate code for the ending."""

import re
from itertools import groupby

# Gadd's rewrites as `pattern>replacement`, applied in this order. A lowercase letter is context
# that must be there and is left alone: v is a vowel, c a consonant, and x any letter.
_RULES = """
    DG>G  CO>KO  CA>KA  CU>KU  CY>SI  CI>SI  CE>SE  ^CLv>KL  CK>K  GC$>K  JC$>K  ^CHRv>KR  ^CRv>KR
    ^WR>R  NC>NK  CT>KT  PH>F  AA>AR  SCH>SH  BTL>TL  GHT>T  AUGH>ARF  vLJv>LD  LOUGH>LOW  ^Q>KW
    ^KN>N  GN$>N  GHN>N  GNE$>N  GNES$>NS  ^GN>N  xGNc>N  ^PS>S  ^PT>T  ^CZ>C  vWZx>Z  xCZx>CH
    LZ>LSH  RZ>RSH  xZv>S  ZZ>TS  cZx>TS  HROUG>REW  OUGH>OF  vQv>KW  vJv>Y  ^YJv>Y  ^GH>G  vGH$>E
    NX>NKS  ^PF>F  DT$>T  TL$>TIL  DL$>DIL  YTH>ITH  ^TJv>CH  ^TSJv>CH  ^TSv>T  TCH>CH  vWSK>VSKIE
    ^MNv>N  ^PNv>N  vSTL>SL  TNT$>ENT  EAUX$>OH  EXCI>ECS  X>ECS  NED$>ND  JR>DR  EE$>EA  ZS>S
    vRc>AH  vHRc>AH  vHR$>AH  RE$>AR  vR$>AH  LLE>LE  cLE$>ILE  cLES$>ILES  xE$>  ES$>S  vSS$>AS
    vMB$>M  MPTS>MPS  MPS>MS  MPT>MT
"""
_CONTEXTS = {"v": "[AEIOU]", "c": "[^AEIOU]", "x": "."}
_DIGITS = str.maketrans("ABCDEFGHIJKLMNOPQRSTUVWXYZ", "01230720022455012683070808")


def _compile(rule: str) -> tuple[str, re.Pattern[str], str]:
    """The letters to look for first, which is far cheaper than the pattern, then the rewrite."""
    pattern, replacement = rule.split(">")
    letters = pattern.strip("^$vcx")
    if before := _CONTEXTS.get(pattern[0]):
        pattern = f"(?<={before}){pattern[1:]}"
    if after := _CONTEXTS.get(pattern[-1]):
        pattern = f"{pattern[:-1]}(?={after})"
    return letters, re.compile(pattern), replacement


_REWRITES = [_compile(rule) for rule in _RULES.split()]


def phonix(word: str) -> str:
    """The first letter after rewriting, or `v` for any vowel, and three digits."""
    if not word:
        return ""
    for letters, pattern, replacement in _REWRITES:
        if letters in word:
            word = pattern.sub(replacement, word)
    initial = "v" if word[0] in "AEIOUY" else word[0]
    digits = "".join(digit for digit, _ in groupby(word[1:].translate(_DIGITS)))
    return (initial + digits.replace("0", ""))[:4].ljust(4, "0")
