"""`--exact`, `--one-to-one` and `--clusters` against brute force."""

import itertools
import random
from functools import partial

import numpy as np
import oracles
import pytest
from helpers import mutate

from namecli.matching.collecting import Pairs
from namecli.matching.one_to_one import best_assignment


def table(seed, count):
    rng = random.Random(seed)
    stems = ["anna", "annette", "bob", "roberta", ""]
    return [
        (mutate(rng.choice(stems), rng.randint(0, 2), "abn", rng), rng.choice(["01", "1", "2", ""]))
        for _ in range(count)
    ]


def as_csv(rows):
    return "id,name,zip\n" + "".join(f"{i},{name},{code}\n" for i, (name, code) in enumerate(rows))


def within_blocks(a, b):
    if a[0] and b[0] and a[1] == b[1] != "":
        return oracles.edit_score(a[0], b[0], k=2)
    return None


@pytest.mark.parametrize("search", ["auto", "segments"])  # block by block, and the whole list
@pytest.mark.parametrize("self_join", [False, True])
def test_exact_equals_brute_force(search, self_join, namecli, write):
    names, queries = table(1, 120), None if self_join else table(2, 60)
    inputs = (
        write("a.csv", as_csv(names)),
        "--self" if self_join else write("b.csv", as_csv(queries)),
    )
    options = "-k2", "--exact", "zip", "--top", "2", "--unmatched", "--filter", search
    expected = oracles.select(names, queries, within_blocks, top=2, unmatched=True)
    assert namecli("match", *inputs, *options).columns("query_id", "match_id") == [
        (str(query), "" if row is None else str(row)) for query, row, *_ in expected
    ]


def test_exact_keeps_leading_zeros_in_a_list_and_an_index(namecli, write):
    listed = write("a.csv", "name,zip,born\nJohn Lee,01427,1\nJohn Lee,91427,1\nJon Lee,01427,2\n")
    namecli("index", listed, "-o", "a.idx")
    options = "--exact", "zip", "--exact", "born", "--top", "1", "--keep-reference", "zip"
    for reference in (listed, "a.idx"):
        result = namecli("match", reference, *options, stdin="born,name,ZIP\n1,Jon Lee, 01427\n")
        assert result.columns("match_id", "zip") == [("1", "01427")]


def assigned(edges):
    columns = np.array([(*edge, 0, 0) for edge in edges], np.uint32).reshape(-1, 5).T
    return [edges[i] for i in best_assignment(Pairs(*columns))]


def test_one_to_one_takes_the_largest_total_and_not_the_best_pair():
    assert assigned([(1, 1, 9500), (1, 2, 9400), (2, 1, 9300)]) == [(1, 2, 9400), (2, 1, 9300)]
    assert assigned([(1, 1, 9500), (1, 2, 1000), (2, 1, 1000)]) == [(1, 1, 9500)]


@pytest.mark.parametrize("seed", range(40))
def test_one_to_one_equals_brute_force(seed, monkeypatch):
    monkeypatch.setattr("namecli.matching.one_to_one._PAIRS_AT_ONCE", 3)
    rng = random.Random(seed)
    pairs = sorted(rng.sample([*itertools.product(range(7), repeat=2)], rng.randint(0, 11)))
    edges = [(*pair, rng.choice([0, 5000, 10_000, rng.randrange(10_000)])) for pair in pairs]

    def worth(chosen):
        fits = all(len({edge[side] for edge in chosen}) == len(chosen) for side in (0, 1))
        return (sum(edge[2] for edge in chosen), len(chosen)) if fits else (-1, 0)

    subsets = (c for n in range(8) for c in itertools.combinations(edges, n))
    assert worth(assigned(edges)) == max(map(worth, subsets))


def test_one_to_one_as_a_process(namecli, write):
    listed = write("a.csv", "id,name\nb1,annabelle\nb2,annabellas\n")
    queries = "id,name,note\n" + "".join(f"x{i},zed,\n" for i in range(1500))
    queries += "a1,annabella,k\na2,anabelle,l\na3,anabele,m\n"
    run = partial(namecli, "match", listed, "-k2", "--one-to-one", "--keep", "note")
    pairs = [("a1", "b2", "k"), ("a2", "b1", "l")]
    assert run(stdin=queries).columns("query_id", "match_id", "note") == pairs
    every = run("--unmatched", stdin=queries).columns("query_id", "match_id", "note")
    assert (len(every), every[-3:]) == (1503, [*pairs, ("a3", "", "m")])
    assert run(stdin="").rows == []
    twins = write("twins.txt", "Ann\nAnn\n")
    assert len(namecli("match", twins, twins, "-k0", "--one-to-one", "--top", "1").rows) == 2


def test_a_chain_of_near_matches_is_not_one_cluster(namecli, write):
    chain = write("a.txt", "aaaa\naaab\naabb\nabbb\nbbbb\nBBBB\n-\n-\n")
    assert namecli("match", chain, "--self", "--clusters", "-k1").out == (
        "name,cluster_id,representative\n"
        "aaaa,1,aaab\naaab,1,aaab\naabb,2,abbb\nabbb,2,abbb\nbbbb,2,abbb\nBBBB,2,abbb\n-,3,-\n-,4,-\n"
    )


@pytest.mark.parametrize("exact", [[], ["--exact", "zip"]])
def test_clusters_keep_their_promises(exact, namecli, write):
    rows = table(3, 1500)
    result = namecli("match", write("a.csv", as_csv(rows)), "--self", "--clusters", "-k2", *exact)
    assert result.columns("name", "zip") == rows
    blocks = [code if exact else "all" for _, code in rows]
    clusters = {}
    for row, block in zip(result.rows, blocks, strict=True):
        head = row["representative"], block
        assert clusters.setdefault(row["cluster_id"], head) == head
        assert row["name"] == head[0] or within_blocks((row["name"], block), head)
    assert list(clusters) == [str(number + 1) for number in range(len(clusters))]
    assert not any(within_blocks(a, b) for a, b in itertools.combinations(clusters.values(), 2))


def test_copies_cost_no_pairs(namecli, write):
    names = write("a.txt", "Ann Lee\nAnne Lee\nBob Kim\n" * 10_000)
    result = namecli("match", names, "--self", "--clusters")
    assert result.columns("cluster_id") == ["1", "1", "2"] * 10_000


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--clusters"], "needs --self"),
        (["--self", "--one-to-one"], "use --clusters"),
        (["--self", "--clusters", "--top", "1"], "takes no --top"),
        (["--one-to-one", "--shard", "1/2"], "no --shard"),
        (["--shard", "0/2"], "from 1 to N"),
    ],
)
def test_options_that_do_not_go_together(options, message, namecli, write):
    assert message in namecli("match", write("a.txt", "Ann"), *options, code=2).err
