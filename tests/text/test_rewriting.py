"""Offsets through a rewritten text, against a list of each character's origin."""

import random

import numpy as np

from namecli.text.rewriting import Rewritten


def test_rewriting_keeps_the_origin_of_each_character():
    rng = random.Random(1)
    for _ in range(200):
        version = Rewritten("abcdefghijkl")
        expected = [(letter, n, n + 1) for n, letter in enumerate(version.text)]
        for _ in range(3):
            cuts = sorted(rng.choices(range(len(expected) + 1), k=4))
            edits = [(a, b, "x" * rng.randrange(3)) for a, b in (cuts[:2], cuts[2:]) if a < b]
            version = version.edited(edits)
            for a, b, new in reversed(edits):
                expected[a:b] = [(letter, expected[a][1], expected[b - 1][2]) for letter in new]
        places = np.arange(len(version.text))
        assert [
            *zip(version.text, *version.in_original(places, places + 1), strict=True)
        ] == expected
        assert [*map(version.origin, range(len(expected) + 1))] == [
            *(start for _, start, _ in expected),
            12,
        ]


def test_a_space_after_a_replacement_leaves_the_range_to_its_word():
    version = Rewritten("W/Mariam").edited([(0, 2, "Wolde ")])
    assert version.text == "Wolde Mariam"
    assert [*map(version.origin, (0, 4, 5, 6, 12))] == [0, 0, 2, 2, 8]
