"""Each published format, on invented parties. Two formats of one list must give the same rows."""

import csv
import io
import json
import zipfile
from contextlib import suppress

import pytest
import xlsxwriter
from helpers import EXAMPLES

from namecli.runtime.errors import DataError
from namecli.store.reference import Reference
from namecli.tables.layout import ReadOptions
from namecli.tables.records import ColumnChoice
from namecli.watchlists.job import convert, summary

FOLDER = EXAMPLES / "published"
REGIME = "The Example (Sanctions) Regulations 2099"


def table(headers, rows, delimiter=","):
    text = io.StringIO()
    writer = csv.DictWriter(text, headers.split("|"), delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def zipped(**members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def sample(name):
    return (FOLDER / name).read_bytes().decode()


@pytest.fixture
def parties(write, notices):
    """Each id's names with their roles, and then kind, born, country, program, identifier,
    edition."""

    def read(*contents):
        found = {}
        paths = [str(write(f"list{i}", content)) for i, content in enumerate(contents)]
        for id, name, *shared, source, role, identifier, edition in convert(paths, None).rows:
            names, *first = found.setdefault(id, ({}, *shared, identifier, edition))
            assert (first, id.startswith(source)) == ([*shared, identifier, edition], True)
            names[name] = role
        return found

    return read


EU = {
    "eu-EU.90001.11": (
        {
            "Oksana Petrovna Belozerskaya": "primary",
            "Оксана Петровна Белозерская": "alias",
            "Ksyusha Belaya": "weak",
            "Oxana Belozerskaia": "alias",
        },
        *("person", "1975-03-08; circa 1977", "RU", "EXA", "75 0012345", "2026-02-09"),
    ),
    "eu-EU.90002.22": (
        {"Volgatek Instrument Works JSC": "primary"},
        *("organisation", "", "RU", "EXA", "1020000000017", "2026-02-09"),
    ),
}


def eu_csv():
    headers = (
        "fileGenerationDate|Entity_LogicalId|Entity_EU_ReferenceNumber|Entity_SubjectType"
        "|Entity_Regulation_Programme|NameAlias_LastName|NameAlias_FirstName|NameAlias_MiddleName"
        "|NameAlias_WholeName|NameAlias_Function|NameAlias_Remark|Address_CountryIso2Code"
        "|BirthDate_BirthDate|BirthDate_Day|BirthDate_Month|BirthDate_Year|BirthDate_YearRangeFrom"
        "|BirthDate_YearRangeTo|BirthDate_Circa|Identification_Number|Identification_LatinNumber"
        "|Identification_NameOnDocument|Citizenship_CountryIso2Code|Citizenship_CountryDescription"
    )
    person, company = (
        dict(zip(headers.split("|"), ["09/02/2026", *own, "EXA"], strict=False))
        for own in (("900001", "EU.90001.11", "P"), ("900002", "EU.90002.22", "E"))
    )
    whole = "NameAlias_WholeName"
    details = [
        (person, {whole: "Oksana Petrovna Belozerskaya", "NameAlias_Function": "Deputy; acting"}),
        (person, {whole: "Оксана Петровна Белозерская", "NameAlias_FirstName": "Оксана"}),
        (person, {whole: "Ksyusha Belaya", "NameAlias_Remark": "low quality alias"}),
        (company, {whole: "Volgatek Instrument Works JSC"}),
        (person, {"Address_CountryIso2Code": "BY"}),
        (person, {"BirthDate_BirthDate": "1975-03-08", "BirthDate_Circa": "NO"}),
        (person, {"BirthDate_Year": "1977", "BirthDate_Circa": "YES"}),
        (person, {"Identification_Number": "75 0012345"}),
        (person, {"Identification_NameOnDocument": "Oxana Belozerskaia"}),
        (person, {"Citizenship_CountryIso2Code": "RU", "Citizenship_CountryDescription": "RUSSIA"}),
        (company, {"Address_CountryIso2Code": "RU", "Identification_Number": "1020000000017"}),
    ]
    return "\ufeff" + table(headers, [party | own for party, own in details], ";")


def test_the_eu_list(parties, notices):
    assert (parties(sample("eu.xml")), parties(eu_csv()), notices) == (EU, EU, [])


@pytest.mark.parametrize(
    ("attributes", "born"),
    [
        ('year="1961" monthOfYear="4"', "1961-04"),
        ('circa="true" yearRangeFrom="1955" yearRangeTo="1958"', "1955 to 1958"),
        ('calendarType="ISLAMIC" year="1354"', ""),
    ],
)
def test_the_eu_s_partial_dates(attributes, born, parties):
    text = sample("eu.xml").replace('circa="true" calendarType="GREGORIAN" year="1977"', attributes)
    assert parties(text)["eu-EU.90001.11"][2] == f"1975-03-08; {born}".strip("; ")


def test_the_eu_s_name_parts_count_if_the_whole_name_lacks_them(parties):
    text = sample("eu.xml").replace('lastName="Belozerskaya"', 'lastName="Orlik"')
    assert parties(text)["eu-EU.90001.11"][0]["Oksana Petrovna Orlik"] == "alias"


def test_the_eu_s_older_csv_repeats_the_header_of_its_id(parties, notices):
    text = (
        "Date_file;Entity_logical_id;Subject_type;Programme;Entity_logical_id;Naal_lastname;"
        "Naal_firstname;Naal_middlename;Naal_wholename;Addr_country;Birt_date;Iden_number;"
        "Citi_country;EU_ref_num\n"
        "09/02/2026;7;P;EXA;7;Orlik;Ivo;;Ivo Orlik;;;;;EU.7.1\n"
        "09/02/2026;7;P;EXA;;;;;;BLR;1961-04-02;L191000 (passport-National passport);RUS;EU.7.1\n"
    )
    party = (
        {"Ivo Orlik": "primary"},
        "person",
        "1961-04-02",
        "RUS",
        "EXA",
        "L191000",
        "2026-02-09",
    )
    assert (parties(text), notices) == ({"eu-EU.7.1": party}, [])


UK = {
    "uk-EXA0001": (
        {
            "Farid Nabil HADDOUSH": "primary",
            "Abu Tarek": "weak",
            "Fareed Hadoush": "alias",
            "فريد نبيل حدوش": "alias",
        },
        *("person", "1969-07-04; 1970", "Syria", REGIME, "N0012345", "2026-02-10"),
    ),
    "uk-EXA0002": (
        {"Quillon Metals Trading FZE": "primary"},
        *("organisation", "", "United Arab Emirates", REGIME, "400123; 7700000017", "2026-02-10"),
    ),
    "uk-EXA0003": (
        {"AMBER SKUA": "primary"},
        *("vessel", "", "Gabon", REGIME, "9000003", "2026-02-10"),
    ),
}


def uk_csv(kind="Designation Type"):
    headers = (
        "Last Updated|Unique ID|Name 6|Name 1|Name 2|Name 3|Name 4|Name 5|Name type|Alias strength"
        f"|Name non-latin script|Non-latin script type|Regime Name|{kind}|Address Country|D.O.B"
        "|Nationality(/ies)|National Identifier number|Passport number"
        "|Business registration number (s)|IMO number|Current believed flag of ship|Year Built"
    )
    person = {
        "Unique ID": "EXA0001",
        kind: "Individual",
        "Address Country": "Lebanon",
        "Name non-latin script": "فريد نبيل حدوش",
        "Non-latin script type": "Arabic",
        "Nationality(/ies)": "Syria",
        "Passport number": "N0012345",
    }
    names = [
        {"Name 6": "Abu Tarek", "Name type": "ALias", "Alias strength": "Low quality a.k.a"},
        {"Name 6": "HADDOUSH", "Name 1": "Farid", "Name 2": "Nabil"},
        {"Name 6": "Hadoush", "Name 1": "Fareed", "Name type": "Primary Name Variation"},
    ]
    rows = [
        *(person | name | {"D.O.B": day} for name in names for day in ("04/07/1969", "dd/mm/1970")),
        {"Unique ID": "EXA0002", "Name 6": "Quillon Metals Trading FZE", kind: "Entity"}
        | {"Address Country": "United Arab Emirates"}
        | {"Business registration number (s)": "(1) Licence no. 400123 (2) TIN: 7700000017"},
        {"Unique ID": "EXA0003", "Name 6": "AMBER SKUA", kind: "Ship", "IMO number": "IMO9000003"}
        | {"Current believed flag of ship": "Gabon"},
    ]
    shared = {"Regime Name": REGIME, "Name type": "Primary name"}
    return "Report Date: 10-Feb-2026\r\n" + table(headers, [shared | row for row in rows])


def test_the_uk_list(parties, notices):
    texts = sample("uk.xml"), uk_csv(), uk_csv("Individual, Entity, Ship").encode("utf-16")
    assert ([*map(parties, texts)], notices) == ([UK] * 3, [])


OFAC_MAIN = (
    '7,"ORLIK, Ivo","individual","ARMS] [CYBER",' + "-0- ," * 7 + '"DOB 02 Apr 1961; alt. DOB circa'
    " 1963; POB Split; nationality Serbia; Phone Number 5550100; Passport AB 123456 (Serbia) issued"
    " 01 Jan 2010 expires 2020; SWIFT/BIC ORLKRSBG; a.k.a. 'The Owl'; Linked To: 7 SEAS 2000.\"\r\n"
    '8,"GULL","vessel","ARMS",' + "-0- ," * 5 + '"Togo",-0- ,'
    '"Vessel Registration Identification IMO 9000003."\r\n\x1a'
)
OFAC_ALIASES = '7,1,"aka","ORLIC, Ivan",-0- \r\n\x1a'
OFAC_XML = """<?xml version="1.0" standalone="yes"?>
<sdnList xmlns="http://tempuri.org/sdnList.xsd">
<publshInformation><Publish_Date>02/03/2026</Publish_Date><Record_Count>2</Record_Count>
</publshInformation>
<sdnEntry><uid>7</uid><firstName>Ivo</firstName><lastName>ORLIK</lastName>
<sdnType>Individual</sdnType><programList><program>ARMS</program><program>CYBER</program>
</programList><idList><id><idType>Phone Number</idType><idNumber>5550100</idNumber></id>
<id><idType>Passport</idType><idNumber>AB 123456</idNumber></id>
<id><idType>SWIFT/BIC</idType><idNumber>ORLKRSBG</idNumber></id></idList>
<akaList><aka><uid>1</uid><type>a.k.a.</type><category>strong</category><lastName>ORLIC</lastName>
<firstName>Ivan</firstName></aka><aka><category>weak</category><lastName>The Owl</lastName></aka>
</akaList><nationalityList><nationality><country>Serbia</country></nationality></nationalityList>
<dateOfBirthList><dateOfBirthItem><dateOfBirth>02 Apr 1961</dateOfBirth></dateOfBirthItem>
<dateOfBirthItem><dateOfBirth>circa 1963</dateOfBirth></dateOfBirthItem></dateOfBirthList>
</sdnEntry>
<sdnEntry><uid>8</uid><lastName>GULL</lastName><sdnType>Vessel</sdnType>
<programList><program>ARMS</program></programList><vesselInfo><vesselFlag>Togo</vesselFlag>
</vesselInfo><idList><id><idType>Vessel Registration Identification</idType>
<idNumber>IMO 9000003</idNumber></id></idList></sdnEntry>
</sdnList>"""


def ofac_enhanced():
    def name(*spellings, is_primary="false", is_weak="false"):
        translations = "".join(
            f"<translation><isPrimary>{str(not i).lower()}</isPrimary><script>Any</script>"
            f"<formattedFullName>{text}</formattedFullName></translation>"
            for i, text in enumerate(spellings)
        )
        return (
            f"<name><isPrimary>{is_primary}</isPrimary><isLowQuality>{is_weak}</isLowQuality>"
            f"<translations>{translations}</translations></name>"
        )

    def entity(id, type, programs, names, features, documents):
        listed = "".join(f"<sanctionsProgram>{each}</sanctionsProgram>" for each in programs)
        details = "".join(
            f"<feature><type>{t}</type><value>{v}</value></feature>" for t, v in features
        )
        return (
            f'<entity id="{id}"><generalInfo><entityType>{type}</entityType></generalInfo>'
            f"<sanctionsPrograms>{listed}</sanctionsPrograms><names>{''.join(names)}</names>"
            f"<features>{details}</features><identityDocuments><identityDocument>"
            "<type>{}</type><name>{}</name><documentNumber>{}</documentNumber>".format(*documents)
            + "</identityDocument></identityDocuments></entity>\n"
        )

    names = [
        name("ORLIC, Ivan"),
        name("ORLIK, Ivo", "ОРЛИК, Иво", is_primary="true"),
        name("The Owl", is_weak="true"),
    ]
    features = [
        *(("Birthdate", "02 Apr 1961"), ("Birthdate", "circa 1963")),
        ("Nationality Country", "Serbia"),
    ]
    imo = "Vessel Registration Identification", "GULL", "IMO 9000003"
    return (
        '<sanctionsData xmlns="urn:example"><publicationInfo><dataAsOf>2026-02-03T00:00:00'
        "</dataAsOf></publicationInfo><entities>\n"
        + entity(
            7,
            "Individual",
            ["ARMS", "CYBER"],
            names,
            features,
            ("Passport", "The Owl", "AB 123456"),
        )
        + entity(
            8, "Vessel", ["ARMS"], [name("GULL", is_primary="true")], [("Vessel Flag", "Togo")], imo
        )
        + "</entities></sanctionsData>"
    )


def test_ofac_s_formats_agree(parties, notices):
    def expected(edition, identifiers="AB 123456; ORLKRSBG", **more):
        names = {"ORLIK, Ivo": "primary", "ORLIC, Ivan": "alias", "The Owl": "weak", **more}
        shared = "person", "1961-04-02; circa 1963", "Serbia", "ARMS; CYBER", identifiers, edition
        vessel = {"GULL": "primary"}, "vessel", "", "Togo", "ARMS", "9000003", edition
        return {"ofac-7": (names, *shared), "ofac-8": vessel}

    assert parties(zipped(a=OFAC_ALIASES, b=OFAC_MAIN)) == expected("")
    assert parties(OFAC_XML) == expected("2026-02-03")
    enhanced = parties(zipped(**{"SDN_ENHANCED.XML": ofac_enhanced()}))
    assert enhanced == expected("2026-02-03", "AB 123456", **{"ОРЛИК, Иво": "alias"})
    assert notices == []
    parties(OFAC_XML.replace("Count>2", "Count>3"))
    assert notices[0].endswith("it has 2 entries, but says that it has 3")


def dfat_workbook():
    born, about = "Approximately 1953, 4/05/1955, Nov-56", "Passport no: a) D0001234 b) 9003000."
    person = born, "Korea, Republic of, Chad", about, "", "1718 (DPRK)", "2026-01-20"
    rows = [
        [
            "Reference",
            "Name of Individual or Entity",
            "Type",
            "Name Type",
            "Alias Strength",
            "Date of Birth",
            "Citizenship",
            "Additional Information",
            "IMO Number",
            "Committees",
            "Control Date",
        ],
        [3, "RI Tae Gon", "Individual", "Primary Name", "", *person],
        ["3a", "리태곤", "", "Original Script", "", *person],
        ["3aa", "Tiger;", "Individual", "Alias", "Weak", *person],
        [30, "GULL", "Vessel", "Primary Name", *[""] * 4, 9000003, "Ships", "2026-02-05"],
    ]
    packed = io.BytesIO()
    with xlsxwriter.Workbook(packed, {"in_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
    return packed.getvalue()


def test_australia_s_workbook(parties, notices, namecli):
    assert parties(dfat_workbook()) == {
        "dfat-3": (
            {"RI Tae Gon": "primary", "리태곤": "alias", "Tiger": "weak"},
            *("person", "circa 1953; 1955-05-04; 1956-11", "Korea, Republic of; Chad"),
            *("1718 (DPRK)", "D0001234; 9003000", "2026-02-05"),
        ),
        "dfat-30": ({"GULL": "primary"}, "vessel", "", "", "Ships", "9000003", "2026-02-05"),
    }
    assert notices == []
    assert len(namecli("convert", "-", stdin=dfat_workbook()).rows) == 4


def ftm(**more):
    def entity(id, schema, target, **properties):
        shared = {"datasets": ["xx_list"], "last_seen": "2026-02-01T05:00:00", "target": target}
        own = {"id": id, "caption": "Ivo Orlik", "schema": schema, "properties": properties}
        return json.dumps(own | shared) + "\n"

    person = {
        "name": ["ORLIK Ivo", "Ivo Orlik"],
        "weakAlias": ["Owl"],
        "firstName": ["Ivo"],
        **more,
    }
    person |= {"birthDate": ["1961"], "nationality": ["rs"], "country": ["ch"]}
    return (
        entity("Q1", "Person", True, **person, passportNumber=["AB123456"], programId=["XX-1"])
        + entity("a1", "Address", False, name=["Orlik House"])
        + entity("c1", "Company", False, name=["Orlik d.o.o."], jurisdiction=["rs"])
    )


SIMPLE = (
    "id,schema,name,aliases,birth_date,countries,identifiers,program_ids,dataset,last_seen\n"
    'c2,LegalEntity,"A; B Ltd","""OOO """"Vega; Star"""""";Vega",,ru;cy,7700000017;IMO9000003,,'
    "Example List,2026-02-01T05:00:00\n"
)


def test_opensanctions(parties, notices):
    assert parties(ftm(), SIMPLE) == {
        "opensanctions-Q1": (
            {"Ivo Orlik": "primary", "ORLIK Ivo": "alias", "Owl": "weak"},
            *("person", "1961", "rs", "XX-1", "AB123456", "2026-02-01"),
        ),
        "opensanctions-related-c1": (
            {"Orlik d.o.o.": "primary"},
            *("organisation", "", "rs", "xx_list", "", "2026-02-01"),
        ),
        "opensanctions-c2": (
            {"A; B Ltd": "primary", 'OOO "Vega; Star"': "alias", "Vega": "alias"},
            *("", "", "ru; cy", "Example List", "7700000017; 9000003", "2026-02-01"),
        ),
    }
    assert notices == []


@pytest.mark.parametrize(
    ("content", "field"),
    [
        (sample("un.xml").replace("THIRD_NAME", "FIFTH_NAME"), "FIFTH_NAME"),
        (sample("eu.xml").replace('gender="F"', 'maiden="Orlik"'), "nameAlias@maiden"),
        (
            sample("eu.xml").replace(
                "</export>", '<ship><nameAlias wholeName="X"/></ship></export>'
            ),
            "ship/nameAlias@wholeName",
        ),
        (sample("uk.xml").replace("Name2>", "Patronymic>"), "Names/Name/Patronymic"),
        (
            OFAC_XML.replace("<vesselInfo>", "<vesselInfo><exName>TERN</exName>"),
            "vesselInfo/exName",
        ),
        (ofac_enhanced().replace("<names>", "<names><other>Ivo</other>"), "names/other"),
        (uk_csv().replace("Non-latin script type", "Former name"), "Former name"),
        (eu_csv().replace("NameAlias_Function", "NameAlias_Native"), "NameAlias_Native"),
        (ftm(tradeName=["Owl Arms"]), "tradeName"),
    ],
    ids=lambda value: value[-20:].strip(),
)
def test_an_unknown_field_that_may_hold_a_name_gets_one_notice(content, field, parties, notices):
    assert parties(content)
    assert [f"the unknown field {field!r} may hold names" in each for each in notices] == [True]


def test_a_missing_column_of_details_gets_a_notice(parties, notices):
    assert parties(uk_csv().replace("D.O.B", "Born"))["uk-EXA0001"][2] == ""
    assert ["no column 'D.O.B'" in each for each in notices] == [True]


@pytest.mark.parametrize(
    ("content", "line", "kept"),
    [
        (sample("consolidated.csv") + "Entity List (EL),,,,,Unit 9,,,,,,\n", 4, 2),
        (sample("un.xml").replace("<ENTITIES>", "<ENTITIES><ENTITY/>"), 22, 2),
        (sample("uk.xml").replace("AMBER SKUA", " "), 37, 2),
        (uk_csv().replace("AMBER SKUA", ""), 10, 2),
        (zipped(a=OFAC_MAIN.replace('"GULL"', "-0- "), b=OFAC_ALIASES), 2, 1),
    ],
    ids=["csl", "un", "uk-xml", "uk-csv", "ofac"],
)
def test_an_entry_without_a_name_is_skipped_with_a_notice(content, line, kept, parties, notices):
    assert len(parties(content)) == kept
    assert [each.partition(": ")[2] for each in notices] == [
        f"skipped for want of a name: the entry on line {line}"
    ]


def test_a_name_too_long_to_match_leaves_the_name_inside_it(parties, notices):
    text = sample("consolidated.csv").replace(
        " Halcyon Avionics Ltd.", "Vega including " + "x " * 500
    )
    assert [*parties(text).values()][1][0] == {"Vega": "alias", "Halcyon Air Parts": "alias"}
    assert "line 3: a name of over 1,000 characters is left out" in notices[0]


def test_a_name_in_the_note_of_a_un_alias_gets_a_row(parties):
    note = "Zaydan</ALIAS_NAME><NOTE>(original script: أبو زيدان), previously listed as</NOTE>"
    names = parties(sample("un.xml").replace("Zaydan</ALIAS_NAME>", note))["un-XXi.001"][0]
    assert [*names.items()][2:] == [("Abu Zaydan", "weak"), ("أبو زيدان", "weak")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (sample("eu.xml")[:-12], "line 26: the XML is cut short"),
        (sample("uk.xml").replace("EXA0002", ""), "line 25: the entry lacks its number"),
        (uk_csv()[:-12], "line 10: 21 cells where the table has 23"),
        (uk_csv().replace("Name 5", "Name V"), "no column 'Name 5'"),
        (ftm()[:-9], "line 3: the JSON is cut short"),
        (ftm(alias=["\ud800"]), "line 1: the JSON is cut short or damaged"),
        ('{"name": "Ann"}', "line 1: unknown layout"),
        (zipped(a=OFAC_XML)[:-30], "the zip archive is cut short"),
        (zipped(a=OFAC_XML).replace(b"a", b"b", 1), "cut short or damaged"),
        (zipped(a=OFAC_XML, b="Read me"), r"list0 \(b\): unknown layout"),
        ("<!DOCTYPE html><html>", "is this a web page"),
        ("Last Updated,27/01/2026\nName 6,Name 1,Alias Quality,Group ID\n", "OFSI's list closed"),
        ("<Sanctions><ReferenceValueSets/></Sanctions>", "download the enhanced one"),
        ("<export>" + "<a>" * 99, "nested over 50 deep"),
    ],
    ids=lambda value: "file" if isinstance(value, bytes) else ascii(value[-20:]),
)
def test_a_faulty_file_is_an_error(content, message, parties):
    with pytest.raises(DataError, match=message):
        parties(content)


@pytest.mark.parametrize(
    "content", [eu_csv(), uk_csv(), dfat_workbook(), ftm(), SIMPLE], ids=range(5)
)
def test_a_published_table_that_was_not_converted_gets_a_notice(content, write, notices):
    with suppress(DataError):  # Some have no evident name column.
        Reference.open(write("list", content), ReadOptions(), ColumnChoice())
    assert sum("`namecli convert` first" in each for each in notices) == 1


def test_two_editions_of_one_list_get_a_notice(notices, write):
    old, new = sample("uk.xml"), sample("uk.xml").replace("10/02/2026", "11/02/2026")
    convert([str(write("old", old)), str(write("eu", sample("eu.xml")))], None)
    assert notices == []
    both = convert([str(write("old", old)), str(write("new", new))], None)
    assert ["(2026-02-11) seem to be two editions" in each for each in notices] == [True]
    assert [line.split(" with ")[0] for line in summary(both)] == [
        "uk, edition of 2026-02-10: 3 parties",
        "uk, edition of 2026-02-11: 3 parties",
    ]
