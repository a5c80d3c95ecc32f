"""Runs the command in processes forked from one that has imported namecli already.

Start-up is most of a short run. A forked process skips it, and still goes through `main`, with
pipes as its standard streams and an exit code. What it changes ends with it.
"""

import gc
import os
import signal
import socket
import subprocess
import sys
import traceback
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path

SECONDS_PER_COMMAND = 120

# These import the modules, and read the word lists, that most commands need.
_WARM_UP = [
    "match watchlist.csv customers.csv -k 1",
    "match watchlist.csv customers.csv --explain --one-to-one",
    "extract watchlist.csv report.txt --scorer name",
    "dedupe customers.csv",
]


class ForkServer:
    def __init__(self):
        self._socket, theirs = socket.socketpair()
        self._connection = Connection(os.dup(self._socket.fileno()))
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", __file__, str(theirs.fileno())],
                # Python chooses how to buffer its standard streams by what they are at its start.
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                # `main` would limit the BLAS threads too late here, since numpy is loaded by then.
                env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "PYTHONHASHSEED": "random"},
                cwd=Path(__file__).parent.parent / "examples",
            )

    def run(self, arguments, stdin, folder):
        """As `subprocess.run`, with the output captured."""
        (their_in, our_in), (our_out, their_out), (our_err, their_err) = (os.pipe() for _ in "012")
        streams = [their_in, their_out, their_err]
        socket.send_fds(self._socket, [b"."], streams)
        for descriptor in streams:
            os.close(descriptor)
        self._connection.send((arguments, folder))
        with ThreadPoolExecutor() as pool:
            pool.submit(_write, our_in, stdin)
            out, err = pool.map(_read, [our_out, our_err])
        return subprocess.CompletedProcess(arguments, self._connection.recv(), out, err)

    def close(self):
        self._connection.close()
        self._socket.close()
        self._process.communicate()


def _write(descriptor, data):
    with suppress(BrokenPipeError), os.fdopen(descriptor, "wb") as pipe:
        pipe.write(data)


def _read(descriptor):
    with os.fdopen(descriptor, "rb") as pipe:
        return pipe.read()


def _warm_up():
    from namecli.cli.main import cli
    from namecli.name_model.model import opened
    from namecli.runtime import notices
    from namecli.store.models import shipped_model

    handler = notices._handler
    for command in _WARM_UP:
        cli.main([*command.split(), "-q", "-j", "1", "-o", os.devnull], standalone_mode=False)
    notices.send_to(handler)
    # Each command loads and validates its own model, as it would after a normal start.
    shipped_model.cache_clear()
    opened.cache_clear()
    gc.collect()
    gc.freeze()


def _become_command(arguments, folder, streams):
    from namecli.cli.main import main

    try:
        for number, descriptor in enumerate(streams):
            os.dup2(descriptor, number)
            os.close(descriptor)
        os.chdir(folder)
        signal.alarm(SECONDS_PER_COMMAND)
        sys.argv = ["namecli", *arguments]
        main()
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(1)


def _serve(channel):
    _warm_up()
    connection = Connection(os.dup(channel.fileno()))
    while streams := socket.recv_fds(channel, 1, 3)[1]:
        arguments, folder = connection.recv()
        if not (child := os.fork()):
            _become_command(arguments, folder, streams)
        for descriptor in streams:
            os.close(descriptor)
        connection.send(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))


if __name__ == "__main__":
    _serve(socket.socket(fileno=int(sys.argv[1])))
