"""What cron does to a job. Old files stay whole, and nothing partial looks complete."""

import ctypes
import os
import random
import resource
import select
import signal
import subprocess
import sys
import threading
import time
from functools import partial

import pytest
from helpers import COMMAND, EXAMPLES

from namecli.tables.output import open_output

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="uses /proc, /dev/full and prctl"),
    pytest.mark.cold_start,
]

LISTS = [str(EXAMPLES / "watchlist.csv"), str(EXAMPLES / "customers.csv")]
MATCH = ["match", *LISTS, "-k2"]
QUERIES = b"Viktor Drazhenko\n" * 60_000
STOPS = [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]
# As on a system where a file cannot be made without a name.
NAMED_FILES = [sys.executable, "-c", "import os; del os.O_TMPFILE; import namecli.__main__"]


@pytest.fixture
def start(tmp_path):
    started = []

    def start(*arguments, command=COMMAND, prepare=lambda: None, **options):
        def in_child():
            for number in STOPS:  # the test run itself may be ignoring them
                signal.signal(number, signal.SIG_DFL)
            prepare()

        pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
        arguments = [*command, *map(str, arguments)]
        started.append(
            subprocess.Popen(arguments, cwd=tmp_path, preexec_fn=in_child, **pipes | options)
        )
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def outcome(process, stdin=None):
    _, errors = process.communicate(stdin, timeout=120)
    return process.returncode, errors.decode()


def files(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def in_mid_write(start, **options):
    """A run that has taken in far more than a pipe holds, and waits for the rest."""
    process = start("match", LISTS[0], "-k2", "-o", "out.csv", "--stats", "stats.json", **options)
    process.stdin.write(QUERIES)
    process.stdin.flush()
    with open(f"/proc/{process.pid}/io") as counters:  # noqa: PTH123
        assert int(dict(line.split(":") for line in counters)["wchar"]) > 100_000
    return process


@pytest.mark.parametrize("number", [*STOPS, signal.SIGKILL])
def test_a_signal_in_mid_write_leaves_only_the_old_file(number, start, write, tmp_path):
    write("out.csv", "old")
    process = in_mid_write(start)
    process.send_signal(number)
    assert outcome(process) == (-number, "")
    assert files(tmp_path) == {"out.csv": b"old"}


@pytest.mark.parametrize("number", STOPS)
def test_a_named_temporary_file_is_removed(number, start, write, tmp_path):
    write("out.csv", "old")
    process = in_mid_write(start, command=NAMED_FILES)
    assert len(files(tmp_path)) == 3
    process.send_signal(number)
    assert outcome(process) == (-number, "")
    assert files(tmp_path) == {"out.csv": b"old"}


@pytest.mark.parametrize("number", STOPS)
def test_compiled_code_cannot_put_a_signal_off(number, start, write):
    """No handler is installed, so the kernel ends the process wherever it is."""
    rng = random.Random(1)
    names = write("long.txt", "\n".join("".join(rng.choices("ab", k=1000)) for _ in range(1100)))
    process = start("match", names, "-k", "900", "--jobs", "1", "-o", "out.csv")
    process.stdin.write(names.read_bytes()[:300_000])  # one call of many minutes starts on these
    process.stdin.flush()
    with open(f"/proc/{process.pid}/status") as status:  # noqa: PTH123
        caught = int(dict(line.split(":") for line in status)["SigCgt"], 16)
    assert not caught >> (number - 1) & 1
    process.send_signal(number)
    assert process.wait(30) == -number


def test_an_error_in_mid_write_leaves_only_the_old_file(start, write, tmp_path):
    write("out.csv", "old")
    code, errors = outcome(in_mid_write(start), b'"Ann\n')
    assert (code, "line 60001: a quote opens here" in errors) == (1, True)
    assert files(tmp_path) == {"out.csv": b"old"}


@pytest.mark.parametrize("arguments", [MATCH, ["index", LISTS[0], "-k2"]])
def test_a_file_that_cannot_grow(arguments, start, write, tmp_path):
    write("out", "old")
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (99, 99))
    env = {**os.environ, "PYTHONDONTWRITEBYTECODE": "1"}
    process = start(*arguments, "-o", "out", prepare=limit, env=env)
    assert outcome(process) == (1, "namecli: error: out: File too large\n")
    assert files(tmp_path) == {"out": b"old"}


def test_a_full_disk(namecli):
    errors = namecli(*MATCH, "-o", "/dev/full", code=1).err
    assert errors == "namecli: error: /dev/full: No space left on device\n"


def test_an_unwritable_folder(start, tmp_path):
    def obey_permissions():
        pr_capbset_drop, cap_dac_override = 24, 1  # which root would otherwise have
        ctypes.CDLL(None).prctl(pr_capbset_drop, cap_dac_override, 0, 0, 0)

    (tmp_path / "locked").mkdir(0o555)
    process = start(*MATCH, "-o", "locked/out.csv", prepare=obey_permissions)
    assert outcome(process) == (1, "namecli: error: locked/out.csv: Permission denied\n")


def test_a_closed_pipe_ends_the_run_in_silence(start, write):
    process = start("match", LISTS[0], write("queries.txt", QUERIES), "-k2")
    process.stdout.read(10)
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (141, b"")


def test_a_closed_standard_output_is_an_error_and_not_someone_elses_file(start, tmp_path):
    process = start(*MATCH, "--stats", "stats.json", prepare=lambda: os.close(1))
    assert outcome(process) == (1, "namecli: error: standard output: Bad file descriptor\n")
    assert not files(tmp_path)


@pytest.mark.parametrize("output", ["list.csv", "./list.csv", "link.csv"])
def test_an_input_is_never_overwritten(output, namecli, write, tmp_path):
    (tmp_path / "link.csv").symlink_to(write("list.csv", "Ann"))
    assert "also an input" in namecli("index", "list.csv", "-k1", "-o", output, code=2).err
    assert files(tmp_path) == {"list.csv": b"Ann", "link.csv": b"Ann"}


def test_a_link_and_the_mode_of_the_old_file_survive(namecli, write, tmp_path):
    target = write("target.csv", "old")
    target.chmod(0o600)
    (tmp_path / "link.csv").symlink_to(target)
    namecli(*MATCH, "-o", "link.csv")
    assert (target.read_text()[:8], target.stat().st_mode & 0o777) == ("query_id", 0o600)


def test_dev_stdout_appends_where_the_shell_points_it(start, namecli, write):
    log = write("log", "earlier\n")
    with log.open("a") as file:
        assert outcome(start(*MATCH, "-o", "/dev/stdout", stdout=file)) == (0, "")
    assert log.read_text() == "earlier\n" + namecli(*MATCH).out


def test_a_named_pipe_is_written_and_not_replaced(namecli, tmp_path):
    pipe, received = tmp_path / "pipe", []
    os.mkfifo(pipe)
    reader = threading.Thread(target=lambda: received.append(pipe.read_text()), daemon=True)
    reader.start()
    namecli(*MATCH, "-o", pipe)
    reader.join(60)
    assert pipe.is_fifo()
    assert received == [namecli(*MATCH).out]


def test_two_runs_writing_one_index_leave_one_whole(start, namecli, tmp_path):
    runs = [start("index", "-", "-k1", "-o", "a.idx") for _ in range(2)]
    for run, name in zip(runs, [b"Ann\n", b"Bob\n"], strict=True):
        run.stdin.write(name * 100_000)  # both have their output open before either ends
        run.stdin.flush()
    for run in runs:
        run.stdin.close()
    assert [run.wait(60) for run in runs] == [0, 0]
    assert namecli("match", "a.idx", "--top", "1", stdin="Ann\nBob").columns("match") in (
        ["Ann"],
        ["Bob"],
    )
    assert list(files(tmp_path)) == ["a.idx"]


def test_an_index_replaced_under_a_run_does_not_disturb_it(start, namecli, tmp_path):
    namecli("index", LISTS[0], "-k2", "-o", "a.idx")
    process = start("match", "a.idx", "-o", "out.csv")
    process.stdin.write(QUERIES)
    process.stdin.flush()
    namecli("index", "-", "-k2", "-o", "a.idx", stdin="Somebody Else")
    assert outcome(process, QUERIES) == (0, "")
    assert (tmp_path / "out.csv").read_text().count(",W01,") == 120_000


def test_an_empty_environment(start, namecli):
    process = start("match", *LISTS, env={}, stdin=subprocess.DEVNULL)
    assert process.communicate() == (namecli("match", *LISTS).out.encode(), b"")


@pytest.mark.parametrize(
    ("first", "repeated", "message"),
    [
        (b"name\n", b"x" * 2000 + b"\n", "line 2: a name of 2,000 characters"),
        (b"", b"x", "line 1: a row of over 16 MiB"),
        (b'id,name\n1,"', b"Ann\n", "line 2: a row of over 16 MiB"),
        (b"name" + b"," * 2_000_000 + b"x\n", b"Ann\n", "over 10,000 columns"),
    ],
    ids=["name", "line", "quote", "columns"],
)
def test_endless_input_past_a_limit_is_refused_in_a_gigabyte(first, repeated, message, start):
    process = start(
        "match", LISTS[0], "-k1", "--jobs", "2", bufsize=0,
        prepare=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )  # fmt: skip
    with pytest.raises(BrokenPipeError):
        process.stdin.write(first)
        for _ in range(1000):
            process.stdin.write(repeated * (100_000 // len(repeated)))
    assert process.wait(60) == 1
    assert message in process.stderr.read().decode()


def test_too_many_matches_to_hold_are_refused_in_a_gigabyte(start, write):
    names = write("names.txt", "Ann\n" * 20_000)
    process = start(
        "match", names, names, "-k0", "--one-to-one", "--jobs", "2",
        prepare=lambda: resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9)),
    )  # fmt: skip
    code, errors = outcome(process)
    assert (code, "over 10,000,000" in errors) == (1, True), errors


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_the_owner_and_group_of_the_old_file_survive(name, namecli, write):
    target = write(name, "old")
    try:
        os.chown(target, 1234, 1235)
    except OSError:
        pytest.skip("this user cannot give a file away")
    target.chmod(0o640)
    namecli(*MATCH, "-o", name)
    status = target.stat()
    assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (1234, 1235, 0o640)
    assert status.st_size > 100


def test_the_folder_is_synced_after_the_rename(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd), files(tmp_path))))
    with open_output(tmp_path / "out") as write:
        write(b"new")
    assert os.path.samestat(synced[-1][0], tmp_path.stat())
    assert synced[-1][1] == {"out": b"new"}


def test_a_pause_in_a_non_blocking_input_is_not_its_end(start):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)
    process = start("encode", "-a", "soundex", stdin=reader)
    with os.fdopen(writer, "wb", buffering=0) as pipe:
        for piece in (b"Ann\n", b"Bob\n", b"Cy\n"):
            pipe.write(piece)
            while select.select([reader], [], [], 0)[0] and process.poll() is None:
                time.sleep(0.01)  # until the run has taken it, and finds the pipe empty
    os.close(reader)
    assert process.communicate(timeout=60)[0] == b"name,soundex\nAnn,A500\nBob,B100\nCy,C000\n"


def test_a_signal_while_a_workbook_is_made_leaves_no_scratch_files(start, write, tmp_path):
    write("out.xlsx", "old")
    (scratch := tmp_path / "scratch").mkdir()
    env = {**os.environ, "TMPDIR": str(scratch)}
    process = start("match", LISTS[0], "-k2", "-o", "out.xlsx", env=env)
    process.stdin.write(QUERIES * 5)
    process.stdin.close()
    while not any(scratch.glob("namecli-*/*")):
        assert process.poll() is None
        time.sleep(0.01)
    process.send_signal(signal.SIGTERM)
    assert process.wait(60) == -signal.SIGTERM
    assert (list(scratch.iterdir()), (tmp_path / "out.xlsx").read_text()) == ([], "old")
