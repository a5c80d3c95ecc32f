"""Each kind of column, on the spellings that real files have."""

import numpy as np
import pytest

from namecli._native.core import Strings
from namecli.comparisons.cells import Cells, compare_cells
from namecli.comparisons.kinds import KINDS
from namecli.comparisons.kinds.addresses import _packed, _parsed, parse_address
from namecli.comparisons.values import LEVEL_NAMES, Level


def level(name, left, right):
    """Of two cells. Each may be the first of a list, which is then its whole column."""
    kind, sides = KINDS[name](), []
    for cells in ([side] if isinstance(side, str) else side for side in (left, right)):
        kind = kind.settled_by(cells)
        sides += [Cells.read(Strings(cells), kind, name), np.zeros(1, np.int64)]
    return LEVEL_NAMES[compare_cells(kind.compare, *sides)[0]].upper()


SAME = {
    "address": [
        ["12 Mill Lane", "12 MILL LN", "12, Mill Lane", "Flat 2, 12 Mill Lane, Leeds LS1 4AB"],
        [
            "12 Mill Lane Leeds",
            "Rose Court, 12 Mill Ln.",
            "3rd Floor, 12 Mill Lane",
            "2/12 Mill Ln",
        ],
        ["c/o Acme Ltd, 12 Mill Lane", "Flat 2 12 Mill Lane", "12a Mill Lane", "12 A Mill Lane"],
        [
            "12 Mill Lane St Albans",
            "12 Mill Lane, Saint Albans",
            "12 Mill Lane\nSt. Albans\nAL1 1AA",
        ],
        ["12 The Green", "12 Green, Oxford"],
        [
            "123 N Main St Apt 4B, Springfield, IL 62704",
            "123 North Main Street #4-B",
            "123 Main St",
        ],
        ["123 N. Main St., Unit 4B", "123 MAIN ST N SPRINGFIELD IL 62704-1234", "123 Main St, 4B"],
        ["123 Main St Miami FL 33101", "123 Main Street, Miami, Florida", "123 Main St Fl 2"],
        ["123 Main St West Palm Beach", "123 E Main St, West Palm Beach, FL"],
        ["100 W 42 St", "100 West 42nd Street", "100 W. 42nd St., Suite 500, New York, NY 10036"],
        ["350 Fifth Avenue", "350 5th Ave", "350 5 AV"],
        ["1600 Pennsylvania Ave NW", "1600 Pennsylvania Avenue Northwest, Washington, DC 20500"],
        ["12 Broadway", "12 Broadway, Hartford CT 06101", "12 BROADWAY STE 3"],
        ["12 St Marks Pl", "12 Saint Mark's Place"],
        ["12 Court Street", "12 COURT ST BROOKLYN"],
        ["12 West Street", "12 W St"],
        ["45 Flat Rock Road", "45 FLAT ROCK RD LOT 7"],
        ["1200 Highway 54", "1200 US HWY 54", "1200 Hwy 54 W"],
        ["12345 County Road 12", "12345 CO RD 12"],
        ["PO Box 123", "P.O. Box 123, Austin, TX 78701", "POB 123", "Post Office Box #123"],
        ["Hauptstraße 12a, 10115 Berlin", "Hauptstr. 12 a", "Haupt-Str.12", "HAUPTSTRASSE 12"],
        ["Hauptstr. 12 10115 Berlin", "10115 Berlin, Hauptstr. 12", "Hauptstraße Nr. 12, 2. OG"],
        ["Müllerstraße 5", "Muellerstr. 5", "Muller Strasse 5"],
        ["Karl-Marx-Allee 3", "Karl Marx Allee 3, Berlin"],
        ["Am Markt 3", "Am Markt 3, 28195 Bremen", "Am Markt 3 28195 Bremen"],
        ["Straße des 17. Juni 135", "Str. des 17. Juni 135, Berlin"],
        ["Postfach 12 34 56", "Postfach 123456, 10115 Berlin"],
        [
            "12 bis rue de la Paix, 75002 Paris",
            "12B, r. de la Paix",
            "12 RUE DE LA PAIX 75002 PARIS",
        ],
        ["Apt 4, Bât B, 12 rue de l'Église", "12 rue de l Eglise", "12 rue de l’Eglise"],
        ["12 bd St-Germain", "12 boulevard Saint Germain, Paris"],
        ["3 rue du 8 Mai 1945", "3 Rue du 8 mai 1945, 69100 Villeurbanne"],
        ["5 av. Victor Hugo", "5, avenue Victor-Hugo"],
        ["BP 123", "B.P. 123 75001 Paris"],
        ["Calle Mayor 12, 3º B, 28013 Madrid", "C/ Mayor, 12", "C/Mayor nº 12, 3ºB", "Mayor 12"],
        ["Avda. de la Constitución, 5", "Avenida Constitucion 5, 41001 Sevilla"],
        ["Pº de la Castellana 100", "Paseo de la Castellana, 100"],
        ["Gran Vía 28", "Calle Gran Via, 28, Madrid"],
        ["Apartado de Correos 12", "Apdo. 12"],
    ],
    "phone": [
        [
            "+7 495 123 4567",
            "8 495 123 4567",
            "8 (495) 123-45-67",
            "74951234567",
            "007 495 1234567",
        ],
        ["+375 29 123 4567", "8 029 123-45-67"],
        ["+370 612 34567", "8 612 34567"],
        ["+36 1 234 5678", "06 1 234 5678"],
        ["+55 11 91234 5678", "0 21 11 91234-5678", "(11) 91234-5678"],
        ["+52 55 1234 5678", "+52 1 55 1234 5678", "044 55 1234 5678"],
        ["+39 06 1234 5678", "06 12345678"],
        ["+44 20 7946 0958", "+44 020 7946 0958", "011 44 20 7946 0958", "Tel: 020 7946 0958"],
        ["+49 30 1234567", "030/1234567", "030 1234567 / 0171 7654321"],
        [
            "1-212-555-0100",
            "212.555.0100 x12",
            "(212) 555-0100 (home)",
            "555-0100",
            "'+12125550100",
        ],
    ],
    "postcode": [
        ["02134", "2134", "02134-1234", "021341234", "02134 1234", "2134.0"],
        ["10115", "D-10115"],
        ["01310-100", "01310100"],
        ["K1A 0B1", "k1a0b1"],
    ],
    "sex": [
        ["M", "male", "1", "Männlich", "Homme", "муж.", "男"],
        ["F", "Female", "2", "w", "Mujer", "Ж", "K", "女性"],
    ],
    "country": [
        ["SE", "(1) Somali (2) Swedish", "a) Iraq b) Sweden", "1. Iraq 2. Sweden"],
        ["GB", "United Kingdom of Great Britain", "British citizen"],
        ["ME", "Montenegrin", "Republic of Montenegro"],
        ["MM", "Republic of the Union of Myanmar"],
        ["VN", "Socialist Republic of Vietnam"],
        ["TW", "Republic of China"],
    ],
    "identifier": [
        ["A1234567", "a 123-4567", "A1234567 (Iraq)", "(1) B7654321 (2) A1234567"],
        ["A1234567", "Passport no. A1234567", "PASSPORT: A1234567"],
        ["9000003", "IMO 9000003", "IMO9000003", "IMO No. 9000003", "imo-number: 9000003"],
        ["NO1234567", "no 1234567"],
    ],
    "number": [["45", "45.0", "45 years", "abt 45", "45 años"], ["0", "3/12", "7 months"]],
    "place": [["St. Louis", "SAINT LOUIS", "(1) Mosul (2) St Louis"], ["Texas", "TX"]],
    "email": [["ann@example.org", "mailto:Ann@Example.org", "bo@example.org, ann@example.org"]],
    "date": [
        ["1962-11-23", "22973", "22973.5", "621123", "231162", "112362", "196211", "2505"],
        ["1962-11-23", "-224294400", "-224294400000"],
    ],
}


@pytest.mark.parametrize(
    ("kind", "spellings"), [(kind, each) for kind, groups in SAME.items() for each in groups]
)
def test_spellings_of_one_value(kind, spellings):
    assert [each for each in spellings if level(kind, spellings[0], each) != "AGREES"] == []


def test_the_cache_of_streets_changes_no_parse():
    for text in [*(t for group in SAME["address"] for t in group), "771a Main St Apt 4"]:
        address = parse_address(text)
        assert _parsed(text) == (address.number, address.street, _packed(address[2:])), text


@pytest.mark.parametrize(
    ("kind", "left", "right", "expected"),
    [
        ("address", "6703 Melrose Ave.", "8800 Melrose Ave.", "CONFLICT"),
        ("address", "12 Mill Lane", "14 Mill Lane", "LOOSE"),
        ("address", "12 Mill Lane", "12 Mill Road", "CLOSE"),
        ("address", "12 Mill Lane, Leeds", "12 Mill Lane, York", "CLOSE"),
        ("address", "12 Main St Apt 4", "12 Main St Apt 5", "CLOSE"),
        ("address", "12 N Main St", "12 S Main St", "CLOSE"),
        ("address", "Calle Mayor 12, 3º A", "Calle Mayor 12, 3º B", "CLOSE"),
        ("address", "12 Melrose Ave", "12 Melrsoe Ave", "TYPO"),
        ("address", "12 Mill Lane", "Rose Cottage, Mill Lane", "PART"),
        ("address", "Calle Mayor 12", "Calle Mayor s/n, 28013 Madrid", "PART"),
        ("address", "100 W 42nd St", "100 W 43rd St", "CONFLICT"),
        ("address", "1200 Highway 54", "1200 Highway 70", "CONFLICT"),
        ("address", "12 rue de la Paix", "12 rue de la Gare", "CONFLICT"),
        ("address", "12 Boxwood Dr", "Box 12", "CONFLICT"),
        ("phone", "+1 495 123 4567", "+7 495 123 4567", "CONFLICT"),
        ("phone", "8 812 123 4567", "+7 495 123 4567", "CONFLICT"),
        ("postcode", ["21341234", "606140001"], "02134", "AGREES"),
        ("postcode", "SW1A", "SW1A 1AA", "LOOSE"),
        ("sex", ["M", "H"], ["F", "M"], "AGREES"),
        ("sex", ["M", "H"], ["M", "F"], "CONFLICT"),
        ("sex", ["1", "0"], ["0", "1"], "CONFLICT"),
        ("sex", ["1", "0"], ["F", "M"], "UNREADABLE"),
        ("sex", "M", "U", "UNREADABLE"),
        ("country", "(1) Somali (2) Swedish", "IQ", "CONFLICT"),
        ("country", "Iraq and Syria", "SY", "AGREES"),
        ("country", "Democratic Republic of Korea", "KR", "UNREADABLE"),
        ("country", "National ID", "ID", "UNREADABLE"),
        ("identifier", "INNES1234567", "ES1234567", "CONFLICT"),
        ("country", "Trinidad and Tobago / Korea, North", "KP", "AGREES"),
        ("country", "Iraq / Atlantis", "IQ", "AGREES"),
        ("country", "Iraq / Atlantis", "SY", "UNREADABLE"),
        ("place", ["North Carolina", "Ohio"], "South Carolina", "CONFLICT"),
        ("date", "1745-03-21", "21 Mar 1745", "AGREES"),
        ("date", "1745-03-21", "1782-06-02", "CONFLICT"),
        ("date", ["1341-09-02", "1520-01-05"], "1410-03-04", "CONFLICT"),
        ("date", "1341-09-02", "1962-11-23", "UNREADABLE"),
        ("date", "1962-11-23", "02/09/1341", "UNREADABLE"),
        ("date", "1962-11-23", "30000", "CONFLICT"),
        ("date", "1911-07-24", ["4223", "22973", "30000"], "AGREES"),
        ("date", "1911-07-24", "4223", "UNREADABLE"),
        ("date", "2005-11-23", ["05/11/23", "62/11/23"], "AGREES"),
        ("date", "2005-11-23", ["05/11/23", "23/11/62"], "CONFLICT"),
        ("date", "1970-04-03", "1960 or 03/04/1970", "AGREES"),
    ],
)
def test_levels(kind, left, right, expected):
    assert level(kind, left, right) == expected


@pytest.mark.parametrize(
    "name", ["address", "date", "phone", "postcode", "country", "sex", "number"]
)
def test_no_text_makes_a_parser_fail(name):
    pieces = [*"0123456789" * 2, *" ,-/.#+():\n²٣º", "st ", "rue ", "apt ", "n ", "12 ", "x", "de "]
    rng, kind = np.random.default_rng(1), KINDS[name]()
    texts = ["".join(rng.choice(pieces, rng.integers(1, 12))) for _ in range(2000)]
    cells = Cells.read(Strings([*texts, "9" * 5000]), kind.settled_by(texts), name)
    rows = np.arange(len(texts))
    levels = compare_cells(kind.compare, cells, rows, cells, rows)
    assert {*levels.tolist()} <= {Level.AGREES, Level.BLANK}


@pytest.mark.parametrize(
    "cell", ["{} Ltd, 12 Harbour Road, Leeds LS1 4AB", "Card payment to {} Ltd ref 88123401"]
)
def test_text_around_an_organisations_name_does_not_count(cell):
    kind, texts = KINDS["organisation"](), [*map(cell.format, ["Zenith", "Kestrel"])]
    assert level("organisation", *texts) == "CONFLICT"
    owners, terms = kind.blocking_terms(Cells.read(Strings(texts), kind, "firm").values)
    assert {*terms[owners == 0]}.isdisjoint(terms[owners == 1])


@pytest.mark.parametrize(
    ("name", "fillers", "real"),
    [
        ("phone", "999-999-9999|(555) 555-5555|No phone|unlisted", "999-999-9990"),
        ("email", "noemail@example.com|none@none.com|no email|Declined", "nona@example.com"),
        ("address", "Unknown Address|No address on file|Not provided", "1 No Name Rd"),
        ("identifier", "99-9999999|XXX-XX-XXXX|APPLIED FOR|TBD", "111111"),
        ("organisation", "INFORMATION REQUESTED PER BEST EFFORTS|Requested", "Pending Ltd"),
        ("date", "1/1/1900 12:00:00 AM|1/1/1900 0:00|12/30/1899|31.12.9999", "11/11/11"),
    ],
)
def test_a_filler_is_blank(name, fillers, real):
    assert {level(name, filler, filler) for filler in fillers.split("|")} == {"BLANK"}
    assert level(name, real, real) == "AGREES"


def test_in_plain_text_a_filler_is_a_value():
    assert level("text", "Declined", "Approved") == "CONFLICT"
