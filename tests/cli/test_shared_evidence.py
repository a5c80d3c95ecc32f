"""`match --evidence` on relatives and colleagues, `--must-agree` and `--column-kind`."""

import pytest

import namecli as api


def evidence(*columns):
    return [word for column in columns for word in ("--evidence", column)]


@pytest.fixture
def found(namecli, write):
    """The queries that match one listed row, with all columns as evidence."""

    def found(header, listed, *queries):
        path = write("list.csv", f"{header}\n{listed}\n")
        options = evidence(*header.split(",")[1:])
        result = namecli("match", path, *options, stdin="\n".join([header, *queries]))
        return result.columns("query")

    return found


def test_shared_contact_details_do_not_match_other_people(found):
    contact = "home@example.org,020 7946 0958"
    assert found(
        "name,born,email,phone",
        f"Wendy Fitch,1970-03-14,{contact}",
        f"Tom Pollard,1960-08-21,{contact}",
        f"Tom Pollard,,{contact}",
        f"Tom Pollard,1970,{contact}",
        f"Tom Fitch,,{contact}",
        f"W Pollard,,{contact}",
        "Wendy Okafor,,home@example.org,",
        "Wendy Varga,14 Mar 1970,,",
        "Wendy Dunn,,,020 7946 0958",
    ) == ["Wendy Okafor", "Wendy Varga"]


def test_colleagues_stay_apart(namecli, write):
    names = [
        "Tom Pollard",
        "Tom Okafor",
        "Raj Patel",
        "Li Wei",
        "Omar Haddad",
        "Sven Berg",
        "Al Ng",
    ]
    rows = "".join(f"{name},12 Mill Lane,LS1 4AB,Leeds,GB,M,44,H-10023\n" for name in names)
    header = "name,address,postcode,town,country,sex,age,account no"
    listed = write("list.csv", f"{header}\n{rows}".replace("M,44", "M,", 1))
    result = namecli("match", listed, "--self", "--clusters", *evidence(*header.split(",")[1:]))
    assert result.columns("cluster_id") == list("1234567")


def test_a_passport_finds_a_cover_name(found):
    assert found("name,passport", "Wendy Fitch,K48213907", "Zofia Nowak,K 48213907") == [
        "Zofia Nowak"
    ]


def test_a_number_finds_a_renamed_ship_that_is_on_two_lists(run, write):
    ships = [f"NOCTIS {i},{9_000_003 + 1009 * i},{100 + i}\n" for i in range(100)]
    write("list.csv", "name,imo,licence\n" + "".join(ships * 2))
    write("ours.csv", "name,imo,licence\nSea Breeze,IMO 9000003,\nSea Star,9000004,100\n")
    result = run("match", "list.csv", "ours.csv", *evidence("imo"), "--explain")
    assert result.columns("query", "match_id") == [("Sea Breeze", "1"), ("Sea Breeze", "101")]
    assert "IMO 9000003 = 9000003 (agrees +16.0)" in result.out
    assert run("match", "list.csv", "ours.csv", *evidence("licence")).rows == []


def test_a_move_is_one_conflict(found):
    assert found(
        "name,address,postcode,town,phone",
        "Wendy Fitch,12 Mill Lane,LS1 4AB,Leeds,0113 496 0000",
        "Wendy Fitch,9 Shore Rd,PA34 5NT,Oban,01631 960123",
    ) == ["Wendy Fitch"]


def test_explanations_say_what_counted(namecli, write):
    listed = write("list.csv", "name,address,zip\nWendy Fitch,6703 Melrose Ave.,90038\n")
    queries = (
        "name,address,zip\nWendy Fitch,6703 MELROSE AVENUE,90038\nWendy Fitch,8800 Melrose Ave.,\n"
        "Tom Pollard,6703 Melrose Ave,\n"
    )
    options = *evidence("address", "zip"), "--explain", "--min-score", "0.002"
    same, other, lodger = namecli("match", listed, *options, stdin=queries).columns("explanation")
    assert same.endswith("(agrees +13.3); zip: 90038 = 90038 (agrees, counted with another column)")
    assert "(conflicts -1.2)" in other
    assert "as others may share it" in lodger


def test_an_odd_cell_hides_no_listed_person(namecli, write):
    rows = "Viktor Drazhenko,1962,Iraqi\n" + "-,,Iraqi\n" * 100 + "Bo Kim,,(1) Somali (2) Swedish\n"
    listed = write("list.csv", f"name,born,c\n{rows}")
    queries = "name,c\nViktor Drazhenko,IQ\nBo Kim,SE\n"
    result = namecli("match", listed, "--evidence", "c", "--explain", "-q", stdin=queries)
    assert ["(agrees" in each for each in result.columns("explanation")] == [True, True]


def test_alternatives_are_no_set_unless_that_is_asked_for(namecli, write):
    listed = write("list.csv", "name,job\nAnn Lee,pilot; clerk; cook\n")
    options = listed, "--evidence", "job", "--explain"
    queries = "name,job\nAnn Lee,clerk\n"
    assert "(agrees" in namecli("match", *options, stdin=queries).out
    assert (
        "shares some" in namecli("match", *options, "--column-kind", "job=set", stdin=queries).out
    )


def test_per_id_pools_the_values_of_an_id(namecli, write):
    rows = "a,Viktor Drazhenko,1950-01-02\na,Pavel Orlov,1962-11-23\nb,Bo Kim,\nb,Kim Bo,1970\n"
    listed = write("list.csv", f"id,name,born\n{rows}")
    queries = "name,born\nViktor Drazhenko,23 Nov 1962\n"
    options = listed, "--evidence", "born", "--explain", "--top", "1"
    pooled = namecli("match", *options, "--per-id", stdin=queries)
    assert pooled.columns("match", "score") == [("Viktor Drazhenko", "1.0000")]
    assert "= 1950-01-02 or 1962-11-23 (agrees" in pooled.out
    required = listed, "--must-agree", "born"
    assert namecli("match", *required, "--per-id", stdin=queries).columns("match_id") == ["a"]
    assert namecli("match", *required, stdin=queries).rows == []


NAMESAKES = """\
id,name,born
a,Ann Lee,1950-01-02
b,Ann Lee,1962-11-28
c,Anne Lee,1962-11-23
d,Anne Lee,
e,Anne Lee,see file
f,Anne Lee,1962
"""


def test_must_agree_rules_out_before_top_and_adds_no_weight(namecli, write):
    listed, queries = write("list.csv", NAMESAKES), "name,dob\nAnn Lee,23 Nov 1962\n"
    plain = namecli("match", listed, stdin=queries).rows
    result = namecli("match", listed, "--must-agree", "dob=born", stdin=queries)
    assert result.rows == plain[2:] and len(plain) == 6
    namecli("index", listed, "-o", "list.idx")
    options = "list.idx", "--must-agree", "dob=born"
    assert namecli("match", *options, "--top", "1", stdin=queries).rows == plain[2:3]
    weighed = namecli("match", *options, "--evidence", "dob=born", stdin=queries)
    assert weighed.columns("match_id") == list("cfde")
    assert weighed.err.count("see file") == 1


def test_a_blank_row_does_not_bridge_rows_that_differ(namecli, write):
    years = ["", "1950", "1988", "2001", "1988-02-03", "1988", "1950-06-07"]
    listed = write("list.csv", "name,born\n" + "".join(f"John Tremblett,{y}\n" for y in years))
    result = namecli("match", listed, "--self", "--clusters", "--must-agree", "born")
    assert result.columns("cluster_id") == list("1123221")


def test_column_kind(namecli, write):
    listed, queries = write("list.csv", "name,b\nAnn Lee,22973\n"), "name,a\nAnn Lee,1962-11-23\n"

    def run(*kinds, **details):
        options = [f"--column-kind={kind}" for kind in kinds]
        return namecli("match", listed, "--must-agree", "a=b", *options, stdin=queries, **details)

    assert [len(run(*kinds).rows) for kinds in ([], ["a=date"], ["B=date"])] == [0, 1, 1]
    assert "'c' is not among the columns" in run("c=date", code=2).err
    assert "two kinds" in run("a=date", "b=text", code=2).err
    assert "no kind is called 'day'" in run("a=day", code=2).err
    assert "--evidence" in namecli("match", listed, listed, "--column-kind", "b=date", code=2).err


def test_the_keywords_of_the_api():
    rows = [{"name": "Ann Lee", "b": cell} for cell in ("22973", "621123", "30000")]
    options = {"must_agree": "b", "column_kinds": {"b": "date"}}
    assert [(r["query_id"], r["match_id"]) for r in api.link(rows, **options)] == [("1", "2")]
    assert [row["cluster_id"] for row in api.cluster(rows, **options)] == [1, 1, 2]
    searcher = api.Searcher(rows, must_agree="b", column_kinds="b=date")
    assert len(searcher.search({"name": "Ann Lee", "b": "1962"})) == 2
    assert len(searcher.search("Ann Lee")) == 3
