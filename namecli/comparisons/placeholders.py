"""What people and programs write in place of a missing value."""

import re

_BLANKS = r"[\W_0]*|#?n/?a|n\.a\.?|<na>|na[nt]|nil|null|none|\\n|unknown|not known|missing"

# The first and last days of databases, and day 0 of spreadsheets.
_DATES = (
    r"(?:0001-01-01|1899-12-30|1900-01-01|9999-12-31|0?1[/.]0?1[/.](?:0001|1900)"
    r"|(?:12/30|30[/.]12)[/.]1899|(?:12/31|31[/.]12)[/.]9999)(?:[ t](?:0?0:00.*|12:00(?::00)? am))?"
    r"|19000101|99991231"
)

# What a form gets when it demands a value that nobody has.
_FILLERS = (
    r"(?:x[- ]?){4,}|xxx|tb[acd]|refused|declined|applied for|undisclosed|unlisted"
    r"|not (?:given|provided|stated|available|applicable|listed|specified|on file)"
    r"|(?:info(?:rmation)? )?requested(?: per best efforts)?"
    r"|(?:no|unknown) ?(?:e-?mail|phone|address)(?: on file)?|address unknown"
    r"|(?:no|none|no[-_.]?e?mail|no[-_.]?reply|na|test|unknown)@[^\s,;]+"
    r"|\W*(\d)(?:\W*\1){6,}\W*|\(?123\W+456\W+7890"
)
# These match text in lower case, which is several times as fast as ignoring the case.
_FILLER = re.compile(_FILLERS)
_BLANK = re.compile(f"{_BLANKS}|{_DATES}")
_MISSING = re.compile(f"{_BLANKS}|{_DATES}|{_FILLERS}")


def is_filler(text: str) -> bool:
    """Whether this trimmed text only fills a required field, as `TBD` and `999-999-9999` do."""
    return _FILLER.fullmatch(text.lower()) is not None


def is_missing(text: str, has_fillers: bool = True) -> bool:
    """Whether this trimmed text is blank, a placeholder such as `n/a`, or a filler."""
    return text != "0" and (_MISSING if has_fillers else _BLANK).fullmatch(text.lower()) is not None
