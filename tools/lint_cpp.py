"""Runs clang-format and clang-tidy on each C++ file that `unlinted_cpp.txt` does not list."""

import argparse
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nanobind

NATIVE = Path(__file__).parent.parent / "namecli" / "_native"
UNLINTED = Path(__file__).with_name("unlinted_cpp.txt")
BIN = Path(sys.executable).parent


def linted_files() -> list[Path]:
    lines = UNLINTED.read_text().splitlines()
    unlinted = {NATIVE / line for line in lines if line and not line.startswith("#")}
    if gone := sorted(str(path) for path in unlinted if not path.exists()):
        sys.exit(f"{UNLINTED} lists files that do not exist: {', '.join(gone)}")
    return sorted(set(NATIVE.rglob("*.[ch]pp")) - unlinted)


def standard_headers() -> list[str]:
    """The C++ library of the compiler that builds the extension, since clang-tidy brings none."""
    compiler = shlex.split(os.environ.get("CXX", "c++"))
    report = subprocess.run(
        [*compiler, "-x", "c++", "-E", "-v", "-"],
        input="",
        capture_output=True,
        check=True,
        text=True,
    ).stderr
    folders = re.findall(r"^ (/\S+)$", report, re.MULTILINE)
    # A compiler's own folder holds intrinsics that only it can read, so clang's must come first.
    return [f"{'-isystem' if 'c++' in folder else '-idirafter'}{folder}" for folder in folders]


def tidy_commands(files: list[Path]) -> list[list[str]]:
    """A header is checked on its own only if no linted file includes it, which saves a parse."""
    included = {
        NATIVE / name for path in files for name in re.findall(r'#include "(.+)"', path.read_text())
    }
    headers = "|".join(re.escape(str(path.relative_to(NATIVE))) for path in files)
    tidy = [str(BIN / "clang-tidy"), "--quiet", f"--header-filter=_native/({headers})$"]
    flags = [
        "-std=c++20",
        "-Wall",
        "-Wextra",
        "-Wcomma",
        "-nostdinc++",
        f"-I{NATIVE}",
        f"-isystem{nanobind.include_dir()}",
        f"-isystem{sysconfig.get_path('include')}",
        *standard_headers(),
    ]
    return [[*tidy, str(path), "--", *flags] for path in files if path not in included]


def passes(command: list[str]) -> bool:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        print(done.stdout + done.stderr, end="", flush=True)
    return done.returncode == 0


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.lint_cpp", description=__doc__)
    parser.add_argument("--format", action="store_true", help="only rewrite the files' layout")
    rewrites = parser.parse_args().format
    files = linted_files()
    if files:
        mode = ["-i"] if rewrites else ["--dry-run", "--Werror"]
        commands = [[str(BIN / "clang-format"), *mode, *map(str, files)]]
        if not rewrites:
            commands += tidy_commands(files)
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            if not all(list(pool.map(passes, commands))):
                sys.exit("C++ lint failed. `python -m tools.lint_cpp --format` mends the layout.")
    print(f"{len(files)} C++ files {'formatted' if rewrites else 'linted'}")


if __name__ == "__main__":
    main()
