"""Builds the models and tables that ship in namecli/data. `make models` runs it.

Each build is a module with a `build` function: `scorer`, `variants`, `pronunciation`, `values` and
`dictionary`. `syllables` makes a part of the scorer's key table. docs/model-card.md describes the
training data.
"""

from pathlib import Path

LISTS = Path(__file__).parent / "lists"


def lines_of(path: Path) -> list[str]:
    """The lines of a word list, without blank lines and without comments, which start at `#`."""
    lines = (line.partition("#")[0].strip() for line in path.read_text("utf-8").splitlines())
    return [line for line in lines if line]
