"""A shipped file must be built again when a word list that feeds it changes."""

import shutil

import pytest

from tools.builders import __main__ as command
from tools.builders import digests

NICKNAMES = "tools/builders/lists/nicknames.txt"


@pytest.mark.parametrize("build", digests.BUILDS)
def test_the_shipped_file_was_built_from_the_present_lists(build):
    assert digests.changed(build) == [], f"run `make models ONLY={build}`"


def test_every_word_list_of_the_builders_is_recorded():
    recorded = (digests.ROOT / digests.RECORD).read_text()
    lists = (digests.ROOT / "tools" / "builders").rglob("*.txt")
    assert [
        path for path in lists if path.relative_to(digests.ROOT).as_posix() not in recorded
    ] == []


@pytest.fixture
def root(tmp_path):
    """A copy of the builders, whose shipped scorer has just been recorded."""
    shutil.copytree(digests.ROOT / "tools" / "builders", tmp_path / "tools" / "builders")
    (tmp_path / "namecli" / "data").mkdir(parents=True)
    (tmp_path / "namecli" / "data" / "scorer.model").write_text("built")
    digests.record("scorer", tmp_path)
    return tmp_path


def test_comments_and_blank_lines_do_not_count(root):
    lines = (root / NICKNAMES).read_text("utf-8").splitlines()
    (root / NICKNAMES).write_text("".join(f"# New\n\n{line}  # new\n" for line in lines), "utf-8")
    assert digests.changed("scorer", root) == []


@pytest.mark.parametrize(
    "name", [NICKNAMES, "tools/builders/syllables/lists/new.txt", "namecli/data/scorer.model"]
)
def test_a_change_counts_until_the_next_build(name, root):
    with (root / name).open("a") as file:
        file.write("bartholomew : tolly\n")
    assert digests.changed("scorer", root) == [name]
    digests.record("scorer", root)
    assert digests.changed("scorer", root) == []


def test_the_command_records_a_build_only_if_it_succeeds(monkeypatch):
    recorded = []
    monkeypatch.setattr(digests, "record", recorded.append)
    monkeypatch.setattr("tools.builders.values.build", lambda _: None)
    with pytest.raises(SystemExit, match="needs a data folder"):
        command.main(["values", "scorer"])
    assert recorded == ["values"]
