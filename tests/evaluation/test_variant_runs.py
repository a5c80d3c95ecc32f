import pytest

RUN = (
    "query_id,query,variant,score\n1,Ann,Anne,0.9\n1,Ann,Ian,0.5\n2,JON,JOHN,0.8\n3,ann,anne,0.9\n"
)
TABLE = "query,variant\nann,anne\nann,an\nann,anna\njon,john\n"
PAIRS = "left,right,match\nann,anne,1\nann,an,1\nann,anna,1\nann,ian,0\njon,john,1\nbo,al,0\n"


@pytest.mark.parametrize("gold", [TABLE, PAIRS])
def test_measures_are_averaged_over_names(namecli, write, gold):
    result = namecli("evaluate", write("gold.csv", gold), stdin=RUN)
    values = dict(result.columns("measure", "value"))
    assert len(values) == 15
    assert (values["p@5"], values["recall@25"], values["f1@5"]) == ("0.2000", "0.6667", "0.2917")
    assert result.err == ""


def test_symmetric_gold_judges_both_directions(namecli, write):
    write("gold.csv", "a,b,same\njohn,jon,yes\n")
    flags = "--label-column", "same", "-m", "mrr", "--per-query"
    assert "share no names" in namecli("evaluate", "gold.csv", *flags, stdin=RUN, code=1).err
    result = namecli("evaluate", "gold.csv", *flags, "--symmetric", stdin=RUN)
    assert result.columns("query", "value") == [("john", "0.0000"), ("jon", "1.0000")]
    assert "lacks 1 of the 2 names" in result.err


def test_gold_of_ids_is_refused(namecli, write):
    gold = write("gold.csv", "query_id,match_id\n1,2\n")
    assert "query,variant" in namecli("evaluate", gold, stdin=RUN, code=1).err
