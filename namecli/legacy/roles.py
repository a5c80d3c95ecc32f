"""What a word does in a name. The words here are normalised to lower-case ASCII."""

from enum import IntEnum


class Role(IntEnum):
    WORD = 0
    INITIAL = 1
    PARTICLE = 2
    """Often left out, and says little. In a name of under two other words it counts as a word."""
    TITLE = 3
    SUFFIX = 4
    """Often left out, but two different ones mark two people."""
    NUMBER = 5
    """Pairs only with itself."""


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
"""Any other two consonants are two initials, as in `JC Juncker`."""


def role_of(word: str) -> Role:
    if word in _ROLES:
        return _ROLES[word]
    if word.isalpha():
        return Role.INITIAL if len(word) == 1 else Role.WORD
    # A single digit among letters is more likely a slip of the hand or of the scanner.
    return Role.WORD if len(word) > 3 and sum(map(str.isdigit, word)) == 1 else Role.NUMBER
