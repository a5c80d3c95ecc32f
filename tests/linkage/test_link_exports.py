"""What exports of donors and customers hold: organisations among people, and filler values."""

import random

import pytest
from linkage_samples import rows_of, text_of

import namecli
from namecli._native.core import Strings
from namecli.linkage.inputs import read_list
from namecli.linkage.options import LinkOptions
from namecli.linkage.records import RecordParser
from namecli.linkage.schema import are_missing
from namecli.linkage.setup import Setup
from namecli.tables.layout import ReadOptions

DONORS = """\
id,Org Name,First Name,Last Name,address,postcode
1,,Ann,Tremblett,4 Elm Road,LS6 2AB
2,Okonkwo Family Foundation,,,19 Mill Lane,M4 5JD
3,,Anne,Tremblett,4 Elm Rd,LS6 2AB
4,Okonkwo Family Foundation Inc,N/A,N/A,19 Mill Ln,M4 5JD
5,,Greta,Lindqvist,7 Quay Street,BS1 4DB
6,Paolo Ferrante,,,88 High Street,OX1 4BG
7,Paolo Ferrante,,,88 High St,OX1 4BG
8,,Hana,Novakova,3 Kiln Way,G2 3BZ
"""
EMPLOYEE = "9,Okonkwo Family Foundation,Piet,Vermeulen,19 Mill Lane,M4 5JD\n"

GIVEN = [
    "Ann",
    "Robert",
    "Greta",
    "Paolo",
    "Hana",
    "Piet",
    "Yusuf",
    "Mei",
    "Olga",
    "Kwame",
    "Ines",
    "Tariq",
    "Sven",
    "Lucy",
    "Diego",
]
FAMILY = [
    "Tremblett",
    "Okonkwo",
    "Lindqvist",
    "Ferrante",
    "Novak",
    "Vermeulen",
    "Demir",
    "Zhang",
    "Petrov",
    "Mensah",
]


def clusters(rows, **options):
    return "".join(str(row["cluster_id"]) for row in namecli.dedupe(rows, **options))


def people():
    names = ((given, family) for given in GIVEN for family in FAMILY)
    return [
        {"name": f"{given} {family}", "dob": f"{1940 + i % 60}-{1 + i % 11:02}-{13 + i % 13}"}
        for i, (given, family) in enumerate(names)
    ]


def set_up(write, rows):
    table = read_list(write("in.csv", text_of(rows)), ReadOptions(), [])
    return table, Setup(table, table, LinkOptions())


@pytest.mark.parametrize("header", ["Org Name", "Company", "organization_name", "Business Name"])
@pytest.mark.parametrize("whole", [None, "Name", "Contact Name", "Donor Name"])
def test_an_organisation_names_the_rows_without_a_person(header, whole, notices):
    rows = rows_of(DONORS.replace("Org Name", header))
    for row in rows if whole else ():
        row[whole] = f"{row.pop('First Name')} {row.pop('Last Name')}".strip()
    assert (clusters(rows), notices) == ("12123445", [])


def test_beside_a_person_the_organisation_is_a_further_column():
    found = namecli.dedupe(rows_of(DONORS + EMPLOYEE + "1" + EMPLOYEE), explain=True)
    assert [row["cluster_id"] for row in found] == [1, 2, 1, 2, 3, 4, 4, 5, 6, 6]
    assert "Org Name: blank" in found[5]["explanation"]
    assert "Org Name: Okonkwo Family Foundation" in found[8]["explanation"]


@pytest.mark.parametrize(
    "options", [{"kind": "person"}, {"ignore": "Org Name"}, {"column": ["First Name", "Last Name"]}]
)
def test_options_keep_the_organisation_out_of_the_name(options, notices):
    assert clusters(rows_of(DONORS), **options) == "12134567"
    assert "no usable name in 4 of 8 rows" in notices[-1]


@pytest.mark.parametrize(("nameless", "roles"), [(2, ["name"]), (20, ["name", "organisation"])])
def test_an_employer_does_not_name_a_few_nameless_people(nameless, roles, write, notices):
    rows = [row | {"Company": f"{FAMILY[i % 7]} Ltd"} for i, row in enumerate(people())]
    for row in rows[:nameless]:
        row["name"] = ""
    assert [*set_up(write, rows)[1].schema.reference.names] == roles
    assert len(notices) == len(roles) - 1


@pytest.mark.parametrize("more", ["", EMPLOYEE])
def test_join_and_saved_models_read_the_organisation(more, tmp_path):
    rows, model = rows_of(DONORS + more), tmp_path / "donors.model"
    assert clusters(rows, save_model=model) == clusters(rows, model=model)
    listed, asked = [rows[i] for i in (0, 1, 4, 5)], [rows[i] for i in (2, 3, 6, 7)]
    whole = [
        {"name": row["Org Name"] or f"{row['First Name']} {row['Last Name']}"}
        | {key: row[key] for key in ("address", "postcode")}
        for row in asked
    ]
    for queries, options in ((asked, {}), (asked, {"model": model}), (whole, {})):
        found = namecli.join(listed, queries, **options)
        assert [row["match_id"] or "" for row in found] == ["1", "2", "6", ""]


def test_match_reads_the_organisation_of_a_saved_model(run, write, tmp_path):
    clusters(rows_of(DONORS), save_model=(model := tmp_path / "donors.model"))
    found = run("match", write("donors.csv", DONORS), "--self", "--model", str(model))
    assert ("6", "7") in {(row["query_id"], row["match_id"]) for row in found.rows}


@pytest.mark.parametrize("fillers", [["1970-01-01"] * 8, ["1970-01-01", "1911-11-11"] * 4, []])
def test_a_value_that_fills_most_of_a_column_is_blank(fillers, write):
    rows = people()
    for i, row in enumerate(rows):
        row["dob"] = fillers[i % 10] if i % 10 < len(fillers) else row["dob"]
    table, setup = set_up(write, rows)
    raw = setup.raw_records(table, setup.schema.reference)
    dates = RecordParser(setup.schema, setup.name_model, raw).parse(raw).cells[-1]
    assert dates.sizes.tolist() == [row["dob"] not in fillers for row in rows]


@pytest.mark.parametrize("values", [("BIDEN, JOSEPH", "TILLIS, THOM"), ("Option A", "Option B")])
@pytest.mark.parametrize("seed", range(3))
def test_a_column_of_two_values_stays_only_if_matches_agree_in_it(values, seed):
    draw = random.Random(seed).choice
    rows = [row | {"colour": draw(values)} for row in people()]
    rows = [row | {"pick": draw(values), "desk": draw(values)} for row in rows + rows[::3]]
    why = "".join(row["explanation"] or "" for row in namecli.dedupe(rows, explain=True))
    assert [f"{column}:" in why for column in ("colour", "pick", "desk")] == [True, False, False]


@pytest.mark.parametrize(
    "name",
    [
        *("Anonymous Donor", "Anonymous", "ANONYMOUS, ANONYMOUS", "Donor, Anonymous", "Occupant"),
        *("Current Resident", "CASH CUSTOMER", "Walk-in", "Walk-In Customer", "Consumidor Final"),
    ],
)
def test_stand_ins_for_a_party_are_not_merged(name):
    first, _, last = name.rpartition(" ")
    for cells in ({"name": name}, {"first_name": first, "last_name": last}):
        assert clusters([cells | {"address": "4 Elm Road", "dob": "1980-01-22"}] * 3) == "123"


def test_names_like_those_stand_ins_are_names():
    names = ["Cash", "Johnny Cash", "Guest", "A Friend", "Walkin", "Anon", "Alcoholics Anonymous"]
    assert not are_missing(
        Strings([*names, "Walk In Clinic", "Cash Sales Ltd", "Householder"])
    ).any()


def test_the_call_notes_row_numbers_where_its_results_show_ids(tmp_path, notices):
    rows = [{"Contact ID": f"10{i}", "name": "Ann Lee", "dob": "1960-03-14"} for i in range(2)]
    namecli.dedupe(rows)
    namecli.dedupe(rows, explain=True, id_column="Contact ID")
    assert notices == []
    for options in ({"explain": True}, {"master": tmp_path / "master.csv"}):
        namecli.dedupe(rows, **options)
        assert "row numbers, and not those in 'Contact ID'" in notices.pop()
