"""The consolidated list of the UN Security Council, in XML."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from namecli.tables.streams import Source
from namecli.watchlists.listings import ORGANISATION, PERSON, Listing
from namecli.watchlists.markup import Document

SOURCE = "un"

_ROOT = "CONSOLIDATED_LIST"
_SECTIONS = {"INDIVIDUALS": ("INDIVIDUAL", PERSON), "ENTITIES": ("ENTITY", ORGANISATION)}
_NAME_PARTS = ("FIRST_NAME", "SECOND_NAME", "THIRD_NAME", "FOURTH_NAME")
_TIME = re.compile(r"(?<=^\d{4}-\d\d-\d\d)[TZ+-].*")


def _texts(element: Element, *paths: str) -> list[str]:
    found = ("".join(each.itertext()).strip() for path in paths for each in element.iterfind(path))
    return list(filter(None, found))


def _born(date: Element) -> str:
    """`1967-01-01`, `1967`, `circa 1967` or `1965 to 1969`. Some have only a note."""
    exact = [_TIME.sub("", text) for text in _texts(date, "DATE") or _texts(date, "YEAR")]
    text = " to ".join(exact or _texts(date, "FROM_YEAR", "TO_YEAR"))
    if text and _texts(date, "TYPE_OF_DATE") == ["APPROXIMATELY"]:
        return f"circa {text}"
    return text or " ".join(_texts(date, "NOTE"))


def _listing(party: Element, kind: str, document: Document) -> Listing:
    name = " ".join(_texts(party, *_NAME_PARTS))
    numbers = _texts(party, "REFERENCE_NUMBER", "DATAID")
    if not name or not numbers:
        raise document.error(party, "the entry lacks its name or its reference number")
    others = _texts(party, "NAME_ORIGINAL_SCRIPT", "*/ALIAS_NAME")
    return Listing(
        SOURCE,
        numbers[0],
        names=[name, *(each for other in others for each in other.split(";"))],
        kind=kind,
        born=[
            *map(_born, party.iterfind("INDIVIDUAL_DATE_OF_BIRTH")),
            *(_TIME.sub("", date) for date in _texts(party, "INDIVIDUAL_ALIAS/DATE_OF_BIRTH")),
        ],
        countries=_texts(party, "NATIONALITY/VALUE", "ENTITY_ADDRESS/COUNTRY"),
        programs=_texts(party, "UN_LIST_TYPE"),
    )


def read(source: Source) -> Iterator[Listing]:
    document = Document(source, _ROOT)
    for section in document.root:
        if section.tag not in _SECTIONS:
            raise document.error(section, f"unknown layout: <{section.tag}> in the UN's list")
        tag, kind = _SECTIONS[section.tag]
        for party in section:
            if party.tag != tag:
                raise document.error(party, f"unknown layout: <{party.tag}> in <{section.tag}>")
            yield _listing(party, kind, document)
