"""The `namecli` command: its subcommands, and the one place where errors become exit codes."""

import gc
import os
import signal
import sys
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

import click

from namecli import __version__
from namecli.cli import hints
from namecli.cli.running import say
from namecli.runtime.errors import NamecliError, OptionError
from namecli.tables.arrow import claim_pyarrow

BAD_DATA, BAD_USAGE, CLOSED_PIPE = 1, 2, 141


class _Commands(click.Group):
    """Imports only the command that is run. Each is the function of its name in cli/NAME.py."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return [
            *("match", "join", "dedupe", "extract", "convert", "index", "stress"),
            *("score", "encode", "variants", "train", "evaluate"),
        ]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = getattr(import_module(f"namecli.cli.{cmd_name}"), cmd_name)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        commands = self.list_commands(ctx)
        if args[0] not in commands and not args[0].startswith("-") and not ctx.resilient_parsing:
            ctx.fail(hints.unknown_command(args[0], commands))
        return super().resolve_command(ctx, args)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, message="namecli %(version)s")
def cli() -> None:
    """Match names in batches: screen, link and deduplicate lists, and search documents.

    Use `match` to see every listed name that a name could be, as when a miss is costly. Use `join`
    to decide which one row of another list each record is, and `dedupe` to decide which rows of one
    list belong together. These two learn from all the columns of your data.

    \b
    Examples:
      namecli match watchlist.csv customers.csv               # screen
      namecli join register.csv bookings.csv                  # link
      namecli dedupe customers.csv                            # deduplicate
      namecli extract watchlist.csv news.txt --scorer name    # search
    """


def _run(arguments: list[str]) -> int:
    try:
        with cli.make_context("namecli", arguments) as context:
            cli.invoke(context)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        if isinstance(error, click.UsageError):
            hints.improve(error, cli)
        error.show()
        return error.exit_code
    except BrokenPipeError:
        return CLOSED_PIPE
    except (NamecliError, OverflowError) as error:
        say(f"error: {error}")
        return BAD_USAGE if isinstance(error, OptionError) else BAD_DATA
    except OSError as error:
        say(f"error: {hints.file_error(error)}")
        return BAD_DATA
    except UnicodeEncodeError as error:
        say(f"error: the argument {error.object!r} is not valid UTF-8")
        return BAD_USAGE
    except MemoryError:
        say("error: out of memory")
        return BAD_DATA
    return 0


def main() -> NoReturn:
    if "_NAMECLI_COMPLETE" in os.environ:
        cli.main(prog_name="namecli")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # --jobs alone decides how many cores work
    claim_pyarrow()
    gc.set_threshold(200_000)  # a run makes many tuples and hardly any cycles
    # Python would put Ctrl-C off until a compiled call returns. The system's own action is instant,
    # and an unfinished output needs no cleaning up; see tables/output.py.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    # A closed standard stream would hand its number to the next file opened.
    while (descriptor := os.open(os.devnull, os.O_RDONLY)) <= 2:
        pass
    os.close(descriptor)

    code = _run(sys.argv[1:])
    for stream in (sys.stdout, sys.stderr):
        with suppress(OSError, AttributeError):
            stream.flush()
    # Outputs are closed. A normal exit would wait on abandoned batches and free the index in vain.
    os._exit(code)
