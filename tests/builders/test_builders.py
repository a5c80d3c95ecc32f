"""Runs each builder on small generated inputs, and uses what it writes."""

from itertools import islice

import pytest
import small_data
from saving import delimited

from namecli.extraction.mentions.tokens import dictionary as english
from namecli.name_model import features
from namecli.name_variants.hybrid.model import HybridModel
from namecli.store.models import Model
from namecli.training.pair_classifier import Schedule
from tools import data
from tools.builders import dictionary, pronunciation, scorer, values, variants
from tools.builders.scorer import teacher
from tools.builders.syllables import wordlists

pytestmark = pytest.mark.xdist_group("builders")

# The sizes of samples, tables and schedules in tools/builders/scorer, cut down to fit the data.
SMALL = {
    "embeddings": {"ROWS": 4096, "EPOCHS": 3},
    "kind_classifier": {"_SINGLE_NAMES": 100},
    "organisations": {"_SYNTHETIC": 20, "_PEOPLE": 50},
    "pair_classifier": {
        "_SCHEDULE": Schedule(200, 0.01, batch=128),
        "_DISTILLING": Schedule(200, 0.01, batch=128),
        "_MEMBERS": 2,
        "_REPLAYED": 300,
    },
    "people": {"_LISTED": 100},
    "preranker": {"_SCHEDULE": Schedule(500, 0.01, batch=128), "_AUTHORS": 50},
    "synthetic_east_asian": {"_CROWD": 30, "_PEOPLE": {"chinese": 6, "korean": 3, "vietnamese": 3}},
    "synthetic_people": {"_PEOPLE": 8},
    "teacher": {"_TREES": 10},
    "token_pairs": {
        "ROWS": 4096,
        "TRANSPLANTS": 1000,
        "_ROMANISATIONS": 100,
        "_REPLAYED": 100,
        "_COMMON": 500,
    },
    "word_pairs": {"_TRANSCRIBED": 100, "_NATIVE_NAMES": 100, "_TYPOS": 2000},
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """A data folder. While it is in use, the builders read only small inputs."""
    root = tmp_path_factory.mktemp("builders")
    given, family = (
        [name.lower() for name in islice(census, 150)]
        for census in (data.given_names(), data.surnames())
    )
    small_data.write_data_folder(root / "data", given, family)
    small_data.write_unihan(root / "unihan", wordlists.FOLDER)
    small_data.write_unidic(root / "unidic_lite")
    census = data.census
    common = {name.lower() for name in [*islice(data.surnames(), 1000), *given]}
    pronounced = [entry for entry in data.cmudict() if entry[0] in common]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(data, "census", lambda *lists: dict(islice(census(*lists).items(), 6000)))
        patch.setattr("tools.builders.pronunciation.cmudict", lambda: pronounced)
        patch.setattr("tools.builders.scorer.synthetic_people.cmudict", lambda: pronounced)
        patch.setattr("tools.builders.syllables.unihan.FOLDER", root / "unihan")
        patch.setattr("tools.builders.syllables.japanese_names.files", root.joinpath)
        patch.setitem(teacher._BOOSTING, "num_threads", 1)
        for module, settings in SMALL.items():
            for name, value in settings.items():
                patch.setattr(f"tools.builders.scorer.{module}.{name}", value)
        yield root / "data"


@pytest.fixture(scope="module")
def built_scorer(folder, tmp_path_factory):
    output = tmp_path_factory.mktemp("scorer")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(scorer, "SHIPPED", output)
        scorer.build(folder)
    return output / "scorer.model"


def test_the_built_scorer_finds_plain_matches(built_scorer, namecli, write):
    pairs = [
        ("Robert Millar", "Robert Miller"),
        ("Wilson Thomas", "Thomas Wilson"),
        ("Давид Мартин", "David Martin"),
        ("BAKER SHIPPING", "Baker Shipping Ltd"),
    ]
    listed = [name for _, name in pairs] + ["Linda Miller", "Carter Shipping Ltd"]
    write("list.csv", delimited([("id", "name"), *enumerate(listed)]))
    queries = "".join(f"{query}\n" for query, _ in pairs)
    found = namecli("match", "list.csv", "--model", built_scorer, stdin=queries)
    assert found.columns("query", "match") == pairs


def test_the_built_scorer_has_the_word_lists(built_scorer, namecli):
    pairs = [("left", "right"), ("Sasha Petrov", "Aleksandr Petrov"), ("Zhang Wei", "Chang Wei")]
    found = namecli("score", "--explain", "--model", built_scorer, stdin=delimited(pairs))
    assert found.columns("explanation") == [
        "Sasha ~ Aleksandr (nickname); Petrov = Petrov",
        "Zhang ~ Chang (syllables); Wei = Wei",
    ]


def test_the_built_scorer_lists_its_features_and_can_be_trained(built_scorer, namecli):
    stored = Model.load(built_scorer).data
    for each in features.ALL:
        assert stored[each.key]["features"] == [*each.available]
    review = "left,right,match\nJon Smith,John Smith,1\nMary Smith,John Smith,0\n"
    report = namecli("train", "scorer", "-", "--model", built_scorer, "-o", "m", stdin=review)
    assert "1 of 1 matches found, 0 of 1 others" in report.err


def test_the_scorer_without_one_source(folder, built_scorer, monkeypatch):
    whole = Model.load(built_scorer)
    monkeypatch.setattr(scorer, "shipped_model", lambda _: whole)
    refitted = scorer.without_source(folder, "org-ofac").data
    assert refitted["people"]["weights"] == whole.data["people"]["weights"]
    assert [*refitted["organisations"]["weights"]] != [*whole.data["organisations"]["weights"]]
    assert refitted["identity"] != whole.data["identity"]


def test_variants(folder, run, write, tmp_path, monkeypatch):
    monkeypatch.setattr(variants, "SHIPPED", tmp_path)
    monkeypatch.setattr("namecli.training.variants.ranker._STEPS", 300)
    variants.build(folder)
    built = HybridModel.of(Model.load(tmp_path / "variants.model"))
    monkeypatch.setattr("namecli.name_variants.hybrid.method.shipped_hybrid_model", lambda: built)
    found = run("variants", write("names.txt", "Clark\n"))
    assert "klark" in found.out.lower()


def test_pronunciation(folder, namecli, tmp_path, monkeypatch):
    monkeypatch.setattr(pronunciation, "SHIPPED", tmp_path)
    pronunciation.build(None)
    pairs = "left,right\nPhilby,Filby\nPhilby,Dalton\n"
    options = "--scorer", "pronunciation", "--model", "pronunciation.model"
    alike, unlike = map(float, namecli("score", *options, stdin=pairs).columns("score"))
    assert alike == 1
    assert unlike < 0.5


def test_values(tmp_path, monkeypatch):
    monkeypatch.setattr(values, "SHIPPED", tmp_path)
    values.build(None)
    countries, months = (
        {code: names for code, *names in (line.split("\t") for line in text.splitlines())}
        for name in ("countries.tsv", "months.tsv")
        for text in [(tmp_path / name).read_text("utf-8")]
    )
    assert {"DEU", "Germany", "Allemagne", "Германия"} <= set(countries["DE"])
    assert {"march", "mars", "marzo"} <= set(months["03"])


def test_the_dictionary(tmp_path, monkeypatch):
    for spelling in ("english", "american", "british"):
        for size in (10, 20, 35):
            (tmp_path / f"{spelling}-words.{size}").write_text("baker\nbakers\nbaker's\nSmith\na\n")
    (tmp_path / "british-words.35").write_text("colour\n")
    monkeypatch.setattr(dictionary, "SCOWL", tmp_path)
    monkeypatch.setattr(english, "ENGLISH", tmp_path / "english.bz2")
    dictionary.build(None)
    assert sorted(english.unpacked(english.ENGLISH.read_bytes())) == ["baker", "bakers", "colour"]
