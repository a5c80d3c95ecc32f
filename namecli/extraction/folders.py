"""Lists the files that `extract` is to search, with each folder replaced by what it holds."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from namecli.runtime.notices import notify
from namecli.tables.streams import STDIN


class Found(str):
    """The path of a file in a folder. It is skipped if it is no text, where a named one is not."""


def text_files(paths: Sequence[str]) -> list[str]:
    files = []
    for path in paths:
        if path == STDIN or not Path(path).is_dir():
            files.append(path)
        elif found := [*map(Found, _walk(path, frozenset()))]:
            files += found
        else:
            notify(f"{path}: there are no files in this folder")
    return files


def _walk(folder: str, above: frozenset[Path]) -> Iterator[str]:
    """In the order of the names' bytes, which no locale or file system changes."""
    if (real := Path(folder).resolve()) in above:
        notify(f"{folder}: skipped, since it is a link to a folder that it lies in")
        return
    with os.scandir(folder) as listing:
        entries = sorted(listing, key=lambda entry: os.fsencode(entry.name))
    for entry in entries:
        if Path(entry).is_dir():
            yield from _walk(entry.path, above | {real})
        elif Path(entry).is_file():
            yield entry.path
        else:
            notify(f"{entry.path}: skipped, since it is a broken link, a pipe or a device")
