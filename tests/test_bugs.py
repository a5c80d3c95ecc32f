"""A bug looks like a bug. It is blamed neither on an index nor on a cluster."""

import pytest
from helpers import match, reference_of, through_index

import namecli
from namecli.arrays.pairs import uint32s
from namecli.matching.matcher import Matcher
from namecli.matching.selection import Selection
from namecli.runtime.errors import DataError
from namecli.runtime.remote import on_cluster
from namecli.runtime.settings import Settings

NAMES = ["John Smith", "Jon Smyth", "Anna Lee"]
EDITEX = Settings(scorer="editex", max_distance=3)
ERRORS = [TypeError, KeyError, ValueError, AttributeError, ZeroDivisionError]


def plant(monkeypatch, target, kind):
    def fail(*_, **__):
        raise kind("a bug")

    monkeypatch.setattr(f"namecli.{target}", fail)


@pytest.mark.parametrize("kind", ERRORS)
@pytest.mark.parametrize(
    ("target", "settings"),
    [
        ("scorers.editex.Editex.verify", EDITEX),
        ("scorers.editex.Editex.__init__", EDITEX),
        ("filters.exhaustive.Exhaustive.candidates", EDITEX),
        ("filters.bktree.BkTree._build", Settings(max_distance=1, filters=("bktree",))),
    ],
)
def test_in_matching_with_an_index(target, settings, kind, monkeypatch):
    index = through_index(reference_of(NAMES), EDITEX)
    plant(monkeypatch, target, kind)
    with pytest.raises(kind, match="a bug"):
        match(index, NAMES, settings)


@pytest.mark.parametrize(
    "target", ["spotters.segments.Segments.spot", "extractor.Extractor._groups"]
)
def test_in_extraction_with_an_index(target, monkeypatch, tmp_path):
    namecli.index(NAMES, max_distance=2).save(tmp_path / "x.idx")
    plant(monkeypatch, f"extraction.{target}", TypeError)
    with pytest.raises(TypeError, match="a bug"):
        list(namecli.extract(namecli.Index.load(tmp_path / "x.idx"), NAMES))


@pytest.fixture
def address(monkeypatch):
    """A cluster whose worker is a thread of this process, and so has the bugs planted here."""
    from distributed import LocalCluster

    monkeypatch.setattr("namecli.runtime.notices._handler", lambda _: None)  # a worker replaces it
    options = {"host": "127.0.0.1", "protocol": "tcp://", "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=1, processes=False, **options) as cluster:
        yield cluster.scheduler_address


def match_on_cluster(index, address, batches=None):
    matcher = Matcher(index, Settings(), Selection(), jobs=1)
    return list(on_cluster(matcher.match, batches or reference_of(NAMES).records.split(2), address))


@pytest.mark.parametrize("kind", [TypeError, ValueError, RuntimeError, OSError])
def test_in_a_worker(kind, address, monkeypatch):
    plant(monkeypatch, "scorers.editex.Editex.verify", kind)
    with pytest.raises(kind, match="a bug") as raised:
        match_on_cluster(through_index(reference_of(NAMES), EDITEX), address)
    assert "in fail" in raised.value.__notes__[0]


def test_in_a_worker_with_an_error_that_cannot_travel(address, monkeypatch):
    class LocalError(Exception):
        pass

    plant(monkeypatch, "scorers.editex.Editex.verify", LocalError)
    with pytest.raises(RuntimeError, match=r"LocalError\('a bug'\)"):
        match_on_cluster(through_index(reference_of(NAMES), EDITEX), address)


def test_in_the_client_of_a_cluster(address):
    with pytest.raises(ValueError, match="invalid literal"):
        match_on_cluster(through_index(reference_of(NAMES), EDITEX), address, map(int, ["x"]))


def test_damage_that_a_worker_finds_is_still_damage(address):
    index = through_index(reference_of([*NAMES, *NAMES]), EDITEX)
    index.content()["levels"]["latin"]["rows"] = uint32s([1 << 30] * 6)
    with pytest.raises(DataError, match=r"x\.idx: the index is damaged"):
        match_on_cluster(index, address)
