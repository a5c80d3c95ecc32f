"""`extract` on folders, and on documents at its limits."""

import gzip
import os
import unicodedata

import pytest
from saving import SAVERS

from namecli import extract
from namecli.runtime.errors import DataError

LINE = "Ask Viktor Drazhenko.\n"


@pytest.fixture
def folder(tmp_path, write):
    write("list.txt", "Viktor Drazhenko\n")
    (tmp_path / "docs" / "b").mkdir(parents=True)
    return tmp_path / "docs"


def test_all_text_files_in_a_fixed_order_and_a_notice_for_each_other(namecli, write, folder):
    texts = ["docs/Z.txt", "docs/a", "docs/b/inner.md", "docs/c.gz", "docs/wide.txt"]
    for name in reversed(texts):
        write(name, LINE)
    write("docs/c.gz", gzip.compress(LINE.encode()))
    write("docs/wide.txt", LINE.encode("utf-16"))
    write("docs/b/letter.pdf", "%PDF-1.7\n" + LINE)
    write("docs/photo.jpg", b"\xff\xd8\xff\xe0\0\x10JFIF\0" + bytes(range(256)))
    os.mkfifo(folder / "pipe")
    (folder / "broken").symlink_to("nowhere")
    (folder / "b" / "up").symlink_to("..")

    result = namecli("extract", "list.txt", "docs")
    assert result.columns("document") == texts
    skipped = [line.split(": ")[1] for line in result.err.splitlines() if ": skipped" in line]
    others = ["b/letter.pdf", "b/up", "broken", "photo.jpg", "pipe"]
    assert sorted(skipped) == [f"docs/{name}" for name in others]
    assert "it is a PDF file" in namecli("extract", "list.txt", "docs/b/letter.pdf", code=1).err


def test_the_tables_in_a_folder_are_read_for_their_column_of_text(namecli, write, folder):
    for form in ("csv", "parquet", "xlsx"):
        write(f"docs/notes.{form}", SAVERS[form]([["id", "text"], ["7", LINE]]))
    result = namecli("extract", "list.txt", "docs", "--text-column", "text")
    assert result.columns("document") == [f"docs/notes.{f}:7" for f in ("csv", "parquet", "xlsx")]


def test_an_empty_folder_gets_a_notice_and_a_lone_file_keeps_its_name(namecli, write, folder):
    assert "docs: there are no files" in namecli("extract", "list.txt", "docs").err
    write("docs/a", LINE)
    assert namecli("extract", "list.txt", "docs", "--lines").columns("document") == ["docs/a:1"]


def test_a_document_past_the_limit_is_refused_before_any_is_searched(namecli, write, folder):
    write("docs/a", LINE)
    os.truncate(write("docs/huge", LINE * 20_000), 2**32)  # which takes no room on the disk
    result = namecli("extract", "list.txt", "docs", code=1)
    assert (result.out, "docs/huge: over 4,294,967,294 bytes" in result.err) == ("", True)


def test_a_stream_past_the_limit_is_refused_when_it_gets_there(monkeypatch):
    monkeypatch.setattr("namecli.extraction.passages.MAX_DOCUMENT", 100_000)
    assert list(extract(["Ann Lee"], ["x" * 99_992 + " Ann Lee"]))
    with pytest.raises(DataError, match="over 100,000 characters"):
        list(extract(["Ann Lee"], ["x" * 99_993 + " Ann Lee"]))


@pytest.mark.parametrize("marks", ["\u0301", "\u0301\u0323", "\u0f73"])
def test_a_long_run_of_marks_is_never_sorted_whole(marks, monkeypatch):
    """Sorting them is what takes quadratic time."""
    sizes, normalize = [], unicodedata.normalize
    monkeypatch.setattr(
        unicodedata,
        "normalize",
        lambda form, text: sizes.append(len(text)) or normalize(form, text),
    )
    text = "Ann" + marks * (200_000 // len(marks)) + " " + LINE
    assert [found.start for found in extract(["Viktor Drazhenko"], [text])] == [200_008]
    assert 1 < max(sizes) <= 31
