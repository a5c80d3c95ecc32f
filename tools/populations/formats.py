"""The different ways to write one address, town, date or phone number."""

import random
from datetime import date

from tools.populations.errors import misspelt, wrong_digits
from tools.populations.places import Address
from tools.populations.sampling import Weighted, alternatives

# The first abbreviation is the postal service's.
_SHORT = alternatives("""Street/St/St./Str, Road/Rd/Rd., Drive/Dr/Dr., Avenue/Ave/Ave./Av,
    Lane/Ln/Ln., Court/Ct/Ct., Circle/Cir, Way/Way/Wy, Place/Pl/Pl., Boulevard/Blvd/Blvd.,
    Trail/Trl/Tr, North/N/N., South/S/S., East/E/E., West/W/W., Apartment/Apt/Apt./#/Unit,
    Suite/Ste/Ste./#, Saint/St/St., Mount/Mt/Mt., Fort/Ft/Ft., Heights/Hts, Springs/Spgs""")
_SPELT = alternatives("""1st/First, 2nd/Second, 3rd/Third, 4th/Fourth, 5th/Fifth, 6th/Sixth,
    12th/12, Martin Luther King Jr/MLK/M L King, Saint James/St James, Mount Vernon/Mt Vernon""")
_PHONES = Weighted(
    {"{}-{}-{}": 35, "({}) {}-{}": 30, "{}{}{}": 22, "{}.{}.{}": 4, "+1 {} {} {}": 5}
    | {"1-{}-{}-{}": 2, "{1}-{2}": 2}
)
_DATES = Weighted(
    {"{0.year}-{0.month:02}-{0.day:02}": 70, "{0.month:02}/{0.day:02}/{0.year}": 18}
    | {"{0.month}/{0.day}/{0.year}": 9, "{0:%d %b %Y}": 2, "{0:%B} {0.day}, {0.year}": 1}
)


def _abbreviated(word: str, rate: float, rng: random.Random) -> str:
    if word not in _SHORT or rng.random() >= rate:
        return word
    return _SHORT[word][0] if rng.random() < 0.6 else rng.choice(_SHORT[word])


def postal_address(address: Address) -> str:
    """The standard form, as address software writes it."""
    street = address.street
    direction, kind, *unit = (
        _SHORT.get(word, [word])[0]
        for word in (street.direction, street.type, *address.unit.split())
    )
    words = str(address.number), direction, street.name, kind, *unit
    return " ".join(filter(None, words)).upper()


def typed_address(address: Address, rng: random.Random) -> str:
    street, words = address.street, [wrong_digits(str(address.number), 0.015, rng)]
    if street.direction and rng.random() < 0.88:
        words.append(_abbreviated(street.direction, 0.8, rng))
    is_spelt = street.name in _SPELT and rng.random() < 0.2
    words.append(misspelt(rng.choice(_SPELT[street.name]) if is_spelt else street.name, 0.04, rng))
    if (chance := rng.random()) < 0.96:
        words.append(_abbreviated(street.type if chance < 0.945 else "Street", 0.7, rng))
    if address.unit and rng.random() < 0.8:
        designator, unit = address.unit.split()
        if rng.random() < 0.3:
            words[-1] += ","
        words.append(f"{_abbreviated(designator, 0.85, rng)} {unit}".replace("# ", "#"))
    return " ".join(words)


def typed_town(name: str, rng: random.Random) -> str:
    if " " in name:
        name = " ".join(_abbreviated(word, 0.4, rng) for word in name.split())
    return misspelt(name, 0.02, rng)


def typed_phone(digits: str, rng: random.Random) -> str:
    digits = wrong_digits(digits, 0.02, rng)
    return _PHONES(rng).format(digits[:3], digits[3:6], digits[6:])


def typed_date(day: date, rng: random.Random) -> str:
    return _DATES(rng).format(day)
