"""Time and memory per name, at one million and at ten million reference names."""

from tools import workloads
from tools.benchmarks.measure import OURS, namecli, once
from tools.printing import heading, row

QUERIES = 10_000


def run() -> None:
    columns = "Scorer", "Names", "`index`", "Per name", "On disk", f"{QUERIES:,} queries"
    heading("Memory per name", *columns)
    index = workloads.FOLDER / "scale.idx"
    for title, options, people, queries in [
        ("`-k 2`", ["-k", 2], workloads.people, workloads.queries(QUERIES)),
        ("`name`", [], workloads.people, workloads.queries(QUERIES)),
        ("`name`, varied", [], workloads.varied_people, workloads.varied_queries(QUERIES)),
    ]:
        for count in (1_000_000, 10_000_000):
            build = once(namecli("index", people(count), *options, "-o", index))
            search = once(namecli("match", index, queries, "--top", 5, "-o", OURS))
            each = f"{build.seconds / count * 1e6:.1f} µs, {build.megabytes * 1e6 / count:.0f} B"
            row(title, f"{count:,}", build, each, f"{index.stat().st_size / count:.0f} B", search)
    index.unlink()
