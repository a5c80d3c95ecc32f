"""Reads untrusted XML safely: it resolves no entity and fetches nothing."""

from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from namecli.runtime.errors import DataError, at_line
from namecli.tables.streams import Source


class Document:
    """An XML tree with line numbers. A DOCTYPE is refused, since it could declare entities."""

    def __init__(self, source: Source, root_tag: str) -> None:
        self._label = source.label
        self._root_tag = root_tag
        self._lines: dict[Element, int] = {}
        self._builder = TreeBuilder()
        self._parser = expat.ParserCreate()
        self._parser.buffer_text = True
        self._parser.StartDoctypeDeclHandler = self._refuse_doctype
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = self._builder.end
        self._parser.CharacterDataHandler = self._builder.data
        self._parse(source)
        self.root = self._builder.close()

    def error(self, element: Element, cause: str) -> DataError:
        return at_line(self._label, self._lines[element], cause)

    def _here(self, cause: str) -> DataError:
        return at_line(self._label, self._parser.CurrentLineNumber, cause)

    def _parse(self, source: Source) -> None:
        try:
            for chunk in source.chunks():
                self._parser.Parse(chunk, False)
            self._parser.Parse(b"", True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            raise self._here(f"the XML is cut short or damaged ({cause})") from None
        except (LookupError, ValueError) as error:
            raise self._here(f"the XML's encoding cannot be read ({error})") from None

    def _refuse_doctype(self, *_: object) -> None:
        raise self._here("unknown layout: no list has a DOCTYPE; is this a web page?")

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        if not self._lines and tag != self._root_tag:
            raise self._here(f"unknown layout: XML of <{tag[:40]}>, not of <{self._root_tag}>")
        self._lines[self._builder.start(tag, attributes)] = self._parser.CurrentLineNumber
