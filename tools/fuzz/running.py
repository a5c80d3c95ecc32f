"""Runs each case in a forked process, so that it can crash, and leaves nothing in a cache."""

import faulthandler
import gc
import os
import shlex
import shutil
import sys
import traceback
import warnings
from collections import Counter
from collections.abc import Callable
from contextlib import chdir
from functools import partial
from importlib import import_module
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from namecli.cli.main import cli
from namecli.runtime.errors import NamecliError
from namecli.store import container
from tools.fuzz import cases, corpus, judgements, linking, vocabulary
from tools.fuzz.sanitized import ROOT

RESULT, REFUSED = 0, 3
_SECONDS_PER_CASE, _SECONDS_FOR_CORPUS = 90, 450
_MOST_FAULTS = 10
_FAULTS = ROOT / "build/faults"
_LOG = Path("stderr.txt")
_LAZY_PACKAGES = (
    "evaluation",
    "extraction",
    "filters",
    "legacy",
    "linkage",
    "matching",
    "name_model",
    "phonetics/keys",
    "scorers",
    "stress_testing",
    "tables",
)


def namecli(command: str) -> None:
    with cli.make_context("namecli", shlex.split(command)) as context:
        cli.invoke(context)


def _in_child(work: Callable[[], None], seconds: int) -> int:
    """`RESULT`, `REFUSED`, or any other exit code for a fault, which is described in `_LOG`."""
    sys.stdout.flush()
    if child := os.fork():
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    code = 1
    try:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        os.dup2(os.open(_LOG, os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o644), 2)
        faulthandler.dump_traceback_later(seconds, exit=True)
        warnings.simplefilter("error", RuntimeWarning)  # a user would see numpy's complaints
        work()
        code = RESULT
    except NamecliError as error:
        print(error, file=sys.stderr, flush=True)
        code = REFUSED
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(code)


def _separate_arrays() -> None:
    """Copy each array that is loaded: within a mapped file, a read past its end goes unseen."""
    unpickler = container._NoGlobals

    def with_copies(file: Any, buffers: list[memoryview]) -> Any:
        return unpickler(file, buffers=[np.array(buffer).data for buffer in buffers])

    container._NoGlobals = with_copies


def _warm_up() -> None:
    """Load the modules and the built-in models once, and not in every child."""
    for package in _LAZY_PACKAGES:
        assert (ROOT / "namecli" / package).is_dir(), package
        for path in (ROOT / "namecli" / package).rglob("[a-z]*.py"):
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    for command in corpus.WARM_UP:
        namecli(f"{command} -j 1 -q -o {os.devnull}")
    gc.freeze()


def _report(case: cases.Case, seed: int, number: int) -> None:
    kept = _FAULTS / f"{seed}-{number}"
    shutil.copytree(Path.cwd(), kept, dirs_exist_ok=True)
    print(f"\nFAULT in round {number}: {case.damage}\n{_LOG.read_text(errors='replace')}")
    print(f"Replay it:  make fuzz SEED={seed} FIRST={number} ROUNDS=1")
    print(f"Or, without sanitizers, in {kept}:  namecli {case.command}")


def run_rounds(seed: int, rounds: range) -> int:
    """The number of faults. A round depends only on the seed and its own number."""
    print(f"fuzz: seed {seed}, rounds {rounds.start} to {rounds.stop - 1}")
    outcomes: Counter[tuple[str, int]] = Counter()
    faults = 0
    with TemporaryDirectory() as folder, chdir(folder):
        _separate_arrays()
        vocabulary.keep_common_words()
        corpus.write_inputs()
        judgements.write_inputs()
        linking.write_inputs()
        _warm_up()
        if _in_child(partial(corpus.build, namecli), _SECONDS_FOR_CORPUS) != RESULT:
            sys.exit(f"fuzz: a command fails on undamaged files\n{_LOG.read_text()}")
        for number in rounds:
            case = cases.make(Random(f"{seed} {number}"))
            Path(cases.FILE).write_bytes(case.data)
            code = _in_child(partial(namecli, case.command), _SECONDS_PER_CASE)
            outcomes[case.kind, code] += 1
            if code not in (RESULT, REFUSED):
                _report(case, seed, number)
                if (faults := faults + 1) == _MOST_FAULTS:
                    break
    for kind in sorted({kind for kind, _ in outcomes}):
        print(f"  {kind}: {outcomes[kind, RESULT]} results, {outcomes[kind, REFUSED]} refusals")
    print(f"fuzz: {faults} faults in {outcomes.total()} rounds")
    return faults
