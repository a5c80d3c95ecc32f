"""A region of counties, towns, postcodes, streets and buildings, each nested in the one before."""

import random
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from tools.data import surnames
from tools.populations.sampling import Weighted, listed, zipf

_STREETS = listed("""Main, Oak, Park, 2nd, Maple, 1st, 3rd, Pine, Washington, Church, Cedar, Elm,
    4th, Lake, Hill, 5th, Walnut, Spring, Ridge, Lincoln, Mill, Sunset, Jackson, River, Highland,
    6th, Willow, Forest, Jefferson, Center, Meadow, Franklin, Chestnut, College, Dogwood, Old Mill,
    Martin Luther King Jr, Country Club, Saint James, Mount Vernon, Fox Run, Deer Creek, 12th""")
_STREET_TYPES = zipf(
    listed("Street, Road, Drive, Avenue, Lane, Court, Circle, Way, Place, Boulevard, Trail")
)
_TOWN_FORMS = listed("""{}, {}, {}ville, {}ton, {}burg, {}field, {} City, {} Springs, Mount {},
    Fort {}, Saint {}, North {}, West {}, Lake {}, {} Heights""")
_STATES = zipf(listed("NC, VA, SC, GA, TN, FL"), 0.7)
_BLOCK_SIZES = Weighted({2: 25, 4: 30, 8: 20, 20: 15, 60: 8, 200: 2})


class Town(NamedTuple):
    name: str
    county: str
    state: str
    area_code: int


@dataclass(slots=True, eq=False)
class Street:
    direction: str
    name: str
    type: str
    town: Town
    postcode: str
    precinct: str
    last_number: int


class Address(NamedTuple):
    number: int
    street: Street
    unit: str = ""
    """With its designator, as in `Apartment 4B`."""

    @property
    def zip_plus_4(self) -> str:
        """The extension is shared by a few houses on one side of a street."""
        block = self.number // 20 * 2 + self.number % 2 + 131 * sum(self.street.name.encode())
        return f"{self.street.postcode}-{1000 + block % 9000}"


class Region:
    """Hands out addresses. The number of towns and streets grows with the population."""

    def __init__(self, people: int, rng: random.Random) -> None:
        self._rng = rng
        self._words = list(islice(surnames(), 6000))
        self._street_names = zipf(dict.fromkeys(_STREETS + self._words), 6)
        count = max(3, int(people**0.5 / 3))
        counties = [
            (name, _STATES(rng), rng.randrange(201, 990))
            for name in rng.sample(self._words, 1 + count // 6)
        ]
        self._streets: dict[Town, list[Street]] = {}
        self._next_postcode = rng.randrange(2000, 40_000)
        total = sum(1 / (rank + 1) for rank in range(count))
        for rank in range(count):
            name = rng.choice(_TOWN_FORMS).format(rng.choice(self._words))
            town = Town(name, *rng.choice(counties))
            self._streets[town] = self._lay_out(town, people / total / (rank + 1))
        self.town = zipf(self._streets, 1)
        self._blocks: dict[tuple[Town, str], tuple[Address, list[str]]] = {}
        self._homes: list[Address] = []

    def _lay_out(self, town: Town, people: float) -> list[Street]:
        rng, streets = self._rng, []
        postcodes = 1 + int(people**0.6 / 25)
        for _ in range(postcodes):
            self._next_postcode += rng.randint(1, 9)
            postcode = f"{self._next_postcode % 100_000:05}"
            for i in range(3 + int(people / postcodes / 25 * rng.uniform(0.4, 1.6))):
                direction = rng.choice(("North", "South", "East", "West", *[""] * 20))
                name, precinct = self._street_names(rng), f"{postcode[-2:]}-{1 + i // 12}"
                first = rng.choice((0, 0, 100, 100, 100 * rng.randrange(90)))
                streets.append(
                    Street(direction, name, _STREET_TYPES(rng), town, postcode, precinct, first)
                )
        return streets

    def building(self, town: Town) -> Address:
        """An address that nobody has yet."""
        street = self._rng.choice(self._streets[town])
        street.last_number += 1 + int(self._rng.expovariate(0.15))
        return Address(street.last_number, street)

    def unit(self, town: Town, designator: str) -> Address:
        """The next free apartment or suite in the town's newest building of that kind."""
        building, free = self._blocks.get((town, designator), (None, []))
        if building is None or not free:
            building, size = self.building(town), _BLOCK_SIZES(self._rng)
            lettered = designator == "Apartment" and self._rng.random() < 0.4
            free = [
                f"{1 + i // 6}{'ABCDEF'[i % 6]}" if lettered else f"{1 + i // 12}{1 + i % 12:02}"
                for i in range(size)
            ]
            self._blocks[town, designator] = building, free
        return Address(building.number, building.street, f"{designator} {free.pop()}")

    def home(self, town: Town | None = None) -> Address:
        town = town or self.town(self._rng)
        home = self.unit(town, "Apartment") if self._rng.random() < 0.25 else self.building(town)
        self._homes.append(home)
        return home

    def next_home(self, old: Address) -> Address:
        """Most moves stay in the town, and some go to where other people have lived."""
        chance = self._rng.random()
        if chance < 0.15 and self._homes:
            return self._rng.choice(self._homes)
        return self.home(old.street.town if chance < 0.7 else None)

    def phone(self, town: Town) -> str:
        """Ten digits. The landlines of a town share a few exchanges."""
        exchanges = 2 + len(self._streets[town]) // 8
        exchange = 200 + (sum(town.name.encode()) + 37 * self._rng.randrange(exchanges)) % 800
        return f"{town.area_code}{exchange}{self._rng.randrange(10_000):04}"

    def mobile(self, town: Town) -> str:
        area_code = town.area_code if self._rng.random() < 0.8 else self._rng.randrange(201, 990)
        return f"{area_code}{self._rng.randrange(2_000_000, 10_000_000)}"
