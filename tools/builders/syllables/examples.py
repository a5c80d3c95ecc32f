"""Names in two scripts, from the data folder."""

import re
from collections import defaultdict
from functools import cache
from pathlib import Path

from anyascii import anyascii

from tools.data import rows

LATIN = re.compile("[a-zāīūēōâîûêôŏŭ'’ʻ -]+")
"""English and the scholarly romanisations, but not Czech's or Hungarian's."""
EAST_ASIAN = re.compile("[\u3040-\ud7ff]")


def latin_words(name: str) -> list[str]:
    """As the scorer sees them: in lower case, without accents or apostrophes."""
    return re.findall("[a-z]+", re.sub("['`]", "", anyascii(name).lower()))


@cache
def people(data: Path, script: str) -> list[tuple[list[str], str]]:
    """Full names, as Latin words and in their own script."""
    return [
        (latin_words(latin), native)
        for group, latin, native in rows(data / "scripts" / "train-names.csv")
        if group == script
    ]


@cache
def variant_groups(data: Path) -> list[list[str]]:
    """The forms of each given or family name that has an East Asian one."""
    groups = defaultdict(list)
    for group, name in rows(data / "wikidata" / "variants.csv"):
        groups[group].append(name)
    return [names for names in groups.values() if EAST_ASIAN.search("".join(names))]
