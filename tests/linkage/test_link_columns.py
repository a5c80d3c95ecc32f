"""The choice of the name and of the further columns, on headers that real lists have."""

import pytest

from namecli.linkage.inputs import read_list
from namecli.linkage.options import LinkOptions
from namecli.linkage.setup import Setup
from namecli.runtime.errors import DataError
from namecli.tables.layout import ReadOptions

GIVEN = ["John", "Mary", "Peter", "Anna", "Robert", "Linda"]
FAMILY = ["Smith", "Garcia", "Miller", "Novak", "Brown", "Jones"]
TOWNS = ["Leeds", "York", "Hull"]


@pytest.fixture
def table(write):
    """Each row is the template with a given, middle, family and other family name, and so on."""

    def made(header, template, count=6):
        rows = (
            template.format(
                g=GIVEN[i % 6],
                m=GIVEN[i % 6 - 1],
                f=FAMILY[(i + i // 6) % 6],
                o=FAMILY[i % 6 - 1],
                town=TOWNS[i % 3],
                i=i + 1,
                d=10 + i % 19,
                year=1930 + i,
            )
            for i in range(count)
        )
        return read_list(write("in.csv", "\n".join([header, *rows])), ReadOptions(), [])

    return made


def chosen(queries, reference=None, **options):
    return Setup(queries, reference or queries, LinkOptions(**options))


def names_of(listed, **options):
    return dict(chosen(listed, **options).schema.reference.names)


@pytest.mark.parametrize(
    "header",
    [
        *("first_name,last_name", "first_name,second_name", "FirstName,LastName", "Name,Surname"),
        *("forename,surname", "FIRSTNM,LASTNM", "customer_fname,customer_lname", "Vorname,Name"),
        *("Vorname,Nachname", "prénom,nom", "nombre,apellido", "nome,cognome", "imię,nazwisko"),
        *("Имя,Фамилия", "voornaam,achternaam", "agent_first_name,agent_last_name"),
    ],
)
def test_split_names_are_known_by_their_headers(header, table, notices):
    assert names_of(table(f"id,{header}", "{i},{g},{f}")) == {"given": [1], "family": [2]}
    assert notices == []


@pytest.mark.parametrize(
    ("header", "template", "expected"),
    [
        ("id,Nom complet", "{i},{g} {f}", {"name": [1]}),
        ("id,donor,city", "{i},{g} {f},{town}", {"name": [1]}),
        ("company,name", "Acme {o} Ltd,{g} {f}", {"name": [1]}),
        ("customer,customer_name", "C00{i},{g} {f}", {"name": [1]}),
        ("name,last_name", "{g} {f},{f}", {"name": [0]}),
        ("name,last_name", "{g} {m},{f}", {"given": [0], "family": [1]}),
        ("first_name,second_name", "{g},{f} {o}", {"given": [0], "family": [1]}),
        ("name,first_name,last_name", "{g} {f},{g},{f}", {"given": [1], "family": [2]}),
        ("mother_last_name,surname,first_name", "{o},{f},{g}", {"given": [2], "family": [1]}),
        (
            "first_name,second_name,surname",
            "{g},{m},{f}",
            {"given": [0], "middle": [1], "family": [2]},
        ),
        (
            "nombre,primer apellido,segundo apellido",
            "{g},{f},{o}",
            {"given": [0], "family": [1, 2]},
        ),
    ],
)
def test_the_name_among_other_names(header, template, expected, table, notices):
    assert (names_of(table(header, template)), notices) == (expected, [])


@pytest.mark.parametrize(
    ("header", "template", "expected", "doubt"),
    [
        ("id,jina,ukoo", "{i},{g},{f}", {"given": [1], "family": [2]}, "by the cells"),
        ("id,name1,name2", "{i},{f},{g}", {"given": [2], "family": [1]}, "by the cells"),
        ("id,given,sname", "{i},{g},{f}", {"given": [1], "family": [2]}, "by the cells"),
        ("id,titulaire,city", "{i},{g} {f},{town}", {"name": [1]}, "by the cells"),
        ("id,surname,city", "{i},{f},{town}", {"family": [1]}, "no given name"),
        ("first_name,mother_last_name", "{g},{f}", {"given": [0]}, "no family name"),
        ("Vendor Name,Contact Name", "{o} Ltd,{g} {f}", {"name": [0]}, "'Contact Name' could"),
        ("Vendor Name,Contact Name", "{town} Ltd,{g} {f}", {"name": [1]}, "'Vendor Name' could"),
        ("Contact Name,Vendor Name", "{g} {f},{o} Ltd", {"name": [0]}, "'Vendor Name' could"),
        ("Contact Name,Company", "{g} {f},{o} Ltd", {"name": [0]}, "'Company' could"),
        ("Contact Name,Firm", "{g} {f},{o} Ltd", {"name": [0]}, "'Firm' could"),
        (
            "Owner First,Owner Last,Business",
            "{g},{f},{o} Ltd",
            {"given": [0], "family": [1]},
            "'Business' could",
        ),
        ("LEGAL NAME,Owner First,Owner Last", "{o} Ltd,{g},{f}", {"name": [0]}, "'Owner First'"),
        ("school_name,student_name", "{o} School,{g} {f}", {"name": [0]}, "'student_name' could"),
    ],
)
def test_a_doubtful_name_gets_a_notice(header, template, expected, doubt, table, notices):
    listed = table(header, template)
    assert names_of(listed) == expected
    [notice] = notices
    assert doubt in notice
    assert "with -c" in notice
    names_of(listed, names=[str(i + 1) for group in expected.values() for i in group])
    assert notices == [notice]


def test_the_notice_about_a_reference_names_its_option(table, notices):
    chosen(table("name", "{g} {f}"), table("id,surname", "{i},{f}"))
    assert "with --reference-column" in notices[0]


def test_a_list_without_names_is_refused(table):
    with pytest.raises(DataError, match="choose the name column with -c"):
        chosen(table("id,zip,dob", "{i},100{d},{year}-01-{d}"))


def test_a_file_without_a_header(run, write):
    rows = [f"{g},{f},19{50 + i}-01-22" for i, (g, f) in enumerate(zip(GIVEN, FAMILY, strict=True))]
    result = run("dedupe", write("a.csv", "\n".join([*rows, rows[0]])), "--no-header")
    assert "".join(result.columns("cluster_id")) == "1234561"
    assert "judging by the cells" in result.err


@pytest.mark.parametrize(
    ("header", "template", "expected"),
    [
        (
            "birth_day,birth_month,birth_year",
            "{d},3,{year}",
            "birth_year+birth_month+birth_day date",
        ),
        ("by,bm,bd", "{year},3,{d}", "by+bm+bd date"),
        ("street,house_number", "{o} Lane,{d}", "house_number+street address"),
        ("street_no,email_address,street", "{d},{g}@x.org,{o} Lane", "street_no+street address"),
        ("when", "{year}-03-{d}", "when date"),
        ("DOB_DD,DOB_MM,DOB_YYYY", "{d},3,{year}", "DOB_YYYY+DOB_MM+DOB_DD date"),
        ("death day,death month,yod", "{d},3,{year}", "yod+death month+death day date"),
        ("RegStNum,RegStName", "{d},{o}", "RegStNum+RegStName address"),
        ("House #,Street", "{d},{o} Lane", "House #+Street address"),
        ("D.O.B.", "2011-03-{d}", "D.O.B. date"),
        ("bdate", "2011-03-{d}", "bdate date"),
        ("ssn", "123-45-{year}", "ssn identifier"),
    ],
)
def test_further_columns(header, template, expected, table):
    column = chosen(table(f"name,{header}", "{g} {f}," + template, 60)).schema.columns[0]
    assert f"{column.label} {column.kind}" == expected


@pytest.mark.parametrize(
    ("header", "template", "reason"),
    [
        ("amount", "{d}", "amounts"),
        ("YTD Spend", "{d}", "amounts"),
        ("gave", "${d}.50", "amounts"),
        ("created_at", "{year}-03-{d}", "dates of transactions"),
        ("when", "2021-03-{d}", "dates of transactions"),
        ("rec", "REC{year}7", "no value twice"),
        ("state", "OH", "one value"),
        ("notes", "", "blank"),
        ("label", "{f} {g}", "the name again"),
    ],
)
def test_columns_that_are_no_evidence_unless_asked_for(header, template, reason, table):
    listed = table(f"name,{header}", "{g} {f}," + template, 60)
    assert (chosen(listed).set_aside, chosen(listed).schema.columns) == ([(header, reason)], [])
    assert len(chosen(listed, evidence=[header]).schema.columns) == 1


def test_columns_are_paired_by_header_by_kind_and_by_values(table):
    queries = table(
        "row,name,Post Code,born,town,hobby",
        "{i},{g} {f},100{d},{year}-03-{d},{town},{o}ing",
        count=30,
    )
    reference = table(
        "city,dob,post_code,row,first_name,surname",
        "{town},{year}-03-{d},100{d},{i},{g},{f}",
        count=30,
    )
    setup = chosen(queries, reference)
    assert setup.schema.queries.columns == [[2], [3], [4]]
    assert setup.schema.reference.columns == [[2], [1], [0]]
    assert dict(setup.set_aside) == {"row": "no value twice", "hobby": "in one table only"}


CONTACTS = "Contact ID,name,dob\n101,Ann Lee,1960-03-14\n102,Ann Lee,1960-03-14\n"


def test_row_numbers_that_look_like_ids_get_a_notice(run, write):
    crm = write("crm.csv", CONTACTS)
    notice = "row numbers, and not those in 'Contact ID'; {} chooses that column"
    assert notice.format("--id-column") in run("dedupe", crm, "--master", "m.csv").err
    assert run("dedupe", crm, "--master", "m.csv", "--id-column", "Contact ID").err == ""
    assert run("dedupe", crm).err == ""
    both = run("join", crm, write("event.csv", CONTACTS)).err
    assert notice.format("--id-column") in both
    assert notice.format("--reference-id-column") in both


@pytest.mark.parametrize(
    ("options", "advice"),
    [
        ({"names": ["Attendee"]}, "--reference-column 'name' for this list alone"),
        ({"id": "Badge"}, "--reference-id-column 'id' for this list alone"),
    ],
)
def test_a_column_that_the_reference_lacks_points_to_its_option(options, advice, table):
    with pytest.raises(DataError, match=advice):
        chosen(table("Badge,Attendee", "{i},{g} {f}"), table("id,name", "{i},{g} {f}"), **options)


def test_a_date_of_death_is_paired_only_with_another(table):
    lives = table("name,born,died", "{g} {f},{year}-03-{d},{year}-04-{d}")
    deaths = table("name,Date of Death", "{g} {f},{d}/04/{year}")
    assert chosen(deaths, lives).schema.reference.columns == [[2]]
    assert chosen(deaths, table("name,dob", "{g} {f},{d}/04/{year}")).schema.columns == []


def test_a_father_is_a_relative_beside_a_middle_name(table):
    schema = chosen(table("Given Names,Surname,Father,Middle", "{g},{f},{m},A", 30)).schema
    assert schema.reference.names == {"given": [0], "middle": [3], "family": [1]}
    assert [column.kind for column in schema.columns] == ["relative"]


def test_of_two_addresses_or_phones_the_one_with_more_shared_values_is_paired(table):
    donors = table("name,Address,City,Tel", "{g} {f},{i} {o} St,{town},+1 919 555 01{d}")
    voters = table(
        "name,res_address,mail_addr,res_city,mail_city,home phone,cell phone",
        "{g} {f},{i} {o} St,{i} {o} St,{town},{town},(336) 222-73{d},(919) 555-01{d}",
    )
    assert chosen(donors, voters).schema.reference.columns == [[1], [3], [6]]
