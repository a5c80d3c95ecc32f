"""The frame and the common parts of an HTML page that runs no script and fetches nothing.

All text from an input must go through `text`. The other functions take markup, unless they say
otherwise. As a second defence, the page's Content-Security-Policy allows no script, no request and
no style but its own.
"""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from hashlib import sha256
from html import escape
from importlib.resources import files

from namecli.tables.records import MAX_NAME_LENGTH

NOTHING = "&ndash;"

_CONTROLS = {code: f"[U+{code:04X}]" for code in (*range(0x20), *range(0x7F, 0xA0), 0x202D, 0x202E)}
"""Control characters, which would be invisible or would make a name read backwards."""


def document(heading: str, subject: str, body: Iterable[str]) -> str:
    """The whole page. Its title is the heading and `subject`, which is text and not markup."""
    style = files("namecli.reporting").joinpath("page.css").read_text(encoding="utf-8")
    digest = b64encode(sha256(style.encode()).digest()).decode()
    policy = f"default-src 'none'; style-src 'sha256-{digest}'; base-uri 'none'; form-action 'none'"
    lines = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{heading} of {_escaped(subject, MAX_NAME_LENGTH)}</title>",
        f"<style>{style}</style>\n</head>\n<body>\n<h1>{heading}</h1>",
        *body,
        "</body>\n</html>\n",
    ]
    return "\n".join(lines)


def _escaped(value: str, limit: int) -> str:
    cut = value[:limit] + "…" * (len(value) > limit)
    # A path that is not UTF-8 holds surrogates, which could not be written.
    return escape(cut.translate(_CONTROLS).encode(errors="backslashreplace").decode())


def text(value: str, limit: int = MAX_NAME_LENGTH) -> str:
    """Escape a value, and isolate it so that a right-to-left name cannot reorder its neighbours."""
    return f"<bdi>{_escaped(value, limit)}</bdi>"


def count(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def note(content: str) -> str:
    return f'<p class="note">{content}</p>'


def figures(values: Iterable[tuple[str, str]], kind: str = "") -> Iterator[str]:
    """Each value under its name."""
    yield f'<dl class="{kind}">' if kind else "<dl>"
    yield from (f"<div><dt>{name}</dt><dd>{value}</dd></div>" for name, value in values)
    yield "</dl>"


def legend(items: Iterable[str]) -> str:
    return '<ul class="legend">' + "".join(f"<li>{item}</li>" for item in items) + "</ul>"


def table(kind: str, headers: Iterable[str], *groups: Iterable[Iterable[str]]) -> Iterator[str]:
    """Each group is some rows that belong together. `kind` is a class of page.css."""
    head = "".join(f'<th scope="col">{header}</th>' for header in headers)
    yield f'<div class="scroll"><table class="{kind}">\n<thead><tr>{head}</tr></thead>'
    for rows in groups:
        yield "<tbody>"
        yield from ("<tr>" + "".join(f"<td>{cell}</td>" for cell in row) + "</tr>" for row in rows)
        yield "</tbody>"
    yield "</table></div>"
