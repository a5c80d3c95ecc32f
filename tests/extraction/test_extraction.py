"""Every filter of `extract` gives what trying every substring gives."""

import random
import re
from functools import cache

import oracles
import pytest
from helpers import mutate, reference_of

from namecli._native.core import Strings
from namecli.extraction.extractor import Extractor
from namecli.extraction.options import ExtractOptions
from namecli.extraction.passages import batches, windows
from namecli.extraction.spotters import SPOTTERS
from namecli.text.normalize import normalize


def extract(names, documents, **options):
    """(document, start, end, row, distance) for documents given as a list, or one as chunks."""
    extract_options = ExtractOptions(**options)
    extractor = Extractor(reference_of(names), extract_options, jobs=1)
    if isinstance(documents, list):
        labels = Strings.numbered(0, len(documents))
        passages = batches(
            labels, Strings(documents), [1] * len(documents), extract_options.context or 0
        )
    else:
        documents = [documents]
        chunks = [documents[0][i : i + 50] for i in range(0, len(documents[0]), 50)]
        passages = windows("0", chunks, 1, extract_options.context or 0)
    out = []
    for found, rows, *_ in extractor.select(s for p in passages for s in extractor.search(p)):
        for i, row in enumerate(rows.tolist()):
            document, start, end = int(found.documents[i]), int(found.starts[i]), int(found.ends[i])
            text, around = documents[document], extract_options.context or 0
            assert found.texts[i] == text[start:end]
            assert found.contexts[i] == text[max(0, start - around) : end + around]
            assert found.lines[i] == 1 + len(re.findall("\r\n?|\n", text[:start]))
            out.append((document, start, end, row, int(found.distances[i])))
    return out


def brute_force(names, documents, k, scale, boundaries):
    """For text of letters and spaces, left as it is."""
    out = []
    for document, text in enumerate(documents):
        words = list(re.finditer(r"\S+", text))
        everywhere = range(len(text) + 1)
        starts = [word.start() for word in words] if boundaries == "word" else everywhere
        ends = [word.end() for word in words] if boundaries == "word" else everywhere
        for row, name in enumerate(names):
            n = len(name)
            limit = min(k, {"none": k, "strict": n // 6, "loose": (1, 2, k)[min(n // 6, 2)]}[scale])
            for start in starts:
                for end in ends:
                    if name and start < end and abs(end - start - n) <= limit:
                        distance = oracles.edit_distance(text[start:end], name)
                        out += [(document, start, end, row, distance)] * (distance <= limit)
    return in_output_order(out)


def in_output_order(hits):
    return sorted(hits, key=lambda hit: (*hit[:3], hit[4], hit[3]))


def best_of(hits, names):
    def rank(hit):
        document, start, end, row, distance = hit
        return document, distance - max(end - start, len(names[row])), distance, start, end

    kept = []
    for hit in sorted(hits, key=rank):
        rivals = [k for k in kept if k[0] == hit[0] and k[1] < hit[2] and hit[1] < k[2]]
        kept += [hit] * all(rank(rival) == rank(hit) for rival in rivals)
    return in_output_order(kept)


@cache
def workload(seed):
    rng = random.Random(seed)
    alphabet = ["ab ", "abcdefg ", "aéšũя "][seed % 3]
    lengths = [1, 2, 3, 5, 6, 8, 11, 12, 15, 22]
    names = ["".join(rng.choices(alphabet, k=n)).strip() for n in lengths]
    names += [names[4], mutate(names[7], 1, alphabet, rng)]
    documents = [
        " ".join(mutate(rng.choice(names), rng.randint(0, 3), alphabet, rng) for _ in range(size))
        for size in (0, 1, 3, 5, 9)
    ]
    return names, documents


@pytest.fixture
def small_windows(monkeypatch):
    monkeypatch.setattr("namecli.extraction.passages.BATCH_SIZE", 17)
    monkeypatch.setattr("namecli.extraction.passages.MAX_SPAN", 30)
    monkeypatch.setattr("namecli.extraction.passages._EDGE_MARGIN", 4)


@pytest.mark.parametrize("boundaries", ["word", "none"])
@pytest.mark.parametrize("k", range(5))
@pytest.mark.parametrize("name", SPOTTERS.names)
def test_every_filter_equals_brute_force_across_window_edges(name, k, boundaries, small_windows):
    for seed, scale in enumerate(["none", "none", "loose", "strict"]):
        names, documents = workload(seed)
        options = {"max_distance": k, "scale": scale, "boundaries": boundaries, "filter": name}
        found = extract(names, documents, overlaps="all", normalize="none", **options)
        assert found == brute_force(names, documents, k, scale, boundaries) != []


@pytest.mark.parametrize("boundaries", ["word", "none"])
@pytest.mark.parametrize("seed", range(6))
def test_best_equals_the_stated_rule_across_window_edges(seed, boundaries, small_windows):
    names, documents = workload(seed)
    text = " ".join([*documents, *[names[5]] * 12])
    options = {"scale": "loose", "boundaries": boundaries, "normalize": "none", "context": 9}
    for given, listed in [(text, [text]), (documents, documents)]:
        right = best_of(brute_force(names, listed, 2, "loose", boundaries), names)
        assert extract(names, given, **options) == right


@pytest.mark.parametrize("level", ["case", "fold", "latin"])
def test_offsets_survive_normalisation_and_windows(level, request):
    rng = random.Random(1)
    words = [
        "Weiß",
        "İsa",
        "Rene\u0301",
        "ﬁnn",
        "Щука",
        "O’Neil",
        "\u1100\u1175\u11b7",
        "😀",
        "张伟",
    ]
    gaps = [" ", " ", ", ", "\r\n", "\n", "\r", " - "]
    text = "".join(rng.choice(words) + rng.choice(gaps) for _ in range(300))
    names = [word for word in words if word != "😀"]
    options = {"max_distance": 0, "normalize": level, "context": 3}
    found = extract(names, text, **options)
    assert len(found) == sum(map(text.count, names))
    for _, start, end, row, _ in found:
        assert normalize(text[start:end], level) == normalize(names[row], level)
        assert text[start:end] == names[row]
    request.getfixturevalue("small_windows")
    assert extract(names, text, **options) == found


@pytest.mark.parametrize(
    ("names", "text", "options", "expected"),
    [
        (["Ann Lee"], "İ saw Ann Lee", {}, [(6, 13, 0, 0)]),
        (["Ren"], "René came", {"max_distance": 0}, []),
        (["Ren"], "Rene\u0301 came", {"max_distance": 0}, []),
        (["张伟", "王芳"], "张伟王芳来了", {}, [(0, 2, 0, 0), (2, 4, 1, 0)]),
        (["Ann Lee"], "是Ann Lee的", {}, [(1, 8, 0, 0)]),
        (
            ["Ann Lee", "Lee Smith"],
            "Ann Lee Smith",
            {"max_distance": 0, "overlaps": "all"},
            [(0, 7, 0, 0), (4, 13, 1, 0)],
        ),
        (["Ann Lee", "Lee Smith"], "Ann Lee Smith", {}, [(4, 13, 1, 0)]),
        (["lee", "ann lee smith"], "ann lee", {"max_distance": 0}, [(4, 7, 0, 0)]),
        (["Ann Lee", "ann lee"], "Ann Lee", {}, [(0, 7, 0, 0), (0, 7, 1, 0)]),
        (["li"], "li wei", {"scale": "none"}, [(0, 2, 0, 0), (3, 6, 0, 2)]),
        (["Ann Lee", "Ann Lees"], "Ann Lee’s hat", {}, [(0, 7, 0, 0)]),
        (["Ann Lee"], "ANN LEE'S", {"max_distance": 0, "normalize": "case"}, [(0, 7, 0, 0)]),
        (["McDonald's"], "at McDonald's.", {"max_distance": 0}, [(3, 13, 0, 0)]),
        (["Brien", "O", "OShea"], "O'Brien O'Shea", {"max_distance": 0}, [(8, 14, 2, 0)]),
        (["Ann Lee"], "'Ann\r\n   Lee'", {"max_distance": 0}, [(1, 12, 0, 0)]),
        (["Ann Lee"], "Ann\r\nLee", {"max_distance": 0, "normalize": "none"}, [(0, 8, 0, 0)]),
        (["IL-2(+)"], "il-2(+) IL-2(+),", {"normalize": "none"}, [(8, 15, 0, 0)]),
        (["Ann Lee"], "Ann" + " " * 5000 + "Lee", {}, []),
        (["", "--"], "a -- b", {"scale": "none"}, []),
    ],
)
def test_cases(names, text, options, expected):
    assert [hit[1:] for hit in extract(names, [text], **options)] == expected
