"""Prints docs/commands.md from the commands' own help: `make docs`."""

from collections.abc import Iterator

import click

from namecli.cli.main import cli

_INTRODUCTION = """\
# Command reference

<!-- Made by `make docs` from the commands' help. Edit that, and not this page. -->

For completion in bash, add this to `~/.bashrc`; zsh and fish take `zsh_source` and `fish_source`:

```sh
eval "$(_NAMECLI_COMPLETE=bash_source namecli)"
```
"""


def _sections(command: click.Command, name: str, parent: click.Context | None) -> Iterator[str]:
    context = click.Context(
        command, parent, name, **{**command.context_settings, "terminal_width": 100}
    )
    yield f"## {context.command_path}\n\n```text\n{command.get_help(context)}\n```\n"
    if isinstance(command, click.Group):
        for child in command.list_commands(context):
            yield from _sections(command.get_command(context, child), child, context)


if __name__ == "__main__":
    print(_INTRODUCTION, *_sections(cli, "namecli", None), sep="\n", end="")
