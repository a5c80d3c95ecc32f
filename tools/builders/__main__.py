"""Rebuild all shipped models, or those named: `python -m tools.builders pronunciation`."""

import argparse
from importlib import import_module
from pathlib import Path

MODELS = ["pronunciation", "scorer", "values", "variants", "words"]

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="*", metavar="NAME", help=", ".join(MODELS))
    parser.add_argument("--data", type=Path, help="the folder that docs/papers.md describes")
    arguments = parser.parse_args()
    for name in arguments.models or MODELS:
        if name not in MODELS:
            parser.error(f"no model is called {name}")
        import_module(f"tools.builders.{name}").build(arguments.data)
