"""Hangul syllables and their letters (The Unicode Standard, section 3.12)."""

from functools import cache

FIRST_SYLLABLE = 0xAC00
INITIALS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")
SYLLABLE_COUNT = len(INITIALS) * len(VOWELS) * len(FINALS)
PALATAL_VOWELS = "ㅑㅒㅕㅖㅛㅠㅣ"
SILENT = "ㅇ"
BYTES_IF_COMMON = 2


def is_hangul(word: str) -> bool:
    return all(0 <= ord(syllable) - FIRST_SYLLABLE < SYLLABLE_COUNT for syllable in word)


def letters(syllable: str) -> tuple[str, str, str]:
    rest, final = divmod(ord(syllable) - FIRST_SYLLABLE, len(FINALS))
    initial, vowel = divmod(rest, len(VOWELS))
    return INITIALS[initial], VOWELS[vowel], FINALS[final]


def composed(initial: str, vowel: str, final: str) -> str:
    open_syllable = INITIALS.index(initial) * len(VOWELS) + VOWELS.index(vowel)
    return chr(FIRST_SYLLABLE + open_syllable * len(FINALS) + FINALS.index(final))


def with_initial(text: str) -> str:
    """Puts a leading consonant into the syllable after it: ㅁ아오 becomes 마오."""
    if text[0] not in INITIALS:
        return text
    _, vowel, final = letters(text[1])
    return composed(text[0], vowel, final) + text[2:]


def at_word_start(syllable: str) -> str:
    """The South's initial-sound rule: 리 is 이, 로 is 노 and 녀 is 여."""
    initial, vowel, final = letters(syllable)
    if initial in "ㄴㄹ":
        initial = SILENT if vowel in PALATAL_VOWELS else "ㄴ"
    return composed(initial, vowel, final)


@cache
def common_syllables() -> list[str]:
    """The 2,350 of the standard KS X 1001, which EUC-KR encodes directly."""
    every = (chr(FIRST_SYLLABLE + index) for index in range(SYLLABLE_COUNT))
    return [syllable for syllable in every if len(syllable.encode("euc_kr")) == BYTES_IF_COMMON]
