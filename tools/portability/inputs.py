"""Seeded names of people and organisations in ten scripts, as tables and as text."""

import csv
import random
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from pathlib import Path

from anyascii import anyascii

from tools import data, workloads

_LISTED = 2000

# The first words of names, what separates the two words, and the last words.
_WORDS = [
    ("José François Łukasz Søren Şükrü Thị", " ", "Núñez Müller Wałęsa Ødegård Öztürk Nguyễn"),
    ("Иван Юрий Сергей Олександр Пётр", " ", "Щербатюк Кузнецов Хабибуллин Жуковський Цветков"),
    ("Γιώργος Δημήτρης Χρήστος Νίκος", " ", "Παπαδόπουλος Οικονόμου Βασιλείου Μπακογιάννης"),
    ("محمد يوسف خالد عبدالرحمن فاطمة", " ", "الحسيني القاسم منصور الخطيب شريف"),
    ("דוד משה יצחק רבקה", " ", "כהן לוי מזרחי פרידמן"),
    ("राजेश प्रिया सुनील लक्ष्मी", " ", "शर्मा चौधरी गुप्ता सिंह"),
    ("สมชาย ประเสริฐ สุดา วิชัย", " ", "ศรีสุข วงศ์สวัสดิ์ ทองดี แสงทอง"),
    ("王 张 陳 刘 欧阳", "", "小明 秀英 建國 伟 志强"),
    ("김 이 박 최 정", "", "민준 서연 지훈 영희 철수"),
    ("たなか すずき ヤマモト わたなべ", " ", "ひろし ゆうこ ケンジ さくら"),
]
_TRADES = ["Shipping", "National Bank", "Manufacturing", "Research Institute", "Oil & Gas"]
_LEGAL_FORMS = ["", "Ltd", "Limited", "GmbH", "S.A.", "Company", "Co", "ООО"]


def _names(rng: random.Random) -> Iterator[str]:
    census = workloads.full_names(rng)
    while True:
        firsts, separator, lasts = rng.choice(_WORDS)
        yield rng.choice(firsts.split()) + separator + rng.choice(lasts.split())
        yield next(census)
        yield f"{next(census).split()[0]} {next(census)}"
        yield f"{next(census).split()[1]} {rng.choice(_TRADES)} {rng.choice(_LEGAL_FORMS)}".strip()


def _respelled(name: str, rng: random.Random) -> str:
    *given, family = anyascii(name).split()
    return rng.choice(
        [
            name,
            data.with_typos(name, 1, rng),
            data.with_typos(anyascii(name), rng.randint(0, 2), rng),
            f"{family.upper()}, {' '.join(given)}",
            " ".join([*(f"{word[0]}." for word in given), family]),
        ]
    )


def _write_table(path: Path, header: str, rows: Iterable[Sequence[str]]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows([header.split(), *rows])


def write(folder: Path) -> None:
    rng = random.Random(1)
    people = (
        workloads.Person(name, str(workloads.birthday(rng)), str(rng.randrange(10_000, 10_300)))
        for name in _names(rng)
    )
    listed = list(islice(people, _LISTED))
    originals = rng.sample(listed, _LISTED // 2)
    queries = [person._replace(name=_respelled(person.name, rng)) for person in originals]
    unlisted = list(islice(people, _LISTED // 10))
    _write_table(folder / "listed.csv", "name born postcode", listed)
    _write_table(folder / "queries.csv", "name born postcode", queries + unlisted)

    pairs = [
        (query.name, other.name)
        for query, original in zip(queries, originals, strict=True)
        for other in (original, rng.choice(listed))
    ]
    _write_table(folder / "pairs.csv", "left right", pairs)

    lines = (
        f"On Monday {query.name} wrote to {other.name}, and {query.name.split()[-1]} was paid.\n"
        for query, other in zip(queries, unlisted, strict=False)
    )
    (folder / "text.txt").write_text("".join(lines), encoding="utf-8")

    surnames = list(data.surnames())[:5000]
    words = [*rng.sample(surnames, 80), *(lasts.split()[0] for _, _, lasts in _WORDS)]
    _write_table(folder / "surnames.csv", "name", zip(surnames))
    _write_table(folder / "words.csv", "name", zip(words))
