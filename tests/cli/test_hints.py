"""A newcomer's ordinary mistakes get an answer that says what to type instead."""

import os
import pty
import shlex
import shutil
import subprocess

import pytest
from helpers import COMMAND, EXAMPLES

LISTS = "match watchlist.csv customers.csv"


@pytest.fixture(autouse=True)
def examples(tmp_path, write):
    shutil.copytree(EXAMPLES, tmp_path, dirs_exist_ok=True)
    write("vendors.csv", "code,vendor\nV1,Norvex Logistics\n")


@pytest.mark.parametrize(
    ("typed", "code", "hint"),
    [
        ("deduplicate customers.csv", 2, "Try: namecli dedupe LIST"),
        ("search watchlist.csv report.txt", 2, "Try: namecli extract LIST TEXT"),
        ("mach", 2, "Did you mean 'match'?"),
        ("watchlist.csv customers.csv", 2, "The commands are match, join,"),
        (f"{LISTS} --threshold 0.8", 2, "--min-score"),
        (f"{LISTS} --limit 1", 2, "--top"),
        ("variants Catherine", 1, "put it in a file or pipe it in"),
        ("match watchlist.csv 'John F. Smith'", 1, "put it in a file or pipe it in"),
        ("match suppliers.csv vendors.csv -c vendor", 1, "--reference-column 'name' for this"),
        ("match suppliers.csv vendors.csv --id-column code", 1, "--reference-id-column 'id' for"),
        (f"{LISTS} --keep country,zip", 1, "repeat the option for each column"),
        (f"{LISTS} --keep program", 1, "--keep-reference copies it from watchlist.csv"),
        (f"{LISTS} --evidence program=zip", 1, "the queries' column goes before the ="),
        ("match published/sdn.csv customers.csv", 1, "`namecli convert`"),
        ("match published/un.xml customers.csv", 1, "`namecli convert`"),
        ("match published/consolidated.csv customers.csv", 0, "`namecli convert` first"),
        ("convert published", 1, "for all its files, write published/*"),
        ("convert watchlist.csv", 1, "`namecli match` reads any other table"),
        (
            "convert published/un.xml --audit a.json",
            2,
            "an option of match, join, dedupe, extract.",
        ),
        ("dedupe customers.csv --exact zip", 2, "Did you mean '--must-agree'?\n"),
        ("dedupe customers.csv watchlist.csv", 2, "`namecli join` links two"),
        ("dedupe customers.csv -c first last", 2, "repeat the option"),
        ("stress watchlist.csv customers.csv", 2, "after --innocents"),
    ],
)
def test_a_mistake_gets_a_hint(typed, code, hint, namecli):
    assert hint in namecli(*shlex.split(typed), code=code).err


@pytest.mark.parametrize(
    ("typed", "code", "hint"),
    [
        ("encode -a soundex --threshold 1", 2, "--min-score"),
        ("match watchlist.csv custmers.csv", 1, "pipe it in"),
        ("match published/consolidated.csv customers.csv --alias-column alt_names", 0, "convert"),
        (f"{LISTS} --report r.html", 2, "--format"),
    ],
)
def test_a_hint_that_would_mislead_is_left_out(typed, code, hint, namecli):
    assert hint not in namecli(*shlex.split(typed), code=code).err


def test_a_run_that_waits_for_the_keyboard_says_so(tmp_path):
    keyboard, terminal = pty.openpty()
    os.write(keyboard, b"Peggy Colefax\n\x04")
    done = subprocess.run(
        [*COMMAND, "match", "watchlist.csv"],
        stdin=terminal,
        capture_output=True,
        encoding="utf-8",
        cwd=tmp_path,
        timeout=60,
    )
    os.close(keyboard)
    os.close(terminal)
    assert "add --self" in done.stderr and "Ctrl-D" in done.stderr
    assert "Margaret Colefax" in done.stdout


def test_the_first_help_has_a_working_example_of_each_job(namecli):
    examples = [line.split("#") for line in namecli("--help").out.splitlines() if "#" in line]
    assert [job.strip() for _, job in examples] == ["screen", "link", "deduplicate", "search"]
    for command, _ in examples:
        assert namecli(*command.split()[1:]).rows


def test_one_pair_is_scored_as_the_help_says(namecli):
    assert 'echo "Jon Smith,John Smith" | namecli score --no-header' in namecli("score", "-h").out
    [score] = namecli("score", "--no-header", stdin="Jon Smith,John Smith\n").columns("score")
    assert float(score) > 0.5


def test_unreadable_evidence_is_explained(namecli, write):
    write("born.csv", "name,dob\nVictor Drazenko,soon\n")
    result = namecli("match", "accounts.csv", "born.csv", "--evidence", "dob", "--explain")
    assert "such as a date, and lowered no score" in result.err
    assert "soon" in result.columns("explanation")[0]


def test_a_terminal_is_told_what_was_read_and_found(run, monkeypatch):
    monkeypatch.setattr("os.isatty", lambda descriptor: descriptor == 2)
    assert run("match", "suppliers.csv", "vendors.csv", "-k", "5").err.splitlines()[-3:] == [
        "namecli: suppliers.csv: names from 'name', and ids from 'id'",
        "namecli: vendors.csv: names from 'vendor', and ids from the row numbers (see --id-column)",
        "namecli: found: of 1 queries, 1 match, in 1 pairs",
    ]
    assert "`dedupe` finds its" in run("match", "suppliers.csv", "suppliers.csv", "-k", "0").err
