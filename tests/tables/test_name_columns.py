"""No header makes namecli read half a name in silence."""

import csv
import io
import random

import pytest

from namecli.linkage.inputs import read_list
from namecli.linkage.options import LinkOptions
from namecli.linkage.setup import Setup
from namecli.runtime.errors import DataError
from namecli.tables.headers import Header
from namecli.tables.layout import ReadOptions
from namecli.tables.names.columns import Columns
from namecli.tables.names.detection import detected
from namecli.tables.reader import Table
from namecli.tables.records import ColumnChoice, Picker
from namecli.tables.streams import Source

# Each person has a given name, a second given name, a family name and a second family name.
PEOPLE = {
    "en": "John Peter Smith Brown|Mary Ann Miller Jones|"
    "Robert James Taylor Wood|Linda Jane Clark Hill",
    "es": "María José García López|Juan Carlos Pérez Ruiz|"
    "Ana Isabel Torres Vega|Luis Miguel Ramos Díaz",
    "nl": "Jan Pieter Berg Visser|Anna Maria Dijk Smit|"
    "Willem Jacob Jansen Bos|Els Johanna Bakker Vos",
    "fi": "Aino Helmi Virtanen Niemelä|Eero Toivo Mäkinen Salo|"
    "Tuuli Aada Korhonen Aho|Veikko Onni Hämäläinen Laine",
    "ru": "Иван Петрович Иванов Орлов|Ольга Сергеевна Смирнова Белова|"
    "Пётр Ильич Соколов Зуев|Анна Львовна Попова Ким",
    "ar": "محمد أحمد الحسن علي|فاطمة خالد النجار عمر|"
    "يوسف إبراهيم الخطيب حسن|ليلى سعيد الحداد محمود",
    "zh": "小明 伟 王 李|秀英 芳 张 刘|建国 强 陈 杨|丽 娜 赵 黄",
    "rare": "Tavish Orlo Drazhenko Quillfeather|Ysolde Brann Tremblett Vorsk|"
    "Kerensa Ulm Colefax Zhurr|Ozzik Venn Wrobbit Askeli",
}
TOWNS = ["Leeds", "London", "Madrid", "Paris"]


def table_text(header, template, people):
    """Capitals in the template mark what is no part of the name. Returns the names' words too."""
    text, names = io.StringIO(), []
    writer = csv.writer(text)
    for i, person in enumerate(PEOPLE[people].split("|")):
        parts = dict(zip("gmfs", person.split(), strict=True)) | {"p": "van der"}
        others = {key.upper(): word for key, word in parts.items()}
        others |= {"I": i + 1, "T": TOWNS[i], "D": f"197{i}-01-22"}
        writer.writerow(cell.format(**parts, **others) for cell in template.split(","))
        own = (word for key, word in parts.items() if f"{{{key}}}" in template)
        names.append(sorted(" ".join(own).split()))
    return f"{header}\n{text.getvalue()}", names


def names_for_match(path):
    with Source(path) as source:
        table = Table(source, ReadOptions())
        picker = Picker.resolve(table.header, ColumnChoice(), table.sample)
        return [name for batch in picker.stream(table, 100) for name in batch.names]


def names_for_dedupe(path):
    table = read_list(path, ReadOptions(), [])
    setup = Setup(table, table, LinkOptions())
    return setup.raw_records(table, setup.schema.reference).whole_names().tolist()


READERS = pytest.mark.parametrize("read", [names_for_match, names_for_dedupe])


def is_whole(read, case, write):
    text, names = table_text(*case)
    return [sorted(name.split()) for name in read(write("in.csv", text))] == names


SETTLED_BY_HEADERS = [
    ("id,first_name,second_name", "{I},{g},{f}", "en"),
    ("Nombre,Apellido paterno", "{g},{f}", "es"),
    ("Nombre,Apellido paterno,Apellido materno", "{g} {m},{f},{s}", "es"),
    ("Nome,Sobrenome", "{g},{f}", "es"),
    ("Name,Last Name (required)", "{g},{f}", "en"),
    ("first,last", "{g},{f}", "en"),
    ("voornaam,tussenvoegsel,achternaam", "{g},{p},{f}", "nl"),
    ("First Name*,Last Name*,Email", "{g},{f},a@b.example", "en"),
    ("Surname,Middle Name,Given,Street Name", "{f},{m},{g},High St", "en"),
    ("Name,Vorname,Ort", "{f},{g},{T}", "en"),
    ("Name (Last),Name (First)", "{f},{g}", "en"),
    ("Customer First Name,Customer Last Name", "{g},{f}", "en"),
    ("user_first_name,user_last_name,user_name", "{g},{f},{G}1", "en"),
    ("CUSTFIRSTNAME,CUSTLASTNAME", "{g},{f}", "en"),
    ("name.given,name.family", "{g},{f}", "en"),
    ("Given name(s),Surname (as on ID)", "{g} {m},{f}", "en"),
    ("FIRST_NAME,SECOND_NAME,THIRD_NAME,FOURTH_NAME", "{g},{m},{s},{f}", "ar"),
    ("first_name,second_name,surname", "{g},{m},{f}", "en"),
    ("Фамилия,Имя,Отчество", "{f},{g},{m}", "ru"),
    ("Etunimi,Sukunimi", "{g},{f}", "fi"),
    ("Ad,Soyad", "{g},{f}", "rare"),
    ("Họ,Tên", "{f},{g}", "rare"),
    ("姓,名", "{f},{g}", "zh"),
    ("الاسم,اسم العائلة", "{g},{f}", "ar"),
    ("id,Nombre y apellidos,Ciudad", "{I},{g} {f} {s},{T}", "es"),
    ("id,ФИО", "{I},{g} {m} {f}", "ru"),
    ("name,first_name,last_name", "{g} {f},{G},{F}", "en"),
    ("name,last_name", "{g} {f},{F}", "en"),
    ("name,first,last", "{g} {f},{D},{D}", "en"),
    ("first_name,last_name,last_login,mother_name", "{g},{f},{D},{M}", "en"),
    ("first_name,last_name,contact_first_name,contact_last_name", "{g},{f},{M},{S}", "en"),
    ("id,name,Heimat", "{I},{g} {f},{T}", "en"),
    ("id,name,Heimat", "{I},{g} {f},{T}", "rare"),
]


@READERS
@pytest.mark.parametrize("case", SETTLED_BY_HEADERS, ids=lambda case: case[0])
def test_the_whole_name_and_no_notice(case, read, write, notices):
    assert (is_whole(read, case, write), notices) == (True, [])


SETTLED_BY_CELLS = [
    ("Name,Name 2", "{g},{f}", "en"),
    ("Name,Name 2", "{g} {m},{f} {s}", "es"),
    ("Name,", "{g},{f}", "rare"),
    ("id,Name,,,City", "{I},{f},{g},{m},{T}", "en"),
    ("Name,Unnamed: 1", "{g},{f}", "en"),
    ("Name 6,Name 1,Name 2", "{f},{g},{m}", "ar"),
    ("id,name,xq", "{I},{g},{f}", "en"),
    ("id,name,xq", "{I},{f},{g}", "en"),
    ("id,name,xq", "{I},{g},{f}", "ru"),
    ("id,xq,name", "{I},{f} {s},{g} {m}", "es"),
    ("id,name,dob,xq", "{I},{g},{D},{f}", "en"),
    ("Nombre,Paterno,Materno", "{g},{f},{s}", "es"),
    ("first_name,xq", "{g},{f}", "rare"),
    ("first_name,father_name", "{g},{m}", "ar"),
    ("first_name,father_name,family_name", "{g},{m},{f}", "ar"),
    ("Nom,Postnom,Prénom", "{f},{s},{g}", "en"),
    ("Ime,Očevo ime,Prezime", "{g},{m},{f}", "en"),
    ("first_name,second_name,xq", "{g},{m},{f}", "en"),
    ("Surname,Other Names", "{f},{g} {m}", "en"),
    ("Name,Clan Name", "{g},{f}", "en"),
    ("id,xp,xq", "{I},{g},{f}", "en"),
    ("id,xq,city", "{I},{g} {f},{T}", "en"),
]


@READERS
@pytest.mark.parametrize("case", SETTLED_BY_CELLS, ids=lambda case: case[0])
def test_the_whole_name_with_a_notice(case, read, write, notices):
    assert is_whole(read, case, write)
    assert ["judging by the cells" in each for each in notices] == [True]


@READERS
@pytest.mark.parametrize(
    "case",
    [
        ("id,name,xq", "{I},{g},{f}", "rare"),
        ("id,surname,xq", "{I},{f},{g}", "rare"),
        ("id,name,xq", "{I},{G},{g} {f}", "en"),
        ("Nombre,Apellido,Materno", "{g},{f},{s}", "es"),
        ("Name,Family group", "{g},{f}", "en"),
        ("name,name2", "{g} {f},{M} {S}", "en"),
        ("Bank Name,xq", "Bank of {T},{g} {f}", "en"),
    ],
    ids=lambda case: case[0],
)
def test_what_the_cells_do_not_settle_gets_a_notice(case, read, write, notices):
    read(write("in.csv", table_text(*case)[0]))
    assert ["choose other columns with -c" in each for each in notices] == [True]


@READERS
def test_the_subject_of_a_row_is_its_name_rather_than_a_company(read, write, notices):
    assert is_whole(read, ("Attendee,E-mail,Company", "{g} {f},a@b.example,Acme", "en"), write)
    assert ["'Company' could be it too" in each for each in notices] == [True]


@READERS
@pytest.mark.parametrize("people", PEOPLE)
@pytest.mark.parametrize("header", ["name,xq", "xp,name", "first_name,xq", "xp,surname", "xp,xq"])
@pytest.mark.parametrize("template", ["{g},{f}", "{g} {m},{f}", "{g},{f} {s}"])
def test_no_unknown_header_gives_half_a_name_in_silence(
    template, header, people, read, write, notices
):
    try:
        assert is_whole(read, (f"id,{header}", "{I}," + template, people), write) or notices
    except DataError as error:
        assert "choose the name column" in str(error)


def test_no_mix_of_headers_and_cells_makes_a_column_count_twice():
    headers = [
        *("name", "Name 2", "name3", "", "", "xp", "xq", "first_name", "second_name", "third name"),
        *(
            "middle",
            "surname",
            "last",
            "tussenvoegsel",
            "suffix",
            "father_name",
            "mother_last_name",
        ),
        *(
            "Full Name",
            "Supplier Name",
            "customer",
            "city",
            "contact_last_name",
            "apellido materno",
        ),
    ]
    people = [person.split() for person in PEOPLE["en"].split("|")]
    cells = [
        [" ".join(p[i] for i in at) for p in people] for at in ([0], [1], [2], [3], [0, 1], [0, 2])
    ]
    cells += [[""] * 4, [*"1234"], TOWNS, ["Zhurr", "Vorsk", "Ozzik", "Askeli"]]
    rng = random.Random(1)
    for _ in range(1000):
        names = rng.sample(headers, rng.randint(2, 5))
        held = rng.choices(cells, k=len(names))
        columns = Columns(Header("t", names), held.__getitem__, range(len(names)))
        positions = detected(columns, rng.random() < 0.5).positions
        assert len(positions) == len({*positions}), (names, held)


def test_parts_are_joined_in_the_order_of_their_language(write):
    def first_name(*case):
        return names_for_match(write("in.csv", table_text(*case)[0]))[0]

    assert (
        first_name("achternaam,tussenvoegsel,voornaam", "{f},{p},{g}", "nl") == "Jan van der Berg"
    )
    assert first_name("given,family", "{g},{f}", "zh") == "王 小明"
    assert first_name("Name 6,Name 1,Name 2", "{f},{g},{m}", "en") == "John Peter Smith"


def test_a_list_of_surnames_is_read_as_one(write, notices):
    text = "surname,frequency,origin,iso\nSmith,9,English,GB\nGarcia,7,Spanish,ES\n"
    assert (names_for_match(write("in.csv", text)), notices) == (["Smith", "Garcia"], [])


def test_a_first_row_of_names_is_not_taken_for_a_header(write):
    with pytest.raises(DataError, match="choose the name column"):
        names_for_match(write("in.csv", "John,Smith\nMary,Miller\nRobert,Taylor\n"))
    assert names_for_match(write("in.csv", "Last\nNimi\nHo\n")) == ["Last", "Nimi", "Ho"]
