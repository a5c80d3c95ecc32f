"""The fused codes of Holmes and McCabe (2002): three keys, each cut to several lengths."""

from namecli.phonetics.keys.celko import celko
from namecli.phonetics.keys.fuzzy_soundex import fuzzy_soundex
from namecli.phonetics.keys.soundex import soundex


def fusion_codes(word: str) -> tuple[str, ...]:
    """The ten codes in the order of Table 4, then the shifted code of section 3.2."""
    fuzzy, letters, russell = fuzzy_soundex(word), celko(word), soundex(word)
    return (
        *(fuzzy, fuzzy[:4], fuzzy[:3], fuzzy[:2]),
        *(letters, letters[:3], letters[:2]),
        *(russell, russell[:3], russell[:2]),
        fuzzy[:1] + fuzzy[2:],
    )


def fusion(word: str) -> str:
    """All eleven codes, repeats included, so that a code's position tells its kind."""
    return " ".join(fusion_codes(word)) if word else ""
