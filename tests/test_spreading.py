"""`--shard`, and `--scheduler` on a real Dask cluster on loopback."""

import json
import os
import random
import signal
import subprocess
import sys
import time
from contextlib import contextmanager
from functools import partial

import pytest
from helpers import COMMAND, EXAMPLES, ROOT

from namecli import __version__
from namecli.runtime.fingerprints import library_fingerprints
from namecli.runtime.remote import _dumps, _Payload, _Session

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
        ["extract", EXAMPLES / "watchlist.csv", EXAMPLES / "news.txt", "--lines", "--scorer=name"],
        ["extract", "names.txt", "long.txt", "names.txt", "long.txt", "-k0"],
    ],
)
def test_shards_together_give_the_whole_run(arguments, namecli, names, write):
    write("long.txt", " ".join(NAMES))
    whole = namecli(*arguments).out.splitlines()
    shards = [namecli(*arguments, "--shard", f"{i}/3").out.splitlines() for i in (1, 2, 3)]
    assert all(shard[0] == whole[0] and len(shard) > 1 for shard in shards)
    assert sorted(line for shard in shards for line in shard[1:]) == sorted(whole[1:])


@contextmanager
def two_workers():
    import dask
    from distributed import Client, LocalCluster

    # A forked worker need not import Dask again, and nothing here reads Dask's profiles.
    settings = {"multiprocessing-method": "forkserver", "profile.enabled": False}
    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 1}
    with (
        dask.config.set({f"distributed.worker.{key}": value for key, value in settings.items()}),
        LocalCluster(n_workers=2, **options) as local,
        Client(local, set_as_default=False) as client,
    ):
        client.wait_for_workers(2, timeout=60)
        yield client


@pytest.fixture(scope="module")
def cluster():
    with two_workers() as client:
        yield client


@pytest.fixture
def doomed():
    """A cluster for one test that kills workers, since Dask does not always replace them."""
    with two_workers() as client:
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
            *("--cleared", EXAMPLES / "cleared.csv", "--unmatched", "--review", "alerts.xlsx"),
        ],
        ["match", "names.txt", "names.txt", "-k1", "--one-to-one"],
        ["extract", "names.txt", "names.txt", "--context", "3"],
        [
            *("extract", EXAMPLES / "watchlist.csv", EXAMPLES / "news.txt", "--scorer", "name"),
            *("--short-forms", "--explain"),
        ],
    ],
)
def test_a_cluster_gives_the_same_bytes(arguments, namecli, names, cluster):
    local = namecli(*arguments)
    assert namecli(*arguments, "--scheduler", cluster.scheduler.address) == local
    assert local.rows


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize("command", ["join", "match"])
def test_a_cluster_gives_the_same_bytes_with_a_linkage_model(command, namecli, write, cluster):
    header = "name,dob,address,postcode\n"
    listed = write("a.csv", f"{header}Ann Lee,1980-01-22,4 Elm Road,\nBob Kim,1971-03-14,,M4 5JD\n")
    asked = write("b.csv", f"{header}Robert Kim,14/03/1971,,M4 5JD\n,,,LS6 2AB\nJo Ng,,,\n")
    model = ROOT / "tests/linkage/models/people.model"
    arguments = command, listed, asked, "--model", model, "--explain"
    local = namecli(*arguments)
    assert namecli(*arguments, "--scheduler", cluster.scheduler.address) == local
    assert local.columns("query_id", "match_id")[0] == ("1", "2")


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize("victims", [1, 2])
def test_killed_workers_change_nothing(victims, namecli, names, write, doomed):
    arguments = ["match", str(names), str(write("queries.txt", "\n".join(NAMES))), "-k2"]
    workers = list(doomed.run(os.getpid).values())
    command = [*COMMAND, *arguments, "--scheduler", doomed.scheduler.address]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        start = process.stdout.read(1000)  # the full pipe now holds the run in its first batches
        for pid in workers[:victims]:
            os.kill(pid, signal.SIGKILL)
        time.sleep(0.2)
        assert process.poll() is None
        assert (start + process.stdout.read()).decode() == namecli(*arguments).out
        assert process.stderr.read() == b""
    assert process.returncode == 0


def session_on(client):
    payload = _Payload(_dumps(partial(map, abs)), __version__, library_fingerprints())
    return _Session(client, client.scheduler.address, payload)


@pytest.mark.xdist_group("cluster")
def test_workers_keep_the_index_while_the_input_is_slow(cluster):
    def slow_input():
        for number in range(3):
            cluster.amm.run_once()  # which the scheduler does every two seconds
            time.sleep(0.2)
            yield [-number]

    def holders():
        return [len(each) for key, each in cluster.who_has().items() if "Payload" in str(key)]

    session = session_on(cluster)
    assert [(result, holders()) for result in session.results(slow_input())] == [
        (number, [2]) for number in range(3)
    ]


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize("victim", [1, 2])
def test_a_worker_may_die_while_the_index_is_sent(victim, doomed, tmp_path):
    from distributed import WorkerPlugin

    class Dies(WorkerPlugin):
        """Ends the worker that is the first, or the second, to receive the index."""

        def transition(self, key, start, finish, **_):
            if "Payload" in str(key) and finish == "memory":
                arrival = len(os.listdir(tmp_path)) + 1  # noqa: PTH208
                (tmp_path / str(arrival)).touch()
                if arrival == victim:
                    os._exit(1)

    doomed.register_plugin(Dies(), name="dies")
    assert [*session_on(doomed).results([[-1], [-2, -3]])] == [1, 2, 3]
    assert (tmp_path / str(victim)).exists()


def test_a_bad_address_gets_one_line(namecli, names):
    result = namecli("match", names, "--self", "-k1", "--scheduler", "nonsense://127.0.0.1", code=1)
    assert (result.out, result.err.count("\n")) == ("", 1)


@pytest.mark.xdist_group("cluster")
@pytest.mark.parametrize("form", ["xlsx", "parquet", "trec"])
def test_a_cluster_writes_every_format_and_accounts_for_rows(form, namecli, names, cluster):
    arguments = "match", names, "-k1", "--format", form, "-o"
    queries = "\n".join([*NAMES[:2000], "?"])
    local = namecli(*arguments, "a", stdin=queries)
    assert (
        namecli(*arguments, "b", "--scheduler", cluster.scheduler.address, stdin=queries) == local
    )
    assert names.with_name("a").read_bytes() == names.with_name("b").read_bytes()
    assert "data row 2001" in local.err


@pytest.fixture
def own_cluster(tmp_path):
    """Starts a scheduler that lacks namecli and a worker, which first runs some code."""
    processes, file = [], tmp_path / "scheduler.json"

    def launch(role, code, *arguments):
        script = f"import sys; {code}; from distributed.cli.dask_{role} import main; main()"
        command = [sys.executable, "-c", script, "--host", "127.0.0.1", "--no-dashboard"]
        options = ["--dashboard-address", "127.0.0.1:0", *map(str, arguments)]
        processes.append(subprocess.Popen([*command, *options], stderr=subprocess.DEVNULL))

    def start(on_worker="pass"):
        launch("scheduler", NO_NAMECLI, "--port", 0, "--scheduler-file", file)
        while not (file.exists() and file.read_text().rstrip().endswith("}")):
            assert processes[0].poll() is None
            time.sleep(0.05)
        address = json.loads(file.read_text())["address"]
        launch("worker", on_worker, address, "--no-nanny", "--local-directory", tmp_path)
        return address, processes[0]

    yield start
    for process in processes:
        process.kill()
        process.wait()


NO_NAMECLI = "sys.modules['namecli'] = None"


@pytest.mark.parametrize(
    ("on_worker", "message"),
    [
        (NO_NAMECLI, "has no namecli"),
        ("import namecli; namecli.__version__ = '0.0.1'", "has namecli 0.0.1"),
        (
            "import jellyfish as j; j.metaphone = lambda w, old=j.metaphone: old(w)[:4]",
            "on a worker, jellyfish gives other results",
        ),
    ],
    ids=["absent", "version", "library"],
)
def test_a_worker_that_differs_gets_one_line(on_worker, message, namecli, names, own_cluster):
    address, _ = own_cluster(on_worker)
    result = namecli("match", names, "--self", "-k1", "--scheduler", address, code=1)
    assert (result.out, result.err.count("\n"), message in result.err) == ("", 1, True), result.err


def test_a_lost_scheduler_gets_one_line(names, write, own_cluster):
    address, scheduler = own_cluster()
    queries = write("queries.txt", "\n".join(NAMES * 3))
    command = [*COMMAND, "match", names, queries, "-k2", "--scheduler", address]
    env = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
    with subprocess.Popen(command, stdout=-1, stderr=-1, env=env) as process:
        assert process.stdout.read(1000)
        scheduler.kill()
        errors = process.communicate(timeout=120)[1].decode()
    assert (process.returncode, errors.count("\n")) == (1, 1), errors
    assert errors.startswith(f"namecli: error: the cluster at {address} failed: ")
