import random
import re
import string
import subprocess
import sys
from itertools import product

import jellyfish
import pytest

from namecli._native.core import Strings
from namecli.phonetics.keys import KEYS
from namecli.phonetics.keys.encoder import Encoder

SHAPES = {
    "soundex": r"[A-Z]\d{3}",
    "fuzzy-soundex": r"[A-Z]\d{4}",
    "celko": "[A-Z]{1,4}",
    "fusion": r"\w+( \w+){10}",
    "mra": "[A-Z]{1,6}",
    "phonex": r"([A-Z]\d{3})?",
    "phonix": r"[A-Zv]\d{3}",
    "cologne": r"\d*",
    "daitch-mokotoff": r"\d{6}( \d{6})*",
    "nysiis": "[A-Z]*",
    "metaphone": "[A-Z0]*",
    "double-metaphone": "([A-Z0]+( [A-Z0]+)?)?",
}

VECTORS = {
    "soundex": "Ashcroft=A261, Tymczak=T522, Pfister=P236, Shan Han=S550, Łukasz=L220",
    "fuzzy-soundex": "Knight=N3000, Wright=R3000, Czar=S6000, Bach=B7000, Hardt=H6000,"
    " Philip=F4100, MacDonald=M7354, Johnston=J5950, Bybee=B1000",
    "celko": "Fisher=FSR, Fischer=FSR, Johnston=JHNS, Johnson=JHNS, Philip=FLP, Filipe=FLP,"
    " Edwards=ATWR, Grant=GRN, Ernst=ARNS, Graham=GRHN, MacKay=MCY",
    "mra": "Byrne=BYRN, Boern=BRN, Smith=SMTH, Smyth=SMYTH, Catherine=CTHRN, Kathryn=KTHRYN,"
    " VAN DE WET=VNDWT, O’Brien=OBRN, Müller=MLR, Christopher=CHRPHR, Tate=TT",
    "phonex": "Ewell=A400, Heames=A500, Knight=N230, Phillips=F410, Wright=R230, Sanders=S560",
    "phonix": "Knight=N300, Wright=R300, Edwards=v338, Phillips=F418, Quinn=K500",
    "cologne": "Müller-Lüdenscheidt=65752682, Meier=67, Mayr=67, Breschnew=17863",
    "daitch-mokotoff": "Moskowitz=645740, Auerbach=097400 097500, Peters=734000 739400,"
    " Jackson=145460 154600 445460 454600, Kleinman=586660",
    "nysiis": "John=JAN, Çelik=CALAC",
    "metaphone": "Knight=NT, Smith=SM0",
    "double-metaphone": "Smith=SM0 XMT, Schmidt=XMT SMT, Lee=L",
}


def encode(key, *names):
    return Encoder(key).encode(Strings(names)).tolist()


def random_words(count, longest):
    rng = random.Random(1)
    letters = string.ascii_uppercase
    return ["".join(rng.choices(letters, k=rng.randint(1, longest))) for _ in range(count)]


@pytest.mark.parametrize("key", VECTORS)
def test_known_codes(key):
    expected = dict(vector.split("=") for vector in VECTORS[key].split(", "))
    assert dict(zip(expected, encode(key, *expected), strict=True)) == expected


def test_table_4_of_the_fusion_paper_and_the_shifted_code():
    assert encode("fusion", "Kristen", "Krissy", "Christen") == [
        "K6935 K693 K69 K6 KRST KRS KR K623 K62 K6 K935",
        "K6900 K690 K69 K6 KRSY KRS KR K620 K62 K6 K900",
        "K6935 K693 K69 K6 CRST CRS CR C623 C62 C6 K935",
    ]


def test_the_codex_is_jellyfishs():
    words = random_words(3000, 14)
    assert encode("mra", *words) == [jellyfish.match_rating_codex(word) for word in words]


def test_every_fixed_key_has_a_shape():
    assert set(KEYS.names) - {"etk", "pronunciation"} == set(SHAPES)


@pytest.mark.parametrize("key", SHAPES)
def test_any_word_gets_a_well_formed_code(key):
    short = ["".join(w) for n in (1, 2) for w in product(string.ascii_uppercase, repeat=n)]
    long = [(part * 1000)[:1000] for part in ("A", "H", "X", "J", "AJ", "JC", "CHA", "RZCK")]
    words = short + long + random_words(500, 8) + random_words(10, 1000)
    for word, code in zip(words, encode(key, *words), strict=True):
        assert re.fullmatch(SHAPES[key], code), word


@pytest.mark.parametrize("key", SHAPES)
def test_one_rule_for_accents_punctuation_and_words(key):
    plain, *others = encode(key, "LUKASZONEIL", "Łukasz O’Neil", " lukasz-o.neil 3")
    assert plain
    assert others == [plain, plain]
    assert encode(key, "", "42", "--") == ["", "", ""]


def test_a_key_imports_only_its_own_library():
    script = (
        "import sys; from namecli.phonetics.keys import KEYS; KEYS['cologne'];"
        "print(*{'cologne_phonetics', 'doublemetaphone', 'jellyfish'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split() == [b"cologne_phonetics"]
