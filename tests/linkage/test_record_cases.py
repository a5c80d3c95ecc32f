"""Small lists that only the priors can carry: who is one entity, and who is not."""

import csv
import io
from collections import Counter
from math import comb

import pytest

import namecli

BYSTANDERS = ["Olu Adeyemi", "Greta Lindqvist", "Paolo Ferrante", "Hana Novakova", "Ian McTavish"]


def rows_of(text):
    return [*csv.DictReader(io.StringIO(text))]


def groups(text, **options):
    """Each row's cluster, as a digit."""
    return "".join(str(row["cluster_id"]) for row in namecli.dedupe(rows_of(text), **options))


CASES = {
    "twins": (
        "name,dob,postcode,patient_number\n"
        "Amelia Tremblett,2011-03-04,LS6 2AB,440127\nIsla Tremblett,2011-03-04,LS6 2AB,440128\n",
        "12",
    ),
    "twin brothers with a mistyped copy": (
        "name,dob,address,postcode\nNoah Tremblett,2011-03-04,4 Elm Rd,LS6 2AB\n"
        "Oliver Tremblett,2011-03-04,4 Elm Rd,LS6 2AB\n"
        "Olivr Tremblett,4 Mar 2011,4 Elm Road,\n",
        "122",
    ),
    "a couple with one mailbox and phone": (
        "name,dob,email,phone\nTom Pollard,1961-05-02,home@example.org,020 7946 0958\n"
        "Wendy Fitch,1971-08-19,home@example.org,020 7946 0958\n",
        "12",
    ),
    "spouses, and no birth dates": (
        "name,address,zip\nJohn Tremblett,12 Mill Lane,60614\nMary Tremblett,12 Mill Lane,60614\n"
        '"TREMBLETT, JOHN",12 MILL LN,60614-0001\n',
        "121",
    ),
    "spouses whose names differ in one letter": (
        "name,address,zip\nPaul Tremblett,12 Mill Lane,60614\nPaula Tremblett,12 Mill Lane,60614\n"
        "PAUL TREMBLETT,12 Mill Ln,60614\n",
        "121",
    ),
    "colleagues": (
        "name,address,postcode\n"
        + "".join(
            f"{name},1 Canada Square,E14 5AB\n" for name in [*BYSTANDERS, "Ann Lee", "Bob Kim"]
        ),
        "1234567",
    ),
    "an initial that fits two": (
        "name,address\nJ Tremblett,4 Elm Rd\nJames Tremblett,4 Elm Rd\nJulia Tremblett,4 Elm Rd\n",
        "123",
    ),
    "an initial that fits one": (
        "name,address\nJ Tremblett,4 Elm Rd\nJames Tremblett,4 Elm Rd\nMary Tremblett,4 Elm Rd\n",
        "112",
    ),
    "a bare name beside Jr. and Sr.": (
        "name,address\nJohn Tremblett Jr.,4 Elm Rd\nJohn Tremblett,4 Elm Rd\n"
        "John Tremblett Sr.,4 Elm Rd\n",
        "123",
    ),
    "three generations": (
        "name,born\nJohn Tremblett,1950-02-11\nJohn Tremblett,1988-07-30\n"
        "John Tremblett,2001-12-05\n",
        "123",
    ),
    "three generations by year": (
        "name,born\nJohn Tremblett,1950\nJohn Tremblett,1988\nJohn Tremblett,2001\n",
        "123",
    ),
    "a rare name, three years on": (
        "name,age,address\nPerpetua Quillfeather,41,4 Elm Rd\n"
        "Perpetua Quillfeather,44,90 Dock St\n",
        "11",
    ),
    "a changed surname": (
        "name,dob,email\nZofia Kwiatkowska,1984-06-17,zk84@example.org\n"
        "Zofia Hartwell,17 June 1984,zk84@example.org\n",
        "11",
    ),
    "swapped name columns": (
        "first_name,last_name,dob\nMargaret,Colefax,1948-01-09\nColefax,Margaret,1948-01-09\n"
        "Peggy,Colefax,09 Jan 1948\n",
        "111",
    ),
    "names alone": ("name\nEmily Hartwell\nEmily Hartwel\nThomas Hartwell\n", "112"),
    "another script": ("name,dob\nIvan Shcherbatyuk,1970-05-21\nИван Щербатюк,21.05.1970\n", "11"),
    "tenants of one building": (
        "name,address\nNorvex Logistics GmbH,1 Canada Square\nTalmar Therapeutics Inc,1 Canada Sq\n"
        "NORVEX LOGISTICS,1 Canada Sq.\n",
        "121",
    ),
    "branches of one chain": (
        "name,address,phone\nHalvern Pharmacy Ltd,4 Elm Rd,0113 496 0001\n"
        "Halvern Pharmacy Ltd,90 Dock St,0161 496 0754\n",
        "12",
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_alone(case):
    text, expected = CASES[case]
    assert groups(text) == expected


@pytest.mark.parametrize(
    "case",
    [
        case
        for case in CASES
        if "name,address\nNorvex" not in CASES[case][0]
        and "chain" not in case
        and "swapped" not in case
        and case != "colleagues"
    ],
)
def test_among_other_people(case):
    text, expected = CASES[case]
    assert groups(text + "\n".join(BYSTANDERS))[: len(expected)] == expected


def test_many_vague_rows_do_not_bridge():
    vague = "".join(
        f"J Tremblett,4 Elm Rd,{town}\n" for town in ("Leeds", "LEEDS", "leeds", "Leds")
    )
    found = groups(
        f"name,address,town\nJames Tremblett,4 Elm Rd,Leeds\n"
        f"Julia Tremblett,4 Elm Rd,Leeds\n{vague}"
    )
    assert found[0] != found[1]


def test_must_agree_rules_out_a_conflict_and_a_blank_does_not_bridge_it():
    text = "name,dob,nhs\n" + "".join(
        f"Ann Quill,1950-02-11,{n}\n" for n in ("4401271", "", "4401272")
    )
    assert groups(text) == "111"
    found = groups(text, must_agree="nhs")
    assert found[0] != found[2]
    assert groups(text.replace("4401272", "440 1271"), must_agree="nhs") == "111"


def test_a_query_that_fits_two_rows_is_ambiguous():
    listed = rows_of("id,name,town\na,Ben Davies,Leeds\nb,Ben Davies,Oban\nc,Ann Quill,Wick\n")
    queries = rows_of(
        "name,town\nBen Davies,\nBen Davies,Oban\nAnne Quill,Wick\nZed Yilmaz,Leeds\n"
    )
    found = namecli.join(listed, queries)
    assert [row["status"] for row in found] == ["ambiguous", "match", "match", "none"]
    assert [row["match_id"] for row in found[1:]] == ["b", "c", None]
    assert found[0]["score"] == pytest.approx(0.5, abs=0.02)


def test_the_rows_of_one_id_are_no_rivals():
    listed = rows_of("id,name\na,Ben Davies\na,Benjamin Davies\nb,Ann Quill\n")
    [found] = namecli.join(listed, ["Ben Davies"])
    assert (found["match_id"], found["status"]) == ("a", "match")


def test_one_to_one_gives_a_row_to_the_better_query_and_to_neither_of_two_equal_ones():
    listed = rows_of("name,dob\nAnn Quill,1950-02-11\nBen Davies,1971-08-19\n")
    queries = rows_of("name,dob\nAnn Quill,1950-02-11\nA Quill,1950\nBen Davies,\nBen Davies,\n")
    assert [row["status"] for row in namecli.join(listed, queries)] == ["match"] * 4
    found = namecli.join(listed, queries, one_to_one=True)
    assert [row["status"] for row in found] == ["match", "none", "ambiguous", "ambiguous"]


def test_sister_firms_do_not_pass_for_duplicates_where_those_are_few(population, read):
    folder = population("few-businesses", 4000)
    entities = {row["id"]: row["entity"] for row in read(folder / "gold.csv")}
    found = [
        (entities[r["id"]], r["cluster_id"]) for r in namecli.dedupe(read(folder / "records.csv"))
    ]
    right, true, merged = (
        sum(comb(size, 2) for size in Counter(labels).values())
        for labels in (found, *zip(*found, strict=True))
    )
    assert right / merged >= 0.7
    assert right / true >= 0.6
