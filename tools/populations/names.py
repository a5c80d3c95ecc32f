"""A list of names alone. Namesakes cannot be told apart, so F1 stays well below 1."""

import random
from collections.abc import Iterator
from itertools import chain, islice

from tools.populations.households import typed_name
from tools.populations.sampling import Weighted
from tools.populations.society import Society
from tools.populations.tables import OneList, Record

_ROWS_PER_PERSON = Weighted({1: 72, 2: 18, 3: 6, 4: 2.5, 6: 1, 10: 0.5})


def _records(society: Society, rng: random.Random) -> Iterator[Record]:
    for person in chain.from_iterable(society.households(youngest=18)):
        for _ in range(_ROWS_PER_PERSON(rng)):
            yield person.entity, [typed_name(person, rng)]


def names_alone(rows: int, rng: random.Random) -> OneList:
    return OneList("name", list(islice(_records(Society(rows, rng), rng), rows)))
