"""`encode -a soundex` beside the script that a user of jellyfish would write."""

import filecmp
import sys

from tools import workloads
from tools.benchmarks.measure import OURS, THEIRS, namecli, peer, race, ratio
from tools.printing import heading, row


def run() -> None:
    heading("encode -a soundex", "Workload", "namecli", "csv and jellyfish", "Speed-up")
    people = workloads.people()
    ours, theirs = race(
        namecli("encode", people, "-a", "soundex", "-o", OURS),
        peer("jellyfish_encode", THEIRS, people),
    )
    if not filecmp.cmp(OURS, THEIRS, shallow=False):
        sys.exit("encode -a soundex: the outputs differ")
    row("1,000,000 distinct names", ours, theirs, ratio(theirs.seconds, ours.seconds))
