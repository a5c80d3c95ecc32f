import gc
import os
import subprocess
from contextlib import closing
from itertools import cycle

import pytest
from fork_server import SECONDS_PER_COMMAND, ForkServer
from helpers import COMMAND, Result

from namecli.cli.main import _run, cli
from namecli.runtime import notices as runtime_notices
from namecli.tables.layout import ReadOptions
from namecli.tables.reader import Table
from namecli.tables.streams import Source


def pytest_configure():
    """Collect garbage as seldom as the command does, since a worker holds many lasting objects."""
    gc.set_threshold(200_000)


def pytest_make_parametrize_id(val, argname):
    """Keep bytes out of test ids, since a gzip or zip file holds the time at which it was made.

    Parallel workers each collect the tests, and the run fails unless they all get the same ids.
    """
    return argname if isinstance(val, bytes) else None


def pytest_generate_tests(metafunc):
    """Refuse a set of parameters, whose order differs between workers."""
    for mark in metafunc.definition.iter_markers("parametrize"):
        if any(isinstance(values, set | frozenset) for values in mark.args):
            raise TypeError(f"{metafunc.definition.nodeid}: sort the set of parameters")


@pytest.fixture
def write(tmp_path):
    """Write a file into the folder in which `namecli` runs, and return its path."""

    def write(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return write


@pytest.fixture(scope="session")
def fork_servers():
    """Two servers take turns, so that two runs which a test compares have different hash seeds."""
    with closing(ForkServer()) as first, closing(ForkServer()) as second:
        yield cycle([first, second])


@pytest.fixture
def namecli(tmp_path, request):
    """Run the real command in a scratch folder, and check its exit code.

    The process comes from a fork server. With `env`, or in a test that is marked `cold_start`, it
    is a new interpreter, which takes about five times as long.
    """

    def run(*arguments, stdin="", code=0, env=None):
        arguments = [*map(str, arguments)]
        stdin = stdin.encode() if isinstance(stdin, str) else stdin
        if env is None and not request.node.get_closest_marker("cold_start"):
            done = next(request.getfixturevalue("fork_servers")).run(arguments, stdin, tmp_path)
        else:
            done = subprocess.run(
                [*COMMAND, *arguments],
                input=stdin,
                capture_output=True,
                cwd=tmp_path,
                env={**os.environ, **(env or {})},
                timeout=SECONDS_PER_COMMAND,
            )
        result = Result(done.stdout.decode(), done.stderr.decode())
        assert "Traceback" not in result.err, result.err
        assert done.returncode == code, result.err
        return result

    return run


@pytest.fixture
def in_process(tmp_path, monkeypatch, notices):
    """Run a command in this process, which is quicker. It returns the notices, and raises
    errors."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("namecli.cli.running.say", notices.append)

    def run(*arguments):
        notices.clear()
        cli.main([*map(str, arguments)], standalone_mode=False)
        return [*notices]

    return run


@pytest.fixture
def run(tmp_path, monkeypatch, capfd):
    """As the `namecli` fixture, but in this process, which has the name model open already."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("namecli.runtime.notices._handler", runtime_notices._handler)

    def command(*arguments, code=0):
        capfd.readouterr()
        found = _run([*map(str, arguments), "--jobs", "1"])
        result = Result(*capfd.readouterr())
        assert found == code, result.err
        return result

    return command


@pytest.fixture
def table_of(write):
    """Read a file's content as a table: its header, and then each row's line and cells."""

    def read(content, wanted=None, **options):
        with Source(write("in", content)) as source:
            table = Table(source, ReadOptions(**options))
            rows = [
                (line, *cells)
                for batch in table.batches((), wanted)
                for line, *cells in zip(batch.lines, *filter(len, batch.columns), strict=True)
            ]
            return [tuple(table.header.names), *rows]

    return read


@pytest.fixture
def notices(monkeypatch):
    seen = []
    monkeypatch.setattr("namecli.runtime.notices._handler", seen.append)
    return seen
