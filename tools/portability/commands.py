"""The commands whose output must be the same in every build, and their comparison."""

import os
import shlex
import shutil
import subprocess
import sys
from itertools import pairwise
from pathlib import Path

from tools import populations
from tools.portability import inputs
from tools.portability.building import ROOT

_POPULATIONS = "households", "businesses", "voters-join"
_POPULATION_ROWS = 3000

# They run in this order in one folder, which starts with the files of `inputs.py` and a folder for
# each population. What a command prints is compared, and so are the files that it names after -o
# and --save-model. A low --min-score brings in the doubtful pairs, whose scores are the most
# sensitive to rounding.
COMMANDS = [
    "match examples/parties.csv examples/payees.csv --explain",
    "match examples/watchlist.csv examples/customers.csv --min-score 0.01 --explain",
    "match listed.csv queries.csv --min-score 0.05 --top 10 --explain",
    "match listed.csv queries.csv --evidence born --evidence postcode --one-to-one",
    "match listed.csv --self --clusters",
    "match listed.csv queries.csv -k 2",
    "match listed.csv queries.csv --scorer jaro-winkler --min-score 0.9",
    "match listed.csv queries.csv --scorer editex --min-score 0.8 --filter soundex",
    "index listed.csv -o listed.idx",
    "match listed.idx queries.csv --top 3",
    "match format1/name.idx format1/queries.csv --min-score 0.01",
    "dedupe households/records.csv --explain --save-model households.model",
    "dedupe businesses/records.csv --explain --save-model businesses.model",
    "join voters-join/names.csv voters-join/queries.csv --explain --save-model voters.model",
    "join voters-join/names.csv voters-join/queries.csv --model voters.model --one-to-one --top 3",
    "score pairs.csv --explain",
    "score pairs.csv --model format1/scorer.model",
    "extract examples/watchlist.csv examples/news.txt --scorer name --short-forms --explain",
    "extract listed.csv text.txt --lines --scorer name --short-forms",
    "extract listed.csv text.txt --lines -k 2",
    "variants words.csv",
    "variants words.csv --reference surnames.csv",
    "variants words.csv --method pronunciation",
]


def _output(python: Path, command: str, folder: Path) -> bytes:
    arguments = shlex.split(command)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(
        [python, "-m", "namecli", *arguments], cwd=folder, env=environment, capture_output=True
    )
    if done.returncode:
        problem = done.stderr.decode(errors="replace").strip()
        sys.exit(f"`namecli {command}` exited with {done.returncode} in {folder}: {problem}")
    written = (name for flag, name in pairwise(arguments) if flag in ("-o", "--save-model"))
    return done.stdout + b"".join((folder / name).read_bytes() for name in written)


def compare(python: Path, folder: Path) -> None:
    """Runs each command with this Python and with `python`, and exits if any output differs."""
    normal, other = folder / "runs" / "normal", folder / "runs" / "other"
    shutil.rmtree(folder / "runs", ignore_errors=True)
    shutil.copytree(ROOT / "examples", normal / "examples")
    shutil.copytree(ROOT / "tests" / "format1", normal / "format1")
    inputs.write(normal)
    for kind in _POPULATIONS:
        populations.write(kind, _POPULATION_ROWS, normal / kind, seed=1)
    shutil.copytree(normal, other)

    differing = 0
    for number, command in enumerate(COMMANDS, 1):
        expected = _output(Path(sys.executable), command, normal)
        found = _output(python, command, other)
        (normal / f"{number}.out").write_bytes(expected)
        (other / f"{number}.out").write_bytes(found)
        if expected.count(b"\n") < 2:
            sys.exit(f"`namecli {command}` gives no rows to compare")
        differing += found != expected
        verdict = "same" if found == expected else "DIFFERS"
        print(f"{number:2} {verdict:7} {len(expected):9,} bytes  namecli {command}", flush=True)
    if differing:
        sys.exit(f"{differing} of {len(COMMANDS)} outputs differ: compare {normal} with {other}")
    print(f"All {len(COMMANDS)} outputs are byte-identical.")
