"""`convert`, on invented lists in the published layouts."""

import gzip

import pytest
from helpers import EXAMPLES

FOLDER = EXAMPLES / "published"
MAIN, ALIASES, CSL, UN = (FOLDER / n for n in ("sdn.csv", "alt.csv", "consolidated.csv", "un.xml"))


def parties(result):
    """Each id's names, followed by the cells that they must share."""
    found = {}
    for row in result.rows:
        number, name, *shared = [*row.values()][:7]
        names, *first = found.setdefault(number, ([], *shared))
        assert first == shared
        names.append(name)
    return found


def test_ofac_joins_its_files_and_reads_the_remarks(namecli):
    result = namecli("convert", MAIN, ALIASES)
    assert (result.out.split("\n")[0], result.err) == (
        "id,name,kind,born,country,program,source,role,identifier,edition",
        "",
    )
    assert parties(result) == {
        "ofac-101": (
            ["DRAZHENKO, Viktor Ilyich", "DRAZENKO, Victor", "DRASCHENKO, Wiktor", "DRAGO, Vitya"],
            *("person", "1962-11-23; 1963", "Ukraine; Russia", "ARMS; CYBER", "ofac"),
        ),
        "ofac-102": (
            ["COLEFAX, Margaret"],
            "person",
            "circa 1948",
            "United Kingdom",
            "FRAUD",
            "ofac",
        ),
        "ofac-103": (
            ["NORTHWIND MARITIME LLC", "NORTH WIND SHIPPING LTD", "OOO 'SEVERNY VETER'", "NWM"],
            *("organisation", "", "Cyprus", "ARMS", "ofac"),
        ),
        "ofac-104": (["GREY PETREL"], "vessel", "", "Panama", "ARMS", "ofac"),
        "ofac-105": (
            ["HARTWELL, Emily"],
            *("person", "1951-01-01 to 1953-12-31; 1955-03", "", "FRAUD", "ofac"),
        ),
    }
    assert namecli("convert", ALIASES, MAIN, MAIN).out == result.out


def test_the_consolidated_list(namecli):
    assert list(parties(namecli("convert", CSL)).values()) == [
        (
            ["VARELA QUINTANAR, Nicolás", "VARELA, Nico", "QUINTANAR, Nicolas"],
            *("person", "1974-02-09; 1975", "VE; CO", "NARCOTICS; FINANCE", "csl-sdn"),
        ),
        (["Halcyon Avionics Ltd.", "Halcyon Air Parts"], "", "", "HK; CN", "", "csl-el"),
    ]


def test_an_unknown_type_of_party_leaves_the_kind_blank(namecli):
    result = namecli("convert", "-", stdin=CSL.read_bytes().replace(b"Individual", b"Trust"))
    assert result.columns("kind") == [""] * 5


def test_an_id_outlasts_a_new_edition(namecli):
    header, person, company = CSL.read_bytes().splitlines(keepends=True)
    later = namecli("convert", "-", stdin=header + company.replace(b"Unit 4", b"Unit 5") + person)
    assert parties(later) == parties(namecli("convert", CSL))
    assert "csl-sdn-201" in parties(later)


def test_the_un_list(namecli):
    assert parties(namecli("convert", UN)) == {
        "un-XXi.001": (
            ["MOHAMMED YUSUF AL-KARMANI", "محمد يوسف الكرماني", "Abu Zaydan"],
            *("person", "1971-04-03; circa 1968; 1973 to 1975", "Yemen", "Example", "un"),
        ),
        "un-XXe.001": (
            ["TAHIRI & SONS EXCHANGE", "Tahiri Hawala"],
            *("organisation", "", "Morocco", "Example", "un"),
        ),
    }


def test_an_identifier_serves_as_evidence(namecli):
    namecli("convert", *FOLDER.iterdir(), "-o", "listed.csv")
    ships = "name,imo\nMORNING TERN,9000003\nEVENING TERN,9111115\n"
    result = namecli("match", "listed.csv", "--evidence", "imo=identifier", stdin=ships)
    assert result.columns("query", "match") == [("MORNING TERN", "AMBER SKUA")]


def test_files_are_told_by_content_and_make_one_list(namecli, write):
    files = [MAIN, ALIASES, CSL, UN]
    renamed = [write(f"{i}.dat", gzip.compress(f.read_bytes())) for i, f in enumerate(files)]
    result = namecli("convert", *renamed)
    assert (len(parties(result)), result.out) == (9, namecli("convert", *files).out)


def test_what_a_missing_file_would_add_is_said(namecli, write):
    assert "alias file" in namecli("convert", MAIN).err
    alone = namecli("convert", ALIASES)
    assert (len(alone.rows), "no main file has 2 of its entries" in alone.err) == (3, True)

    remarks = "Note " + "x" * 983 + "; a.k.a. 'SE"
    row = f'106,"GULL",-0- ,"ARMS",{"-0- ," * 7}"{remarks}"\r\n'
    long = write("long.csv", row.encode() + MAIN.read_bytes())
    assert "cut 1 of the remarks short" in namecli("convert", long, ALIASES).err
    whole = namecli("convert", long, ALIASES, write("c.csv", '106,"A MEW\'."\r\n'))
    assert (parties(whole)["ofac-106"][0], whole.err) == (["GULL", "SEA MEW"], "")


@pytest.mark.parametrize(
    ("path", "end"),
    [
        (MAIN, b"\r\n103"),
        (MAIN, b"nationality Ukr"),
        (MAIN, b'"vessel",'),
        (ALIASES, b'Wiktor",-0- \r\n'),
        (CSL, b"Halcyon Air"),
        (CSL, b"Unit 4"),
        (UN, b"</INDIVIDUALS>"),
    ],
)
def test_a_file_that_is_cut_short_is_an_error(path, end, namecli, write, tmp_path):
    data = path.read_bytes()
    cut = write("cut", data[: data.index(end) + len(end)])
    result = namecli("convert", UN, cut.name, "-o", "out.csv", code=1)
    assert result.err.startswith("namecli: error: cut, line ")
    assert (result.err.count("\n"), (tmp_path / "out.csv").exists()) == (1, False)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "is empty"),
        ("id,name\n1,Ann Lee\n", "unknown layout"),
        ("1,Ann Lee\n", "unknown layout"),
        ("1,Ann Lee,US\n\x1a", "unknown layout"),
        ("1,2,Ann,Lee,US\n\x1a", "unknown layout"),
        ("source,entity_number,name\nx,1,Ann\n", "no column 'type'"),
        ("<people/>", "unknown layout"),
        ("<CONSOLIDATED_LIST/>", "lists nobody"),
        ("<CONSOLIDATED_LIST>\n<SHIPS/></CONSOLIDATED_LIST>", "line 2: unknown layout"),
        ("<CONSOLIDATED_LIST><ENTITIES><ENTITY/></ENTITIES></CONSOLIDATED_LIST>", "lists nobody"),
        ('<?xml version="1.0" encoding="martian"?><CONSOLIDATED_LIST/>', "encoding"),
    ],
)
def test_other_files_are_refused(content, message, namecli):
    assert message in namecli("convert", "-", stdin=content, code=1).err


def test_xml_resolves_no_entity(namecli, write):
    write("other.txt", "OTHER FILE")
    doctype = '<!DOCTYPE CONSOLIDATED_LIST [<!ENTITY amp2 SYSTEM "other.txt">]>\n<CONS'
    text = UN.read_text(encoding="utf-8").replace("<CONS", doctype).replace("&amp;", "&amp2;")
    result = namecli("convert", write("list.xml", text), code=1)
    assert (result.out, "no list has a DOCTYPE" in result.err) == ("", True)
