import json

import jellyfish

from namecli.phonetics.keys import KEYS


def test_a_bare_list_keeps_its_first_name(namecli):
    result = namecli("encode", "-a", "soundex", stdin="Smith\nŁukasz\n")
    assert result == ("name,soundex\nSmith,S530\nŁukasz,L220\n", "")


def test_rows_are_kept_and_each_key_is_added_once(namecli, write):
    write("in.csv", "zip;name\n01001;Smith, J\n02002;\n")
    result = namecli("encode", "in.csv", "-a", "mra", "-a", "double-metaphone", "-a", "mra")
    assert result.out == (
        'zip,name,mra,double-metaphone\n01001,"Smith, J",SMTHJ,SM0J XMT\n02002,,,\n'
    )


def test_columns_are_joined_in_the_order_given(namecli):
    table = "first,last\nAnn,Lee\n"
    result = namecli("encode", "-a", "soundex", "-c", "last", "-c", "1", stdin=table)
    assert result.columns("soundex") == ["L500"]


def test_an_existing_column_is_not_overwritten(namecli, tmp_path):
    namecli("encode", "-a", "soundex", "-o", "out.jsonl", stdin="name,soundex\nLee,old\n")
    row = json.loads((tmp_path / "out.jsonl").read_text())
    assert row == {"name": "Lee", "soundex": "old", "soundex_2": "L000"}


def test_empty_input_gives_only_a_header(namecli):
    assert namecli("encode", "-a", "soundex").out == "name,soundex\n"


def test_many_batches_stay_in_order(namecli, write, tmp_path):
    names = ["Smith", "Tymczak", "Pfister"] * 20_000
    write("in.csv", "id,name\n" + "".join(f"{i:040},{name}\n" for i, name in enumerate(names)))
    result = namecli("encode", "in.csv", "-a", "soundex", "-j", 3, "--stats", "stats.json")
    expected = [(f"{i:040}", jellyfish.soundex(name)) for i, name in enumerate(names)]
    assert result.columns("id", "soundex") == expected
    assert json.loads((tmp_path / "stats.json").read_text())["rows"] == len(names)


def test_list_describes_every_key(namecli):
    lines = namecli("encode", "--list").out.splitlines()
    assert [line.split(maxsplit=1) for line in lines] == [[k.name, k.summary] for k in KEYS]


def test_bad_usage(namecli):
    assert "soundex" in namecli("encode", code=2).err
    assert "soundex" in namecli("encode", "-a", "sondex", code=2).err
    assert "needs --model" in namecli("encode", "-a", "etk", stdin="Lee\n", code=2).err


def test_bad_data_leaves_the_old_output(namecli, write):
    old = write("out.csv", "old")
    write("in.csv", "name\nLee\n" + "x" * 1001 + "\n")
    assert "line 3" in namecli("encode", "in.csv", "-a", "mra", "-o", old, code=1).err
    assert "in.csv" in namecli("encode", "-a", "etk", "--model", "in.csv", code=1).err
    assert old.read_text() == "old"
