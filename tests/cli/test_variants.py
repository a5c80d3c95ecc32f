import pytest

LIST = "name,frequency\nJan,2\nJen,30\nJohn,\nJon,9\nBob,99\n"


def test_output_is_the_same_for_any_hash_seed_and_jobs(namecli):
    names = "id,name,city\n07,Catherine,Oslo\n08,,Rome\n09,OSAMA ALI,Cairo\n"
    first, second = (
        namecli("variants", "--keep", "city", "-j", n, stdin=names, env={"PYTHONHASHSEED": n})
        for n in "12"
    )
    assert first == second
    assert first.out.startswith("query_id,query,variant,score,city\n07,Catherine,")
    assert first.columns("query_id") == ["07"] * 25 + ["09"] * 25
    assert first.err.endswith("no usable name in 1 of 3 rows: data row 2 (id '08')\n")


@pytest.mark.parametrize("switch", ["NAMECLI_NO_AVX512", "NAMECLI_NO_SIMD"])
def test_output_is_the_same_on_any_processor(namecli, write, switch):
    write("list.csv", LIST)
    command, names = ("variants", "--reference", "list.csv"), "name\nCatherine\nJon\nYusuf\n"
    older = {switch: "1", "OPENBLAS_CORETYPE": "Nehalem"}
    assert namecli(*command, stdin=names, env=older) == namecli(*command, stdin=names)


def test_a_list_and_its_index_rank_by_frequency(namecli, write):
    write("list.csv", LIST)
    namecli("index", "list.csv", "-k", 1, "-o", "list.idx")
    for reference in ("list.csv", "list.idx"):
        flags = "--method", "edit", "--top", 3, "--reference", reference
        assert namecli("variants", *flags, stdin="Jon").columns("variant") == ["Jen", "Jan", "John"]


@pytest.mark.parametrize(
    ("flags", "code", "message"),
    [
        ("--method edit", 2, "needs --reference"),
        ("--method pronunciation --reference list.csv", 2, "uses no --reference"),
        ("--top 0", 2, "--top is from 1"),
        ("--reference bad.csv", 1, "bad.csv, data row 6: the frequency 'many'"),
    ],
)
def test_refusals(namecli, write, flags, code, message):
    write("list.csv", LIST)
    write("bad.csv", LIST + "Al,many\n")
    assert message in namecli("variants", *flags.split(), stdin="Jon", code=code).err
