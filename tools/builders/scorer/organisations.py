"""The training pairs of the organisations' network, and the weight of each source."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random
from string import ascii_uppercase

from namecli.name_model.model import NameModel
from tools.builders.scorer.keys import listed
from tools.builders.scorer.mining import Pair, negatives, searched
from tools.data import AliasSet, draws, given_names, surnames

SOURCES = ("org-vendors", "org-sec", "org-ofac", "org-ror")

WEIGHTS = {
    "org-vendors": 3.0,
    "not org-vendors": 1.0,
    "org-sec": 2.0,
    "not org-sec": 1.5,
    "org-ofac": 2.5,
    "not org-ofac": 1.0,
    "org-ror": 0.8,
    "not org-ror": 0.3,
    "people": 1.0,
    "synthetic": 0.4,
}

_SYNTHETIC, _PEOPLE = 250, 6000
_FORMS = ["Ltd", "Inc.", "LLC", "GmbH", "S.A.", "Corp", "Co. Ltd.", "B.V.", "PLC", "S.A. de C.V."]
_TRADES = [
    "Capital",
    "Chemicals",
    "Construction",
    "Consulting",
    "Energy",
    "Engineering",
    "Foods",
    "Holdings",
    "Industries",
    "Insurance",
    "Logistics",
    "Mining",
    "Motors",
    "Pharmaceuticals",
    "Shipping",
    "Technologies",
    "Textiles",
    "Trading",
]
_VESSELS = [
    "Ocean Star",
    "Sea Pearl",
    "Golden Wave",
    "Blue Horizon",
    "Pacific Trader",
    "Silver Gull",
]
_NUMERALS = ["I", "II", "III", "IV", "V", "VI", "IX"]


def _synthetic(rng: Random) -> Iterator[tuple[str, str, bool]]:
    """Synthetic pairs for cases that the sources lack: sister companies, funds, ships, acronyms."""
    brands = list(surnames())[5000:]
    places = [full[0].title() for full, _ in listed("places.txt")]
    given, family = draws(given_names(), rng), draws(surnames(), rng)
    constraints = places[:4]
    abbreviated = [line for line in listed("abbreviations.txt") if line[1]]
    for _ in range(_SYNTHETIC):
        (brand, rival), (trade, other), (form, foreign) = (
            rng.sample(choices, 2) for choices in (brands, _TRADES, _FORMS)
        )
        name, vessel, (one, two) = (
            f"{brand} {trade}",
            rng.choice(_VESSELS),
            rng.sample(range(1, 30), 2),
        )
        (here, there), (full, short) = (
            rng.sample(rng.choice([places, constraints]), 2),
            rng.choice(abbreviated),
        )
        first, second = rng.sample(_NUMERALS, 2)
        letters, at = rng.choices(ascii_uppercase, k=rng.choice([3, 3, 4])), rng.randrange(3)
        acronym = "".join(letters)
        letters[at] = rng.choice(ascii_uppercase.replace(letters[at], ""))
        yield f"{name} {form}", rng.choice([name, f"{name} {foreign}", f"{foreign} {name}"]), True
        yield f"{brand} {form}", rng.choice([brand, f"{brand} {foreign}"]), True
        yield f"{name} {full[0]} {form}", f"{name} {rng.choice(short)}".upper(), True
        yield f"{name} {other} {form}", f"{name} {other[: rng.randint(2, 6)]}".upper(), True
        bare = rng.choice([acronym, brand.upper()])
        yield f"{bare} {here} {form}", bare, True
        yield f"M/V {vessel}", rng.choice([vessel, f"MT {vessel}"]).upper(), True
        yield f"{name} {form}", f"{rival} {trade} {form}", False
        yield f"{acronym} {trade} {form}", f"{''.join(letters)} {trade} {form}", False
        yield f"{vessel} {one}", f"{vessel} {two}", False
        yield f"{name} Fund {first} LP", f"{name} Fund {second} LP", False
        yield f"{here} {trade} {other} {form}", f"{there} {trade} {other} {form}", False
        yield f"{name} {here} {form}", f"{name} {there} {form}", False
        yield f"{name} {form}", f"{trade} {form}", False
        yield f"{name} {form}", f"{brand} {other} {rng.choice([form, foreign])}", False
        person = [next(given), next(family)]
        yield " ".join(person), f"{rng.choice(person)} {form}", False
        for rest in (f"{brand} {form}", f"{trade} {other}", f"{here} {trade}", f"{name} {form}"):
            initials, surname = rng.sample(ascii_uppercase, 2), rng.choice([person[1], rival])
            yield f"{'. '.join(initials)}. {surname}", f"{''.join(initials)} {rest}".upper(), False
        yield " ".join(person), f"{' '.join(person)} {form}", True


def synthetic_pairs(rng: Random) -> list[Pair]:
    return [Pair(*pair) for pair in _synthetic(rng)]


def sources(model: NameModel, data: Path, names: Sequence[str]) -> dict[str, list[Pair]]:
    found = {"synthetic": synthetic_pairs(Random(0))}
    authors = AliasSet.read(data / "dblp").part(fitted=True).names
    with_initials = [name for name in authors if name[1:2] == "."]  # which pass for acronyms
    people = sorted({*Random(0).sample(authors, _PEOPLE), *with_initials})
    found["people"] = []
    for name in names:
        task = AliasSet.read(data / name).part(fitted=True)
        found["people"] += searched(model, negatives(people, task.names), "organisation", 0)
        pairs = list(searched(model, task, "organisation", 1))
        found[name] = [pair for pair in pairs if pair.label]
        found[f"not {name}"] = [pair for pair in pairs if not pair.label]
    return found
