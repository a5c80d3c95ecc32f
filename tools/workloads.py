"""Seeded lists, queries and texts made from the census names, as files under build/bench."""

import csv
import random
import re
import string
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tools.data import draws, given_names, surnames, with_typos

FOLDER = Path(__file__).parent.parent / "build" / "bench"


def full_names(rng: random.Random) -> Iterator[str]:
    return map("{} {}".format, draws(given_names(), rng), draws(surnames(), rng))


def distinct_names(count: int, seed: int = 1) -> list[str]:
    found: dict[str, None] = {}
    source = full_names(random.Random(seed))
    while len(found) < count:
        found.update(dict.fromkeys(islice(source, count - len(found))))
    return list(found)


def made(filename: str, make: Callable[[Path], object]) -> Path:
    """The file, made on first use."""
    path = FOLDER / filename
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        make(partial)
        partial.rename(path)
    return path


def name_list(filename: str, names: Callable[[], Iterable[str]]) -> Path:
    def write(path: Path) -> None:
        with path.open("w", newline="") as file:
            csv.writer(file, lineterminator="\n").writerows(
                [("id", "name"), *enumerate(names(), 1)]
            )

    return made(filename, write)


def people(count: int = 1_000_000) -> Path:
    """Distinct "given surname" names, drawn by census frequency."""
    return name_list(f"people-{count}.csv", lambda: distinct_names(count))


def queries(count: int = 100_000) -> Path:
    """Half are names of `people` with 0 to 2 typos, and half are fresh draws."""

    def names() -> Iterator[str]:
        rng = random.Random(2)
        listed, fresh = distinct_names(1_000_000), full_names(rng)
        for i in range(count):
            yield next(fresh) if i % 2 else with_typos(rng.choice(listed), rng.randint(0, 2), rng)

    return name_list(f"queries-{count}.csv", names)


def _varied_names(rng: random.Random) -> Iterator[str]:
    """Half of the surnames are spliced from two others, so that new words keep coming, as they do
    in a real list."""
    given, family, every = draws(given_names(), rng), draws(surnames(), rng), list(surnames())

    def spliced() -> str:
        start, end = rng.sample(every, 2)
        return start[: rng.randint(3, 5)] + end[-rng.randint(3, 5) :].lower()

    while True:
        middle = rng.choices(["", f"{next(given)[0]}. ", f"{next(given)} "], [7, 2, 1])[0]
        yield f"{next(given)} {middle}{spliced() if rng.random() < 0.42 else next(family)}"


def varied_people(count: int) -> Path:
    """Names with about half as many distinct words. A shorter list is the start of a longer."""
    return name_list(f"varied-{count}.csv", lambda: islice(_varied_names(random.Random(6)), count))


def varied_queries(count: int) -> Path:
    """Half are from the start of `varied_people`, with 0 to 2 typos, and half are fresh draws."""

    def names() -> Iterator[str]:
        rng = random.Random(7)
        listed, fresh = _varied_names(random.Random(6)), _varied_names(rng)
        for i in range(count):
            yield next(fresh) if i % 2 else with_typos(next(listed), rng.randint(0, 2), rng)

    return name_list(f"varied-queries-{count}.csv", names)


def census_surnames() -> Path:
    return name_list("surnames.csv", surnames)


def _authors() -> list[str]:
    """Names of two to four parts. Unlike `people`, they favour no common surname."""
    rng = random.Random(3)
    given, family = draws(given_names(), rng), list(surnames())
    found: dict[str, None] = {}
    while len(found) < 87_000:
        middle = rng.choice(
            ["", "", "", f"{rng.choice(string.ascii_uppercase)}. ", f"{next(given)} "]
        )
        second = f"-{rng.choice(family)}" if rng.random() < 0.05 else ""
        found[f"{next(given)} {middle}{rng.choice(family)}{second}"] = None
    return list(found)


def authors() -> Path:
    return name_list("authors.csv", _authors)


def citations(count: int = 87_000) -> Path:
    """Lines of a title and one to four authors: listed, listed with typos, or not listed."""

    def write(path: Path) -> None:
        from pydoc_data.topics import topics

        rng = random.Random(4)
        words = re.findall(r"[A-Za-z]{3,}", " ".join(topics.values()))
        listed, others = _authors(), full_names(rng)
        with path.open("w") as file:
            for _ in range(count):
                names = [
                    with_typos(rng.choice(listed), rng.choice([0, 0, 0, 1, 2]), rng)
                    if rng.random() < 0.8
                    else next(others)
                    for _ in range(rng.randint(1, 4))
                ]
                title = " ".join(rng.choices(words, k=rng.randint(5, 14))).title()
                print(f"{title}. {', '.join(names)}", file=file)

    return made(f"citations-{count}.txt", write)


class Person(NamedTuple):
    name: str
    born: str
    postcode: str


def birthday(rng: random.Random) -> date:
    return date(1935, 1, 1) + timedelta(days=rng.randrange(70 * 365))


def _mistyped(digits: str, rng: random.Random) -> str:
    at = rng.randrange(len(digits) - 1)
    changed = rng.choice([digits[at + 1] + digits[at], digits[at] + rng.choice(string.digits)])
    return digits[:at] + changed + digits[at + 2 :]


def _recorded_again(person: Person, unrelated: Person, rng: random.Random) -> Person:
    """With the faults of a second record, each at its rate in percent."""

    def pick(*choices: tuple[int, str]) -> str:
        return rng.choices([text for _, text in choices], [rate for rate, _ in choices])[0]

    (given, family), (other_given, other_family) = person.name.split(), unrelated.name.split()
    given, family = (
        pick((76, word), (12, with_typos(word, 1, rng)), (3, with_typos(word, 2, rng)),
             (6, other), (3, short))
        for word, other, short in ((given, other_given, given[0]), (family, other_family, ""))
    )  # fmt: skip
    born, postcode = person.born, person.postcode
    swapped = born[:4] + born[6:] + born[4:6] if born[6:] <= "12" else born
    return Person(
        pick((93, f"{given} {family}"), (7, f"{family} {given}")).strip(),
        pick((84, born), (4, _mistyped(born, rng)), (2, swapped), (3, unrelated.born),
             (2, born[:4]), (5, "")),
        pick((76, postcode), (9, _mistyped(postcode, rng)), (10, unrelated.postcode), (5, "")),
    )  # fmt: skip


def two_registers(count: int) -> tuple[Path, Path, Path]:
    """A list of people; as many queries, of which two in three are on it; and the right pairs."""

    @cache
    def tables() -> dict[str, list[tuple[object, ...]]]:
        rng = random.Random(5)
        codes = rng.sample(range(10_000, 100_000), min(30_000, count // 2))
        postcodes = draws({str(code): 1 / (50 + rank) for rank, code in enumerate(codes)}, rng)
        people = (
            Person(name, f"{birthday(rng):%Y%m%d}", next(postcodes)) for name in full_names(rng)
        )
        listed = list(islice(people, count))
        asked = [
            _recorded_again(person, next(people), rng) if i % 3 else next(people)
            for i, person in enumerate(listed)
        ]
        header = ("id", *Person._fields)
        return {
            "names": [header, *((f"n{i}", *person) for i, person in enumerate(listed))],
            "queries": [header, *((f"q{i}", *person) for i, person in enumerate(asked))],
            "gold": [
                ("query_id", "match_id"),
                *((f"q{i}", f"n{i}") for i in range(count) if i % 3),
            ],
        }

    def table(part: str) -> Path:
        def write(path: Path) -> None:
            with path.open("w", newline="") as file:
                csv.writer(file, lineterminator="\n").writerows(tables()[part])

        return made(f"register-{count}-{part}.csv", write)

    return table("names"), table("queries"), table("gold")
