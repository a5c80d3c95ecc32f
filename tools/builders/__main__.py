"""Rebuild all shipped models, or those named: `python -m tools.builders pronunciation`."""

import argparse
from importlib import import_module
from pathlib import Path

from tools.builders import digests

# Each name with its module, in the order in which they must be built.
MODELS = {
    "pronunciation": "pronunciation",
    "scorer": "scorer",
    "values": "values",
    "variants": "variants",
    "words": "dictionary",
}


def main(command_line: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", metavar="NAME", help=", ".join(MODELS))
    parser.add_argument("--data", type=Path, help="the folder that docs/model-card.md describes")
    arguments = parser.parse_args(command_line)
    for name in arguments.models or MODELS:
        if name not in MODELS:
            parser.error(f"no model is called {name}")
        import_module(f"tools.builders.{MODELS[name]}").build(arguments.data)
        digests.record(name)


if __name__ == "__main__":
    main()
