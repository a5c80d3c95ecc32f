"""`namecli extract` as a process, and how it reads documents."""

import gzip
import random

import pytest
from helpers import EXAMPLES

from namecli.extraction.documents import Documents
from namecli.tables.layout import ReadOptions

SPAN = "document", "line", "start", "end", "text"


@pytest.fixture
def names(write):
    return write("names.csv", "id,name,list\nn1,Ann Lee,UN\nn2,Zoë Müller,EU\n").name


def test_a_list_and_its_index_give_the_same_hits(namecli):
    listed, report = EXAMPLES / "watchlist.csv", EXAMPLES / "report.txt"
    result = namecli("extract", listed, report)
    assert result.columns("line", "text", "match_id", "distance") == [
        ("3", "Victor Drazhenko", "W01", "1"),
        ("3", "Juergen\nWeissmüller", "W06", "1"),
        ("4", "Margaret Colefax", "W05", "0"),
        ("5", "Siobhan O’Haloran", "W09", "1"),
    ]
    namecli("index", listed, "-k", "2", "-o", "a.idx")
    assert namecli("extract", "a.idx", report) == result


def test_columns(namecli, names):
    options = "--context", "4", "--keep-reference", "list"
    assert namecli("extract", names, *options, stdin="We\r\nmet Anne Lee today") == (
        "document,line,start,end,text,match_id,match,distance,list,context\n"
        "-,2,8,16,Anne Lee,n1,Ann Lee,1,UN,met Anne Lee tod\n",
        "",
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings_and_compression(encoding, namecli, names, write):
    write("a.gz", gzip.compress("à Zoë Müller".encode(encoding)))
    assert namecli("extract", names, "a.gz").columns(*SPAN) == [
        ("a.gz", "1", "2", "12", "Zoë Müller")
    ]


def test_lines(namecli, names, write):
    text = write("a.txt", 'Ann\nLee\n\n"to" Ann Lee\n').name
    assert namecli("extract", names, text, "--lines").columns(*SPAN) == [
        ("4", "4", "5", "12", "Ann Lee")
    ]
    several = namecli("extract", names, text, "-", "--lines", stdin="Ann Lee")
    assert several.columns("document") == ["a.txt:4", "-:1"]


def test_a_table_of_documents(namecli, names):
    table = 'ref,body\nd7,"Dear\nAnn Lee,"\nd8,\n'
    result = namecli("extract", names, "--text-column", "Body", "--id-column", "ref", stdin=table)
    assert result.columns(*SPAN, "match_id") == [("d7", "2", "5", "12", "Ann Lee", "n1")]


def test_many_records_of_one_name_come_in_order(namecli, write):
    result = namecli("extract", write("a.txt", "Ann Lee\n" * 700), stdin="Ann Lee, " * 100)
    expected = [(str(9 * hit), str(row + 1)) for hit in range(100) for row in range(700)]
    assert result.columns("start", "match_id") == expected


def test_one_long_line_gives_the_same_bytes_for_any_jobs(namecli, names):
    text = "é Ann Lea, " * 40_000
    first, second = (namecli("extract", names, "--lines", "-j", n, stdin=text) for n in "13")
    assert first == second
    assert first.columns("start") == [str(start) for start in range(2, len(text), 11)]


@pytest.mark.parametrize("seed", range(5))
def test_lines_of_any_length_are_cut_into_windows_without_loss(seed, write, monkeypatch):
    monkeypatch.setattr("namecli.tables.streams.CHUNK_BYTES", 32)
    monkeypatch.setattr("namecli.extraction.passages.BATCH_SIZE", 40)
    monkeypatch.setattr("namecli.extraction.passages.MAX_SPAN", 5)
    rng = random.Random(seed)
    lines = ["".join(rng.choices("aé张", k=rng.choice([1, 9, 30, 400]))) for _ in range(40)]
    path = write("a.txt", "".join(line + rng.choice(["\n", "\r\n", "\r"]) for line in lines))
    owned = dict.fromkeys(map(str, range(1, 41)), "")
    for batch in Documents(lines=True).read([str(path)], ReadOptions(), None, 0):
        for document, text in zip(batch.documents, batch.texts, strict=True):
            assert len(owned[document]) == batch.offset + batch.own_start
            owned[document] += text[batch.own_start : batch.own_end]
    assert list(owned.values()) == lines


@pytest.mark.parametrize(
    ("options", "stdin", "code", "message"),
    [
        (["--lines", "--text-column", "a"], "", 2, "choose one"),
        (["--context", "-1"], "", 2, "--context runs from 0"),
        (["--text-column", "body"], "id,text\n1,a\n", 1, "no column 'body'"),
        (["absent.txt"], "", 1, "absent.txt: No such file"),
        ([], b"%PDF-1.7", 1, "a PDF file"),
    ],
)
def test_errors(options, stdin, code, message, namecli, names):
    assert message in namecli("extract", names, *options, stdin=stdin, code=code).err
