"""`extract` on text as PDFs, e-mail, JSON, HTML and subtitles give it: found, or a notice."""

import json
import re
from email.header import Header
from email.message import EmailMessage
from functools import cache
from urllib.parse import quote

import pytest

import namecli
from namecli.runtime import notices

NAMES = {
    "M": "MÜLLER, Jürgen",
    "G": "GRIFFIN, Clifford",
    "D": "DRAZHENKO, Viktor",
    "J": "GARCÍA, José",
    "F": "DVOŘÁK, François",
    "W": "WOLFF, Jeffrey",
    "H": "HOFFMANN, Sofia",
    "N": "WALKER, Nigel",
    "E": "SMITHERS, Ed",
    "O": "O'HALLORAN, Jean-Pierre",
    "S": "Иван Щербатюк",
    "Z": "王建国",
    "L": "LEE, Ann",
}
MARK = re.compile("⟦(.*?)⟧(.)", re.DOTALL)
CUE = "\n\n2\n00:00:03,000 --> 00:00:05,000\n"
CASES = [
    # Spacing accents
    "We met ⟦J¨urgen M¨uller⟧M and ⟦Ju¨rgen Mu¨ller⟧M.",
    "We met ⟦J¨ urgen M¨ uller⟧M, ⟦J ¨urgen M ¨uller⟧M and ⟦Ju¨ rgen Mu ¨ ller⟧M there.",
    "We met ⟦J \u0308urgen M \u0308uller⟧M there.",
    "Then ⟦Jos´e Garc´ıa⟧J, ⟦Jose´ Garcı´a⟧J and ⟦Fran¸cois Dvoˇr´ak⟧F left.",
    "Then ⟦Jose´ Garcia˜⟧J said no.",
    # Ligatures and other spaces in words
    "We met ⟦Cli ff ord Gri ffi n⟧G in the o ffi ce.",
    "We met ⟦Cliff ord Griffi n⟧G, ⟦Cli fford Gri ﬃ n⟧G and ⟦Cliﬀord Griﬃn⟧G.",
    "Then ⟦Je ff rey Wol ff⟧W said that ⟦So fi a Ho ff man⟧H fi led it.",
    "Then ⟦Jeff rey Wolff⟧W met us, and ⟦V iktor Dra zhenko⟧D left.",
    "we met ⟦cli ff ord gri ffi n⟧G there",
    # Letter-spacing
    "⟦V i k t o r  D r a z h e n k o⟧D",
    "Signed by ⟦V i k t o r D r a z h e n k o⟧D today",
    "Signed by ⟦V I K T O R   D R A Z H E N K O⟧D today",
    "P O L I C E S A Y ⟦V I K T O R D R A Z H E N K O⟧D L E F T",
    "To ⟦D R A Z H E N K O ,  V i k t o r⟧D and ⟦J e a n - P i e r r e  O ' H a l l o r a n⟧O.",
    "To ⟦Viktor D r a z h e n k o⟧D, ⟦A n n  L e e⟧L and ⟦И в а н  Щ е р б а т ю к⟧S.",
    "To ⟦J ¨ u r g e n  M ü l l e r⟧M.",
    # Hyphenation
    "We met ⟦Viktor Dra-\nzhenko⟧D, ⟦Vik- tor Drazhenko⟧D and ⟦VIKTOR DRA-\r\n  ZHENKO⟧D.",
    "We met ⟦Viktor Dra\xad\nzhenko⟧D, ⟦Ni¬\ngel Wal\ufffeker⟧N, ⟦Jean-\nPierre O'Hal-\nloran⟧O.",
    "We met ⟦J¨ur-\ngen M¨ul-\nler⟧M and ⟦Cli ff ord Grif-\nfin⟧G.",
    "昨天⟦王建\r\n国⟧Z说了\n⟦王建国⟧Z",
    # E-mail
    "Dear ⟦J=C3=BCrgen M=C3=BCller⟧M, or ⟦J=FCrgen M=FCller⟧M,",
    "Dear ⟦J=C3=\r\n=BCrgen M=C3=BCl=\r\nler⟧M and ⟦Viktor=20\nDra=\nzhenko⟧D=2C hello",
    '<p class=3D"x">⟦J&uu=\nml;rgen <span style=3D"co=\nlor:red">M&uuml;ller⟧M</span></p>',
    "From: =?UTF-8?Q?⟦J=C3=BCrgen_M=C3=BCller⟧M?= <a@example.org>",
    "To: =?iso-8859-2?q?⟦Fran=E7ois_Dvo?=\r\n =?iso-8859-2?q?=F8=E1k⟧F?=, x",
    "To: =?utf-8?q?⟦J=C3?= =?utf-8?q?=BCrgen?= =?iso-8859-1?q?_M=FCller⟧M?=",
    "From: =?utf-8?B?⟦SsO8cmdlbiBNw7xsbGVy⟧M?= <a@example.org>",
    # JSON, URLs and string literals
    r'{"a": "⟦J\u00fcrgen M\u00FCller⟧M said\n⟦Viktor\nDrazhenko⟧D\u2019s \"⟦Ann Lee⟧L\""}',
    r'"{\"a\": \"\\ud83d\\ude00 ⟦J\\u00fcrgen M\\u00fcller⟧M \ud83d\"}"',
    r"x = ⟦J\xc3\xbcrgen M\xc3\xbcller⟧M and {\rtf1 ⟦J\'fcrgen M\'fcller⟧M}",
    "See example.org/?q=⟦J%C3%BCrgen%20M%c3%bcller⟧M&x=1",
    "We met ⟦JÃ¼rgen MÃ¼ller⟧M and ⟦JosÃ© GarcÃ\xada⟧J.",
    # HTML
    "<p>⟦J&amp;uuml;rgen<br>M&#xFC;ller⟧M, <b>⟦V</b>iktor <i>Dra</i><i>zhenko⟧D</i></p>",
    '<a href="/x">⟦Viktor</a> <a href="/y">Drazhenko⟧D</a>',
    # Subtitles
    f"1\n00:00:01,000 --> 00:00:03,000\nWe met ⟦Viktor{CUE}Drazhenko⟧D there.",
    f"We met <i>⟦Viktor...</i>{CUE}<i>...Drazhenko⟧D</i> there.".replace("\n", "\r\n"),
    "WEBVTT\n\n00:01.000 --> 00:03.000\n<v ⟦Ann Lee⟧L>We met ⟦Viktor\n\nlast cue\n"
    "00:03.000 --> 00:05.000 align:start\n<c.red>Drazhenko⟧D</c>",
    "We met<00:00:01.500><c> ⟦Viktor</c><00:00:02.000><c> Drazhenko⟧D</c>",
    f"昨天⟦王{CUE}建国⟧Z说了",
    # Text that only looks encoded
    "NAME=⟦ED SMITHERS⟧E",
    r"Logged in as OFFICE\⟦nigel.walker⟧N today",
    "The ⟦Viktor Drazhenko⟧D-\nled firm and ⟦Viktor Drazhenko⟧D´s aide",
    "role of ⟦Viktor Drazhenko⟧D=\nchairman",
    'If x <a ⟦Viktor Drazhenko⟧D> y, see <span data-who="⟦Ann Lee⟧L">this</span>',
    "From: =?nonesuch?Q?⟦Viktor_Drazhenko⟧D?=",
    f"I saw ⟦Ann Lee⟧L{CUE}⟦Viktor Drazhenko⟧D left. So did Viktor.{CUE}Drazhenko stayed.",
    "We gave Cliff a ford, and V a rod. Grades A B C D E were given to Viktor.",
]


@cache
def index():
    return namecli.index(NAMES.items())


def found(*texts, **options):
    return list(namecli.extract(index(), texts, **{"scorer": "name", **options}))


@pytest.fixture
def said(monkeypatch):
    messages = []
    monkeypatch.setattr(notices, "_handler", messages.append)
    return messages


def marked(text, mentions):
    for each in reversed(mentions):
        text = f"{text[: each.start]}⟦{each.text}⟧{each.match_id}{text[each.end :]}"
    return text


@pytest.mark.parametrize("case", CASES, ids=lambda case: ascii(case[:40]))
def test_names_are_found_at_their_offsets(case):
    text = MARK.sub(r"\1", case)
    assert marked(text, found(text)) == case


def mail(body, **options):
    message = EmailMessage()
    message.set_content(body, **options)
    return message.as_string()


@pytest.mark.parametrize(
    "encode",
    [
        json.dumps,
        quote,
        lambda text: mail(text, cte="quoted-printable"),
        lambda text: text.encode("ascii", "xmlcharrefreplace").decode(),
        lambda text: Header(text, "utf-8").encode(),
        lambda text: Header(text, "gb18030").encode(),
    ],
)
def test_what_real_encoders_write_is_found_wherever_lines_break(encode, said):
    names = "Jürgen Müller, Иван Щербатюк and 王建国 met Viktor Drazhenko."
    texts = [encode(f"{'x' * shift} {names}") for shift in range(40, 80)]
    mentions = found(*texts)
    assert [(each.match_id, each.score > 0.9) for each in mentions] == [
        (key, True) for _ in texts for key in "MSZD"
    ]
    assert said == []


def test_windows_and_neighbouring_documents_change_nothing(monkeypatch):
    texts = [MARK.sub(r"\1", case) for case in CASES]
    mentions = found(*texts)
    for number, text in enumerate(texts, 1):
        own = [each for each in mentions if each.document == str(number)]
        assert marked(text, own) == CASES[number - 1]
    assert found("We met Vik-", "tor Drazhenko, Vik=", "tor Drazhenko", min_score=0.99) == []
    filler = "\n\n" + "Nothing more was said. " * 20 + "\n\n"
    monkeypatch.setattr("namecli.extraction.passages.BATCH_SIZE", 700)
    text = filler.join(texts)
    assert marked(text, found(text, jobs=2)) == filler.join(CASES)


def test_short_forms_and_explanations():
    text = "J=C3=BCrgen M=C3=BCller left. Later M¨ul-\nler and Ann Lee came."
    full, short, plain = found(text, short_forms=True, explain=True)
    assert full.explanation.endswith("; decoded from the text")
    assert "nominative" not in full.explanation
    assert (short.text, short.match_id) == ("M¨ul-\nler", "M")
    assert "decoded" not in plain.explanation


@pytest.mark.parametrize(
    ("text", "scorer", "notice"),
    [
        (mail("Ann Lee", cte="base64"), "name", "line 2: a part in base64 was not searched"),
        (mail("Ann Lee", cte="base64"), "levenshtein", "line 2: a part in base64"),
        (mail("Dvořák", cte="quoted-printable", charset="iso-8859-2"), "name", "character set"),
        (mail("王建国", charset="iso-2022-jp"), "name", "character set"),
        ("x\n=C3=BC " + quote("Иван", encoding="cp1251"), "name", "line 2: some text is escaped"),
        ("=?nonesuch?Q?J=FCrgen?=", "name", "character set"),
        ("=?utf-8?Q?J=FCrgen?= =?zlib?B?eJwDAAAAAAE=?= =?utf-8?B?S?=", "name", "character set"),
        ("Gri(cid:14)n", "name", "glyph numbers"),
        (mail("Jürgen", cte="quoted-printable"), "levenshtein", "does not decode e-mail"),
        ("=?UTF-8?B?SsO8cmdlbg==?=", "levenshtein", "does not decode e-mail"),
        *(
            (text, "levenshtein", "or escapes such as")
            for text in [
                "J=C3=BCrgen",
                r"J\u00fcrgen",
                "Ann%20Lee",
                "J&uuml;rgen",
                "JÃ¼rgen",
                "Dra=\nzhenko",
            ]
        ),
        (f"Viktor{CUE}Drazhenko", "levenshtein", "line 4: the search by edits does not join"),
        *(
            (text, "levenshtein", "as PDFs give them")
            for text in [
                "J¨urgen",
                "Jos´e",
                "Cli ff ord",
                "V i k t o r",
                "И в а н о в",
                "Dra-\nzhenko",
            ]
        ),
    ],
)
def test_what_is_not_decoded_gets_a_notice(text, scorer, notice, said):
    found(text, scorer=scorer)
    [message] = said
    assert message.startswith("document 1, line ")
    assert notice in message


@pytest.mark.parametrize("scorer", ["name", "levenshtein"])
def test_plain_text_gets_no_notice(scorer, said):
    found("O´Brien´s n=20, 5%20 a &amp; b, C:\\new, pp. 3 ff. well-\nknown A B C", scorer=scorer)
    assert said == []


def test_mail_and_subtitles_cut_into_lines_get_one_notice(said):
    found(*f"{CUE}Viktor{CUE}a{CUE}b{CUE}c{mail('ü', cte='quoted-printable')}".splitlines())
    [message] = said
    assert message.startswith("document 4, line 1; document 8, line 1; document 12, line 1; and 2")
    assert "a line at a time" in message


@pytest.mark.parametrize(
    "piece",
    ["a ", "A ", "=C3", "\\", "¨", "ff ", "Aa ", "a-\n", "=?a?q?", "=?utf-8?q??=", "\n\n-->"],
)
def test_a_long_run_of_anything_does_no_harm(piece):
    [mention] = found(f"Ann{piece * 3000}x\n\nViktor Dra-\nzhenko")
    assert mention.match_id == "D"
