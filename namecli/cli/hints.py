"""What a user probably meant, to add to the error for what was typed."""

import re
from collections.abc import Sequence

import click

_SCREEN = "namecli match LIST QUERIES"
_DEDUPLICATE = "namecli dedupe LIST"
_SEARCH = "namecli extract LIST TEXT"
_COMMANDS = {
    **dict.fromkeys(["screen", "check"], _SCREEN),
    **dict.fromkeys(["link", "merge"], "namecli join REFERENCE QUERIES"),
    **dict.fromkeys(["deduplicate", "dedup", "cluster"], _DEDUPLICATE),
    **dict.fromkeys(["search", "find", "grep"], _SEARCH),
    "compare": "namecli score PAIRS",
    "help": "namecli COMMAND --help",
    "version": "namecli --version",
}
# The words of other tools, which are spelled too differently for click to suggest ours.
_OPTIONS = {
    **dict.fromkeys(["--threshold", "--cutoff", "--score-cutoff"], "--min-score"),
    **dict.fromkeys(["--limit", "--best", "--max-results", "-n"], "--top"),
    **dict.fromkeys(["--dedupe", "--deduplicate", "--duplicates"], "--self"),
    **dict.fromkeys(["--threads", "--workers"], "--jobs"),
    **dict.fromkeys(["--sep", "--separator"], "--delimiter"),
    **dict.fromkeys(["--block", "--block-on"], "--exact"),
}


def unknown_command(word: str, commands: Sequence[str]) -> str:
    from difflib import get_close_matches

    message = f"No such command {word!r}."
    if word in _COMMANDS:
        return f"{message} Try: {_COMMANDS[word]}"
    if close := get_close_matches(word, commands, n=1):
        return f"{message} Did you mean {close[0]!r}?"
    return f"{message} The commands are {', '.join(commands)}."


def suggest_option(error: click.NoSuchOption) -> None:
    meant = _OPTIONS.get(error.option_name)
    if meant and error.ctx and any(meant in each.opts for each in error.ctx.command.params):
        vars(error)["possibilities"] = [meant]  # click declares it final


def file_error(error: OSError) -> str:
    if not error.filename:
        return str(error)
    message = f"{error.filename}: {error.strerror}"
    if isinstance(error, FileNotFoundError) and not re.search(r"/|\.\w+$", str(error.filename)):
        message += "; if this is a name or a text, put it in a file or pipe it in"
    return message
