"""Runs clang-format and clang-tidy on each C++ file that `unlinted_cpp.txt` does not list."""

import argparse
import os
import re
import shlex
import subprocess
import sys
import sysconfig
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import nanobind

NATIVE = Path(__file__).parent.parent / "namecli" / "_native"
CHECKS = Path(__file__).parent.parent / ".clang-tidy"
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


def tidied_folders(files: list[Path]) -> list[list[Path]]:
    """The files of each folder that no linted file includes. Folders with most files come first."""
    included = {
        NATIVE / name for path in files for name in re.findall(r'#include "(.+)"', path.read_text())
    }
    folders = defaultdict(list)
    for path in files:
        if path not in included:
            # A header stays alone, since some checks apply only to a file with a header's suffix.
            folders[path.parent if path.suffix == ".cpp" else path].append(path)
    return sorted(folders.values(), key=len, reverse=True)


def tidy_command(files: list[Path]) -> list[str]:
    """The command, without the file to parse. It also reports on the headers among `files`."""
    headers = "|".join(re.escape(str(path.relative_to(NATIVE))) for path in files)
    options = ["--quiet", f"--config-file={CHECKS}", f"--header-filter=_native/({headers})$"]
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
    return [str(BIN / "clang-tidy"), *options, "--", *flags]


def tidy_report(command: list[str], sources: list[Path]) -> str:
    """What clang-tidy finds in the sources, which it parses as one file to read each header once.

    They are pasted together, since some checks pass over a file that is only included.
    """
    lines = [
        (source, number, line)
        for source in sources
        for number, line in enumerate(source.read_bytes().splitlines(), 1)
    ]
    with TemporaryDirectory() as folder:
        pasted = Path(folder, sources[0].name)
        pasted.write_bytes(b"".join(line + b"\n" for _, _, line in lines))
        found = report([command[0], str(pasted), *command[1:]])

    def origin(place: re.Match[str]) -> str:
        source, number, _ = lines[int(place[1]) - 1]
        return f"{source}:{number}"

    found = re.sub(rf"{re.escape(str(pasted))}:(\d+)", origin, found)
    # The line numbers beside quoted code are those of the pasted file.
    return re.sub(r"(?m)^ *\d+ \|", "      |", found)


def report(command: list[str]) -> str:
    """What a command printed if it failed, and otherwise nothing."""
    done = subprocess.run(command, capture_output=True, text=True)
    return f"{done.stdout}{done.stderr}\n" if done.returncode else ""


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m tools.lint_cpp", description=__doc__)
    parser.add_argument("--format", action="store_true", help="only rewrite the files' layout")
    rewrites = parser.parse_args().format
    files = linted_files()
    if files:
        mode = ["-i"] if rewrites else ["--dry-run", "--Werror"]
        found = report([str(BIN / "clang-format"), *mode, *map(str, files)])
        if not rewrites:
            tidy = partial(tidy_report, tidy_command(files))
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                found += "".join(pool.map(tidy, tidied_folders(files)))
        if found:
            print(found, end="", flush=True)
            sys.exit("C++ lint failed. `python -m tools.lint_cpp --format` mends the layout.")
    print(f"{len(files)} C++ files {'formatted' if rewrites else 'linted'}")


if __name__ == "__main__":
    main()
