"""`--shard`, and `--scheduler` on a real Dask cluster on loopback."""

import os
import random
import signal
import subprocess
import time

import pytest
from helpers import COMMAND, EXAMPLES

rng = random.Random(1)
NAMES = ["".join(rng.choices("abcdefg", k=7)) for _ in range(30_000)]


@pytest.fixture
def names(write):
    return write("names.txt", "\n".join(NAMES[:3000]))


@pytest.mark.parametrize(
    "arguments",
    [
        ["match", "names.txt", "names.txt", "-k1", "--unmatched"],
        ["match", "names.txt", "--self", "-k2", "--top", "2"],
        ["extract", "names.txt", "names.txt", "--lines"],
        ["extract", "names.txt", "long.txt", "names.txt", "long.txt", "-k0"],
    ],
)
def test_shards_together_give_the_whole_run(arguments, namecli, names, write):
    write("long.txt", " ".join(NAMES))
    whole = namecli(*arguments).out.splitlines()
    shards = [namecli(*arguments, "--shard", f"{i}/3").out.splitlines() for i in (1, 2, 3)]
    assert all(shard[0] == whole[0] and len(shard) > 1 for shard in shards)
    assert sorted(line for shard in shards for line in shard[1:]) == sorted(whole[1:])


@pytest.fixture(scope="module")
def cluster():
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with LocalCluster(n_workers=2, **options) as local, Client(local) as client:
        yield client


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize(
    "arguments",
    [
        [
            "match",
            EXAMPLES / "watchlist.csv",
            EXAMPLES / "customers.csv",
            "--explain",
            "--exact",
            "country",
        ],
        [
            *("match", EXAMPLES / "watchlist.csv", EXAMPLES / "customers.csv", "--explain"),
            *("--evidence", "country", "--alias-column", "program", "--per-id"),
        ],
        ["match", "names.txt", "names.txt", "-k1", "--one-to-one"],
        ["extract", "names.txt", "names.txt", "--context", "3"],
    ],
)
def test_a_cluster_gives_the_same_bytes(arguments, namecli, names, cluster):
    local = namecli(*arguments)
    assert namecli(*arguments, "--scheduler", cluster.scheduler.address) == local
    assert local.rows


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize("victims", [1, 2])
def test_killed_workers_change_nothing(victims, namecli, names, write, cluster):
    arguments = ["match", str(names), str(write("queries.txt", "\n".join(NAMES))), "-k2"]
    cluster.wait_for_workers(2)
    workers = list(cluster.run(os.getpid).values())
    command = [*COMMAND, *arguments, "--scheduler", cluster.scheduler.address]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        start = process.stdout.read(1000)  # the full pipe now holds the run in its first batches
        for pid in workers[:victims]:
            os.kill(pid, signal.SIGKILL)
        time.sleep(0.2)
        assert process.poll() is None
        assert (start + process.stdout.read()).decode() == namecli(*arguments).out
    assert process.returncode == 0


def test_a_bad_address_gets_one_line(namecli, names):
    result = namecli("match", names, "--self", "-k1", "--scheduler", "nonsense://127.0.0.1", code=1)
    assert (result.out, result.err.count("\n")) == ("", 1)
