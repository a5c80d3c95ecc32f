"""The default scorer beside string_grouper. Their scores differ, so only costs are compared."""

from tools import data
from tools.benchmarks.measure import OURS, THEIRS, namecli, peer, race, ratio
from tools.printing import heading, row


def run() -> None:
    heading("match --top 5", "Workload", "namecli", "string_grouper", "Speed-up")
    inputs = data.people(), data.queries()
    ours, theirs = race(
        namecli("match", *inputs, "--top", 5, "--jobs", 2, "-o", OURS),
        peer("string_grouper_match", THEIRS, *inputs),
    )
    row("100,000 queries, 1,000,000 names", ours, theirs, ratio(theirs.seconds, ours.seconds))
