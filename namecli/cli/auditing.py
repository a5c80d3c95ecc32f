"""`--audit`: a command that can write a JSON record of its run, whether it succeeds or fails."""

from pathlib import Path
from typing import Any

import click

from namecli import __version__
from namecli.cli import options
from namecli.runtime import audit
from namecli.runtime.errors import OptionError
from namecli.runtime.overwriting import is_same_file


def _now() -> str:
    from datetime import UTC, datetime

    return datetime.now(UTC).isoformat(timespec="seconds")


def _save(path: str, record: dict[str, Any]) -> None:
    import json

    from namecli.tables.output import open_output

    text = json.dumps(record, ensure_ascii=False, indent=2, default=str) + "\n"
    with open_output(path) as write:
        write(text.encode(errors="backslashreplace"))  # A file's name need not be valid Unicode.


def _options(context: click.Context) -> dict[str, Any]:
    """Every argument and option, as it was given or by its default."""
    values = {}
    for each in context.command.params:
        value = context.params[str(each.name)]
        is_number = not isinstance(value, float) or abs(value) < float("inf")  # JSON has no NaN.
        values[max(each.opts, key=len)] = value if is_number else str(value)
    return values


def _refuse_overwriting(path: str, context: click.Context) -> None:
    """The record is written before the run checks its own files, so it is checked against all."""
    if path == "-":
        raise OptionError("--audit writes a file of its own, and not to standard output")
    others = ["-"]
    for each in context.command.params:
        if each.type is options.FILE and each.name != "audit":
            value = context.params[str(each.name)]
            others += filter(None, value if isinstance(value, tuple) else [value])
    folders = Path(path).resolve().parents
    if any(is_same_file(path, other) or Path(other).resolve() in folders for other in others):
        raise OptionError(f"{path} is also an input or an output of this run: audit elsewhere")


def _findings(found: audit.Audit) -> dict[str, Any]:
    models = []
    for model in dict.fromkeys(found.models):
        file = audit.last_with(model.path, found.inputs)
        models.append({**model._asdict(), "sha256": file and file.plain()["sha256"]})
    model_files = {model.path for model in found.models}
    inputs = (
        each for each in found.inputs if each.rows is not None or each.path not in model_files
    )
    return {
        "settings": found.settings,
        "models": models,
        "inputs": [each.plain() for each in inputs],
        "outputs": [each.plain() for each in found.outputs],
        "counts": found.counts,
        "not_screened": [row._asdict() for row in sorted(found.skipped)],
        "notices": found.notices,
    }


class Audited(click.Command):
    """Adds `--audit`. It encloses the whole command, so even a missing model is recorded."""

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        help = "Write a JSON record of the run here: its options, and the SHA-256 of each file."
        after_stats = [each.name for each in self.params].index("stats") + 1
        self.params.insert(
            after_stats, click.Option(["--audit"], type=options.FILE, metavar="FILE", help=help)
        )

    def invoke(self, ctx: click.Context) -> Any:
        if (path := ctx.params["audit"]) is None:
            del ctx.params["audit"]
            return super().invoke(ctx)
        from namecli.tables.output import is_stream

        _refuse_overwriting(path, ctx)
        record = {
            "version": __version__,
            "command": self.name,
            "status": "unfinished",
            "error": None,
            "started": _now(),
            "ended": None,
            "options": _options(ctx),
        }
        del ctx.params["audit"]
        if not is_stream(path):  # A run that is killed must not leave an older run's record.
            _save(path, record)
        try:
            with audit.collecting() as found:
                result = super().invoke(ctx)
        except BaseException as error:
            cause = str(error) or type(error).__name__
            record |= {"status": "failed", "error": cause}
            raise
        else:
            record["status"] = "succeeded"
        finally:
            _save(path, record | {"ended": _now()} | _findings(found))
        return result
