"""Prints docs/reference/commands.md from the commands' own help: `make docs`."""

from collections.abc import Iterator

import click

from namecli.cli.main import cli

_INTRODUCTION = """\
# Command reference

<!-- Made by `make docs` from the commands' help. Edit that, and not this page. -->

An option or a list that several commands share is described under the first of them. `--help` gives
each command in full.

For completion in bash, add this to `~/.bashrc`; zsh and fish take `zsh_source` and `fish_source`:

```sh
eval "$(_NAMECLI_COMPLETE=bash_source namecli)"
```
"""

_WIDTH = 100


def _help(command: click.Command, context: click.Context, seen: set[object]) -> str:
    """The command's help, less what `seen` holds. What it shows is added to that."""
    formatter = context.make_formatter()
    command.format_usage(context, formatter)
    command.format_help_text(context, formatter)
    records = {
        max(option.opts, key=len): record
        for option in command.get_params(context)
        if isinstance(option, click.Option) and (record := option.get_help_record(context))
    }
    repeated = [name for name, record in records.items() if record in seen]
    with formatter.section("Options"):
        if own := [record for record in records.values() if record not in seen]:
            formatter.write_dl(own)
        if repeated:
            # Wrapping would break an option at its hyphens.
            line = f"As above: {' '.join(repeated)}".replace("-", "\N{NON-BREAKING HYPHEN}")
            formatter.write_text(line)
    if isinstance(command, click.Group):
        command.format_commands(context, formatter)
    paragraphs = command.epilog.split("\n\n") if command.epilog else []
    for paragraph in paragraphs:
        if paragraph not in seen:
            formatter.write_paragraph()
            with formatter.indentation():
                formatter.write_text(paragraph)
    seen.update(records.values(), paragraphs)
    return formatter.getvalue().replace("\N{NON-BREAKING HYPHEN}", "-")


def _sections(
    command: click.Command, name: str, parent: click.Context | None, seen: set[object]
) -> Iterator[str]:
    settings = {**command.context_settings, "terminal_width": _WIDTH}
    context = click.Context(command, parent, name, **settings)
    yield f"## {context.command_path}\n\n```text\n{_help(command, context, seen)}```\n"
    if isinstance(command, click.Group):
        for child in command.list_commands(context):
            yield from _sections(command.get_command(context, child), child, context, seen)


if __name__ == "__main__":
    print(_INTRODUCTION, *_sections(cli, "namecli", None, set()), sep="\n", end="")
