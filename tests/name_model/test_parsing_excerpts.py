"""Noisy cells and their excerpts. The cases are model-labelled.

A case is a cell with its expected excerpt in «», or in ‹› if the noise is doubtful.
"""

import re

import pytest

from namecli._native.core import Strings
from namecli.name_model.parsing import EXCERPT, NOISY, SURELY_NOISY, parse, tokenize_all
from namecli.text.normalize import normalize_all

MARKED = r"""
«Orla Quexley» 00482913
«Orla Quexley» #1048
«Orla Quexley» passport no. X1234567
«Orla Quexley» INV-20231
«Orla Quexley» KD-2023177
«Orla Quexley» +44 20 7946 0958
«Orla Quexley» (212) 555-0147
«Orla Quexley» GB29 NWBK 6016 1331 9268 19
BE68 5390 0754 7034 «ORLA QUEXLEY»
00482913 «Norvex Logistics GmbH»
00482913 «LLC Norvex»
ON BEHALF OF «NORVEX BANK», USD 13,861.00
«Банк Норвекс Кредит», C/O Orla Quexley
«Norvex Logistics GmbH» 104
«QUEXLEY MENDEZ, Orla Jane» 12345678Z
«Ocean Star 2» 00482913
«Halvern Fund 2035» 00482913
«27 Main Street Holdings LLC» 00482913
«1104471 BC Ltd», 12 Main Street, Victoria
«Orla Lane» 12345678
«ООО "Волгатек"» ИНН 7701234567
«MV TALMAR STAR» V.023E
«TALMAR STAR» IMO 9123456
‹Orla Quexley› 80331
‹Orla Quexley› (10482)
‹Orla Quexley› 1042
‹Military Unit› 26165
80331 ‹Orla Quexley›

«Orla Quexley», 22 Acacia Avenue, Leeds LS1 4AB
«Orla Quexley», Rose Cottage, 22 Acacia Avenue
«Orla Quexley», Acacia Avenue, Leeds
«Orla Quexley», Leeds LS1 4AB
«Orla Quexley» Flat 2 14 Mill Lane York
«Orla Quexley» PO BOX 4411 SHARJAH UAE
«Orla Quexley» P.O. Box 12, Nairobi
«Orla Quexley» 450 W 33RD ST APT 4B NEW YORK NY 10001
«Orla Quexley» 1600 Pennsylvania Avenue
«Jean Dubreuil» 12 avenue Foch 75116 Paris FR
«Jean Dubreuil», 12, rue de la Paix, Paris
«Nicolas Varela Quintanar» Calle 50 No 12 Panama
«Marco Bellini» Via Giuseppe Verdi 5 20121 Milano
«Ivan Petrov», ul. Lenina 12, Moscow
«Ivan Petrov», Lenina 12, Moscow
«Иван Петров», г. Москва, ул. Ленина, д. 12
«Klaus Reuter» Hauptstraße 5 80331 München
«Klaus Reuter» Berliner Str. 5a 10115 Berlin
«Pieter de Vries» Keizersgracht 123 1015 CJ Amsterdam
«Holzmeier Bau GmbH» Alte Landstrasse 5
«Talmar Ltd», 14 George Hartwell Street, London
«Talmar Co., Ltd.», Room 1201, 88 Century Avenue, Shanghai
«Ocean Star 2» 14 Harbour Road Dubai
«王建国» 北京市朝阳区建国路88号
‹Omar Karmani› 17 Gulberg Lahore Pakistan

PAYMENT TO «CREDIT TALMAR»
PAYMENT TO «IBM»
Payment to «ORLA QUEXLEY» ref 123
DIRECT DEBIT PAYMENT TO «DE VRIES LTD»
FASTER PAYMENT TO «ORLA QUEXLEY» REF RENT
12/03/2024 CARD PAYMENT TO «NORVEX LTD»
SEPA CREDIT TRANSFER «ORLA QUEXLEY»
SEPA-UEBERWEISUNG «KLAUS REUTER»
BONIFICO A FAVORE DI «MARCO BELLINI»
TRANSFERENCIA DE «ANTONIO GARCIA»
VIREMENT DE «JEAN DUBREUIL»
UPI/DR/412345678901/«AMIT SHARMA»/HDFC
IMPS/412345678901/HDFC/«AMIT SHARMA»
NEFT-HDFC0001234-«ANITA KULKARNI»-RENT
WIRE TRANSFER FROM «ORLA QUEXLEY» FOR CONSULTING
Payment for invoice 4471 to «Orla Quexley»
/BNF/«ORLA QUEXLEY»/INV/123456
«MT OCEAN LARK» VOY 12
«Li Wei» No. 88 Jianguo Road Beijing
INVOICE 4471 «Orla Quexley»
«Orla Quexley» - invoice March
SQ *«BRAMBLEWICK BAKERY»
CCV*«BAKKERIJ VELDKAMP»
PAYPAL *«NORVEXSOFT» 4029357733
«QUILLMART» #4471 SPRINGFIELD IL
:50K:/12345678\n«ORLA QUEXLEY»\nMILL HOUSE\nLEEDS
:59:/GB29NWBK60161331926819 «TALMAR SHIPPING SA» 2 PLACE DE LA GARE 75002 PARIS
:50F:/12345678 1/«ORLA QUEXLEY» 2/MILL HOUSE 3/GB/LEEDS
‹ORLA QUEXLEY›\nMILL HOUSE\nLEEDS
Name: «Orla Quexley», DOB: 12/03/1980, Nationality: Irish
Amount: 12 Beneficiary: «Norvex Ltd»
Attn: «Orla Quexley»

«Quillmart Ltd» Attn: Accounts Payable
«Orla Quexley» c/o Oakfield Care Home
«Norvex Pty Ltd» ATF The Brandt Family Trust
«Greenholt Foods», a division of Talmar Inc
«Halvern (UK) Ltd» (in liquidation)
«Imran Qureshi» S/O Abdul Qureshi
«Faisal Mehmood» son of Tariq Mehmood
‹Holzmeier GmbH› Zweigniederlassung Hamburg
‹Talmar Bank plc›, Singapore Branch
‹Hualan Trading Co Ltd› Shenzhen Branch
‹Halvern Trading LLC› (Dubai Branch)
Representative Office of ‹Seversvyaz JSC› in Kazakhstan
Филиал ‹ООО Северсвязь› в г. Казани
"""
NOISY_CELLS = [line.replace(r"\n", "\n") for line in MARKED.splitlines() if line]
WRAPPED = [re.sub("[«»‹›]", "", cell) for cell in NOISY_CELLS]

PLAIN = [
    *("Ocean Star 2", "Fund 2035", "Smith, John, 1950-", "Smith, John Albert, 1950-2010"),
    *("27th Scientific Centre", "1104471 BC Ltd", "9123-4567 Quebec Inc.", "Peter Lane"),
    *("27 Main Street Holdings LLC", "Payment Systems LLC", "Wall Street Capital", "Olive Branch"),
    *("Wire Transfer Services Inc", "Halvern S&P 500 Index Fund", "Talmar 3000 Index Fund"),
    *("Ganesan s/o Subramaniam", "Home Health Care of Texas", "Talmar Fund 2 Park Place LLC"),
    *("Ural Branch of the Academy of Sciences", "Aviation Repair Plant No. 558", "Yang Yang"),
    *("John Smith 12 March 1980", "Talmar Mortgage Trust 2006-1", "Star Wars: Talmar Club"),
]


def words_of(parses):
    return [[(word.text, word.role, word.flags) for word in each.words] for each in parses]


@pytest.mark.parametrize(("marked", "cell"), list(zip(NOISY_CELLS, WRAPPED, strict=True)))
def test_the_excerpt_parses_as_a_cell_of_its_own(marked, cell):
    alone, parses = parse(re.split("[«»‹›]", marked)[1]).parses, parse(cell).parses
    excerpts, wholes = parses[: len(alone)], parses[len(alone) :]
    assert words_of(excerpts) == words_of(alone)
    assert [each.flags for each in excerpts] == [each.flags | EXCERPT for each in alone]
    noise = {each.flags & (EXCERPT | NOISY | SURELY_NOISY) for each in wholes}
    assert noise == {NOISY | SURELY_NOISY if "«" in marked else NOISY}


@pytest.mark.parametrize("cell", PLAIN)
def test_a_plain_name_is_not_noisy(cell):
    assert not any(each.flags & (EXCERPT | NOISY) for each in parse(cell).parses)


@pytest.mark.parametrize(
    "cell",
    [
        "22 Acacia Avenue, Leeds, Orla Quexley",
        "Surname: Quexley Given name: Orla",
        "Refund Orla Quexley",
        "INV2231ORLA QUEXLEY",
        "Global Systems LLC 00482913",
    ],
)
def test_a_noisy_cell_may_have_no_excerpt(cell):
    assert {each.flags & (EXCERPT | NOISY | SURELY_NOISY) for each in parse(cell).parses} == {NOISY}


def test_the_whole_cell_keeps_its_own_capitals():
    assert parse("Payment to JRT QUEXLEY", "organisation").parses[-1].words[2].flags
    assert not parse("PAYMENT TO IBM", "organisation").parses[-1].words[2].flags


def test_the_markers_are_in_the_canonical_text_but_not_in_its_plain_letters():
    texts = tokenize_all(Strings(["Payment to Peter Brandt ref 123", "Peter Brandt 80331"]))
    assert texts.tolist() == ["payment to [ peter brandt ] ref 123", "[ peter brandt ]? 80331"]
    plain = Strings(["payment to peter brandt ref 123", "peter brandt 80331"])
    assert normalize_all(texts, "latin").tolist() == normalize_all(plain, "latin").tolist()


def test_an_excerpt_keeps_the_users_spelling():
    words = parse("Payment to J&uuml;rgen O'Dwyer ref 123").parses[0].words
    assert [word.written for word in words] == ["J&uuml;rgen", "O'Dwyer"]
