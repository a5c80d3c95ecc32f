import threading
import time
from itertools import count, islice

import pytest

from namecli.runtime.parallel import in_order


def test_results_keep_their_order():
    def work(n):
        time.sleep(n % 3 / 1000)
        return [(n, i) for i in range(n % 11)]

    assert list(in_order(work, range(60), 4)) == list(in_order(work, range(60), 1))


def test_an_error_reaches_the_consumer():
    with pytest.raises(ZeroDivisionError):
        list(in_order(lambda n: [1 / n], [2, 1, 0, 5], 3))


@pytest.mark.parametrize("jobs", [1, 3])
def test_the_results_before_a_bad_item_all_arrive(jobs):
    results = []
    with pytest.raises(ValueError, match="x"):
        results.extend(in_order(lambda n: [n], map(int, "1234x5"), jobs))
    assert results == [1, 2, 3, 4]


def test_endless_input_is_read_lazily_and_the_threads_end():
    before, items = set(threading.enumerate()), count()
    results = in_order(count, items, 3)
    assert list(islice(results, 5)) == [0, 1, 2, 3, 4]
    workers = set(threading.enumerate()) - before
    results.close()
    for worker in workers:
        worker.join(30)
    assert next(items) < 10
    assert not any(worker.is_alive() for worker in workers)
