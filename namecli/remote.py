"""Runs batches on a Dask cluster, with the results and the order of `parallel.in_order`."""

import copyreg
import io
import logging
import pickle
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from threading import Lock
from typing import Any, TypeVar

from namecli import __version__, notices
from namecli._native.core import Strings
from namecli.errors import NamecliError, OptionError

T = TypeVar("T")
R = TypeVar("R")

_WAIT_SECONDS = 60
_IN_FLIGHT_PER_THREAD = 3
_RESENDS = 3


class ClusterError(NamecliError):
    """The cluster could not be reached, or could not finish."""


def _array(data: bytes, format: Any) -> Any:
    return memoryview(data).cast(format)


def _dumps(value: Any) -> bytes:
    """Pickle with arrays and texts as their bytes. Only the run's own cluster reads these."""
    buffer = io.BytesIO()
    pickler = pickle.Pickler(buffer, protocol=5)
    pickler.dispatch_table = {
        **copyreg.dispatch_table,
        memoryview: lambda view: (_array, (view.tobytes(), view.format)),
        Strings: lambda texts: (Strings, (texts.data, texts.offsets)),
    }
    pickler.dump(value)
    return buffer.getvalue()


class _Parcel:
    """The batch function with its index. A worker unpacks it once, for all of its threads."""

    def __init__(self, data: bytes, version: str) -> None:
        self._data, self._version = data, version
        self._lock = Lock()
        self._work: Callable[[Any], Iterable[Any]] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Parcel, (self._data, self._version)

    def run(self, batch: bytes) -> bytes:
        if self._version != __version__:
            raise ClusterError(f"a worker has namecli {__version__}, not {self._version}")
        with self._lock:
            if self._work is None:
                notices.send_to(lambda _: None)  # the client has given them already
                self._work = pickle.loads(self._data)
        return _dumps(list(self._work(pickle.loads(batch))))


def _run(parcel: _Parcel, batch: bytes) -> bytes:
    return parcel.run(batch)


class _Session:
    def __init__(self, client: Any, parcel: _Parcel) -> None:
        self._client, self._parcel = client, parcel
        self._in_flight: deque[tuple[bytes, Any]] = deque()
        self._send()

    def _send(self) -> None:
        """Give every worker the parcel, and start the batches in flight again."""
        self._client.wait_for_workers(1, timeout=_WAIT_SECONDS)
        self._threads = sum(self._client.nthreads().values())
        [self._sent] = self._client.scatter([self._parcel], broadcast=True, hash=False)
        self._in_flight = deque(self._started(batch) for batch, _ in self._in_flight)

    def _started(self, batch: bytes) -> tuple[bytes, Any]:
        return batch, self._client.submit(_run, self._sent, batch, pure=False)

    def _oldest(self) -> list[Any]:
        """Dask reruns a dead worker's batches. If the parcel died too, it is sent again."""
        for _ in range(_RESENDS):
            try:
                results: list[Any] = pickle.loads(self._in_flight[0][1].result())
            except CancelledError:
                self._send()
            else:
                self._in_flight.popleft()
                return results
        raise OSError("its workers keep losing the index")

    def results(self, items: Iterable[Any]) -> Iterator[Any]:
        for item in items:
            self._in_flight.append(self._started(_dumps(item)))
            while len(self._in_flight) > _IN_FLIGHT_PER_THREAD * self._threads:
                yield from self._oldest()
        while self._in_flight:
            yield from self._oldest()


def on_cluster(work: Callable[[T], Iterable[R]], items: Iterable[T], address: str) -> Iterator[R]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise OptionError('--scheduler needs Dask: pip install ".[dask]"') from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        with Client(address, set_as_default=False) as client:  # type: ignore[no-untyped-call,unused-ignore]
            yield from _Session(client, _Parcel(_dumps(work), __version__)).results(items)
    except (OSError, RuntimeError, ValueError, KilledWorker) as error:
        if isinstance(error, NamecliError) or getattr(error, "filename", None):  # from an input
            raise
        cause = str(error).partition("\n")[0] or type(error).__name__
        raise ClusterError(f"the cluster at {address} failed: {cause}") from error
