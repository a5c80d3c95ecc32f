"""The role of a word in a name, such as initial or title. All words are lower-case ASCII."""

from enum import IntEnum


class Role(IntEnum):
    WORD = 0
    INITIAL = 1
    PARTICLE = 2
    """Often omitted, and says little. It counts as a word if the name has under two others."""
    TITLE = 3
    SUFFIX = 4
    """Often omitted, but two different suffixes indicate two people."""
    NUMBER = 5
    """Matches only the same number."""


_WORDS = {
    Role.PARTICLE: """
        abu ad af al an ap ar as ash at av az ben bin bint binte binti bn da dal das de dei del
        della dello den der des di do dos du el ibn la las le los ould san st ten ter ul van vd
        vom von zu zum zur
    """,
    Role.TITLE: """
        admiral ayatollah brigadier capt captain chancellor col colonel dame doctor dr esq gen
        general hadji haj haji hajji herr hon imam ing lady lieutenant lt madame maulana maulavi
        maulawi mawlana mawlawi minister miss mlle mme mr mrs ms mufti mullah mx phd president
        prof professor qari rev reverend senator sergeant sgt shaikh shaykh sheikh sir smt ustadz
    """,
    Role.SUFFIX: "jr sr ii iii iv filho neto",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}

SPELLED_OUT = {"junior": "jr", "jnr": "jr", "senior": "sr", "snr": "sr", "2nd": "ii", "3rd": "iii"}

KEPT_WHOLE = sorted({word for word in _ROLES if len(word) == 2} | {"bd", "mc", "md", "ng"})
"""Two-letter words that are not split. Other pairs of consonants are initials: `JC Juncker`."""


def role_of(word: str) -> Role:
    if word in _ROLES:
        return _ROLES[word]
    if word.isalpha():
        return Role.INITIAL if len(word) == 1 else Role.WORD
    # A single digit among letters is probably a typing or OCR error.
    return Role.WORD if len(word) > 3 and sum(map(str.isdigit, word)) == 1 else Role.NUMBER
