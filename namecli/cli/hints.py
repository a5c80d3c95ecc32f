"""What a user probably meant, to add to the error for what was typed."""

import re
from collections.abc import Sequence

import click

from namecli.runtime.overwriting import is_same_file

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
# The words of other tools and commands. The first of our options that the command has is meant.
_OPTIONS = {
    **dict.fromkeys(["--threshold", "--cutoff", "--score-cutoff"], ("--min-score",)),
    **dict.fromkeys(["--limit", "--best", "--max-results", "-n"], ("--top",)),
    **dict.fromkeys(["--dedupe", "--deduplicate", "--duplicates"], ("--self",)),
    **dict.fromkeys(["--threads", "--workers"], ("--jobs",)),
    **dict.fromkeys(["--sep", "--separator"], ("--delimiter",)),
    **dict.fromkeys(["--block", "--block-on", "--exact"], ("--exact", "--must-agree")),
    **dict.fromkeys(["--on", "--by", "--fields", "--compare"], ("--evidence",)),
}
_ONE_VALUE = "An option takes one value: repeat the option for more, and quote a value with spaces."
_EXTRA_FILE = {
    "match": "It takes one list and one file of queries; `namecli convert` joins published lists.",
    "index": "It takes one list; `namecli convert` joins published lists.",
    "dedupe": "It takes one list; `namecli join` links two.",
    "stress": "It takes one list; names that are not on it go after --innocents.",
}


def unknown_command(word: str, commands: Sequence[str]) -> str:
    from difflib import get_close_matches

    message = f"No such command {word!r}."
    if word in _COMMANDS:
        return f"{message} Try: {_COMMANDS[word]}"
    if close := get_close_matches(word, commands, n=1):
        return f"{message} Did you mean {close[0]!r}?"
    return f"{message} The commands are {', '.join(commands)}."


def improve(error: click.UsageError, commands: click.Group) -> None:
    """Adds to click's message for an unknown option, or for too many arguments."""
    if not (context := error.ctx):
        return
    advice = None
    if isinstance(error, click.NoSuchOption):
        advice = _of_option(error, context, commands)
    elif extra := re.fullmatch(r"Got unexpected extra arguments? \((.*)\)", error.message):
        is_file = re.search(r"\.\w+$", extra[1])
        advice = _EXTRA_FILE.get(str(context.command.name)) if is_file else _ONE_VALUE
    if advice:
        vars(error)["message"] = f"{error.message.rstrip('.')}. {advice}"  # click declares it final


def _has(command: click.Command | None, option: str) -> bool:
    return command is not None and any(option in each.opts for each in command.params)


def _of_option(
    error: click.NoSuchOption, context: click.Context, commands: click.Group
) -> str | None:
    """Advice that replaces click's, which goes by spelling alone."""
    typed, advice = error.option_name, None
    if meant := [each for each in _OPTIONS.get(typed, ()) if _has(context.command, each)]:
        advice = f"Did you mean {meant[0]!r}?"
    elif typed.startswith("--"):
        names = commands.list_commands(context)
        if owners := [name for name in names if _has(commands.get_command(context, name), typed)]:
            advice = f"It is an option of {', '.join(owners)}."
    if advice:
        vars(error)["possibilities"] = None
    return advice


def file_error(error: OSError) -> str:
    if not error.filename:
        return str(error)
    message = f"{error.filename}: {error.strerror}"
    if isinstance(error, FileNotFoundError) and not re.search(r"/|\.\w+$", str(error.filename)):
        message += "; if this is a name or a text, put it in a file or pipe it in"
    return message


def same_list(reference: str, queries: str) -> list[str]:
    if "-" in (reference, queries) or not is_same_file(reference, queries):
        return []
    return ["both lists are one file, so each row matches itself; `dedupe` finds its duplicates"]
