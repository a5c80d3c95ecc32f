"""A million names in each format, beside the same run on CSV.

`BASELINE` may name the command of another installation, such as the last release, to run on CSV.
"""

import filecmp
import os
import sys
from pathlib import Path

import pyarrow.csv
import pyarrow.parquet
import xlsxwriter

from tools import data, workloads
from tools.benchmarks.measure import Command, namecli, race
from tools.printing import heading, row

_MOST_FOR_PARQUET = 1.5


def _as_parquet(path: Path) -> None:
    """With the types and settings that pyarrow chooses, so the ids are integers."""
    pyarrow.parquet.write_table(pyarrow.csv.read_csv(workloads.people()), path)


def _as_xlsx(path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "name"])
        for number, name in data.rows(workloads.people()):
            sheet.write_row(int(number), 0, [int(number), name])


def _compare(workload: str, commands: dict[str, Command]) -> None:
    outputs = [workloads.FOLDER / f"tables-{i}.out" for i in range(len(commands))]
    runs = ([*command, "-o", out] for command, out in zip(commands.values(), outputs, strict=True))
    costs = race(*runs)
    for form, cost, output in zip(commands, costs, outputs, strict=True):
        if not filecmp.cmp(outputs[0], output, shallow=False):
            sys.exit(f"{workload}: {form} gives other matches than CSV")
        wall, cpu = cost.seconds / costs[0].seconds, cost.cpu_seconds / costs[0].cpu_seconds
        is_slow = form == "Parquet" and wall > _MOST_FOR_PARQUET
        remark = f", over {_MOST_FOR_PARQUET}x" * is_slow
        row(workload, form, cost, f"{wall:.2f}x{remark}", f"{cpu:.2f}x")


def run() -> None:
    heading("Formats", "1,000,000 names as", "From", "namecli", "Time, to CSV's", "CPU, to CSV's")
    forms = {
        "CSV": workloads.people(),
        "Parquet": workloads.made("people.parquet", _as_parquet),
        "xlsx": workloads.made("people.xlsx", _as_xlsx),
    }
    other = workloads.queries(10_000)
    for workload, order in [("The list", 1), ("The queries", -1)]:
        commands = {
            form: namecli("match", *[path, other][::order], "-k", 2) for form, path in forms.items()
        }
        if baseline := os.environ.get("BASELINE"):
            commands["CSV, baseline"] = [baseline, *commands["CSV"][1:]]
        _compare(workload, commands)
