"""Run all benchmarks, or those named: `python -m tools.benchmarks edit_distance`."""

import sys
from importlib import import_module

from tools.workloads import FOLDER

SUITES = [
    "edit_distance",
    "encode",
    "extract",
    "variants",
    "names",
    "linking",
    "records",
    "single_queries",
    "tables",
    "scale",
]

FOLDER.mkdir(parents=True, exist_ok=True)
for suite in sys.argv[1:] or SUITES:
    if suite not in SUITES:
        sys.exit(f"no benchmark is called {suite}: try {', '.join(SUITES)}")
    import_module(f"tools.benchmarks.{suite}").run()
