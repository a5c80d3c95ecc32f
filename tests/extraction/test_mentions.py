"""`extract --scorer name`: the cases of `mentions.txt`, and what holds for any text."""

import pickle
import random
import re
from pathlib import Path

import pytest
from helpers import reference_of

import namecli
from namecli._native.core import Strings
from namecli.extraction.extractor import Extractor
from namecli.extraction.mentions.scoring.span_scorer import SpanScorer
from namecli.extraction.options import ExtractOptions
from namecli.extraction.passages import Passages

MARK = re.compile(r"\[(.*?)\](\d?)")
PEOPLE = [
    "DRAZHENKO, Viktor Ilyich",
    "Viktor Drazhenko",
    "Drazhenko, Viktor",
    "Victor Drashenko",
    "LOPEZ MENDEZ, Ana Isabel",
    "Ann Lee",
    "Иван Петров",
    "王建国",
    "Volgatek Oil LLC",
    "BRIGHT",
]
PIECES = [
    *("Viktor Drazhenko", "Victor Drazhenko's", "Mr Drazhenko", "Ana Lopez", "Lopez", "Ann", "Lee"),
    *(
        "Ивана Петрова",
        "Петрову",
        "王建国说",
        "王先生",
        "Volgatek",
        "tanker Bright",
        "V.",
        "de",
        "é",
    ),
    *("the", "said", "and", "price", "LEFT", "김민준은", "𝒜", "O'Neil", "7", "\u0301", "\u200b"),
]
BETWEEN = [
    *(" " * 12),
    *(", ", ". ", "\n", "\r\n", "\n\n", "-", ' "', '" ', " (", ") ", "'", "", "\f", "/", "&nbsp;"),
]


def cases():
    source = Path(__file__).with_name("mentions.txt").read_text(encoding="utf-8")
    for block in source.split("\n== ")[1:]:
        title, names, *texts = block.strip().split("\n")
        for text in texts:
            yield pytest.param(names.split(" | "), text, title.startswith("short"), id=text[:40])


def found(names, *texts, **options):
    return list(namecli.extract(names, texts, scorer="name", **options))


def soup(rng, size):
    return "".join(rng.choice(PIECES) + rng.choice(BETWEEN) for _ in range(size))


@pytest.mark.parametrize(("names", "marked", "short_forms"), list(cases()))
def test_cases(names, marked, short_forms):
    text = got = MARK.sub(r"\1", marked)
    for each in reversed(found(names, text, short_forms=short_forms)):
        number = "" if each.match_id == "1" else each.match_id
        got = f"{got[: each.start]}[{each.text}]{number}{got[each.end :]}"
    assert got == marked


@pytest.mark.parametrize(
    ("between", "is_found"),
    [
        *((each, True) for each in ["\n", "\r\n", " \n> ", "\t", "\xa0", "  ", "_", "** **"]),
        *((each, False) for each in ["\n\n", "\r\n \r\n", "\f", ". ", "; ", " / ", " " * 5000]),
    ],
)
def test_what_may_stand_inside_a_name(between, is_found):
    name = f"Viktor{between}Drazhenko"
    texts = [each.text for each in found(PEOPLE[:1], f"We met {name} there.")]
    assert texts == [name] * is_found


@pytest.mark.parametrize(
    "marked",
    [
        "By [Jesús González]1\nA Survey of Graphs",
        "By [Jesús González]1\nXML Indexes",
        "By [Jesús González\nRodríguez]2 and others",
        "By [Jesús González\nRodriges]2 and others",
        "By [Jesús\nGonzález Rodríguez]2 and others",
        "To [Jesús González\nTrading Company]4 today",
        "To [Volgatek Oil\nLLC]5 today",
        "By González\nA Survey of Graphs",
        "TO [KOREA UNPHA SHIPPING\nAND TRADINGS]7 TODAY",
        "[Jesús González]1\n[Anna Lee]6\n[Jesús González]1",
    ],
)
def test_a_whole_name_runs_on_over_a_line_break_only_with_likely_words(marked):
    names = ["Jesús González", "Jesús González Rodríguez", "Jesus A. Gonzalez"]
    names += ["Jesús González Trading Company", "Volgatek Oil LLC", "Anna Lee"]
    names += ["KOREA UNPHA SHIPPING & TRADING", "Alberto González"]
    mentions = found(names, MARK.sub(r"\1", marked))
    assert [(each.text, each.match_id) for each in mentions] == re.findall(
        MARK.pattern, marked, re.DOTALL
    )


def scored_spans(monkeypatch, names, text, **options):
    spans, score = [], SpanScorer.score

    def spy(self, some, counts):
        spans.extend(some)
        return score(self, some, counts)

    monkeypatch.setattr(SpanScorer, "score", spy)
    found(names, text, **options)
    return spans


def test_lines_that_end_in_names_need_no_more_scoring_than_separate_documents(monkeypatch):
    names = ["Viktor Drazhenko", "Ana Isabel Lopez", "An Nguyen"]
    text = "On graphs. Viktor Drazhenko\nAn index. Ana Isabel Lopez\nA survey."
    assert scored_spans(monkeypatch, names, text) == ["Ana Isabel Lopez", "Viktor Drazhenko"]


def test_a_part_that_could_not_outrank_its_whole_is_not_scored(monkeypatch):
    names, whole = ["Steve Williams"], "Steve Ross Williams"
    [mention] = found(names, whole)
    assert mention.text == whole
    assert len("RossWilliams") / len("SteveRossWilliams") < mention.score < 0.9
    assert scored_spans(monkeypatch, names, whole) == [whole]
    assert "Ross Williams" in scored_spans(monkeypatch, names, whole, overlaps="all")


def test_documents_do_not_run_into_each_other():
    assert found(PEOPLE, "We met Viktor", "Drazhenko left") == []
    texts = "Viktor Drazhenko left", "Mr Drazhenko said"
    assert [each.document for each in found(PEOPLE[:1], *texts, short_forms=True)] == ["1"]


@pytest.mark.parametrize("seed", range(4))
def test_a_document_gives_the_same_alone_and_among_others(seed):
    rng, index = random.Random(seed), namecli.index([*PEOPLE, "I.B.M."])
    texts = ['They quoted Viktor "Vitya"', "Drazhenko left I.B.M.", 'Ann said "no"', "Bright ideas"]
    texts += [soup(rng, rng.randrange(5)).rstrip(" ") for _ in range(60)]
    together = namecli.extract(index, enumerate(texts), scorer="name", short_forms=True)
    assert list(together) == [
        mention
        for each in enumerate(texts)
        for mention in namecli.extract(index, [each], scorer="name", short_forms=True)
    ]


def test_an_index_lends_its_threshold():
    strict = namecli.index(PEOPLE, min_score=0.9)
    assert not found(strict, "with Ana Lopez")
    assert found(strict, "with Ana Lopez", min_score=0.5)


def test_the_score_is_the_name_scorers():
    [mention] = found(PEOPLE[:1], "Mr Victor Drazhenko's firm")
    [match] = namecli.match(PEOPLE[:1], ["Victor Drazhenko"])
    assert mention.score == match.score
    assert found(PEOPLE[:1], mention.text, min_score=match.score)
    assert not found(PEOPLE[:1], mention.text, min_score=match.score + 0.0001)


def test_best_keeps_the_names_that_tie_and_all_keeps_the_others():
    def ids(overlaps):
        mentions = found(PEOPLE, "We met Viktor Drazhenko.", overlaps=overlaps)
        return [each.match_id for each in mentions if each.text == "Viktor Drazhenko"]

    assert ids("best") == ["2", "3"]
    assert ids("all")[:2] == ["2", "3"]
    assert sorted(ids("all")[2:]) == ["1", "4"]


def test_a_long_list_takes_a_shortcut_only_for_a_near_perfect_match(monkeypatch):
    names = [
        "Haris Volos",
        "Ottilie Marguerite Quenneville",
        "Tiago Cunha",
        "Thiago Boaventura Cunha",
    ]
    text = "To Haris Ioannis Volos, and Quenneville Ottilie. Then Thiago Cunha and Harris Vollos."
    searched = found(names, text)
    assert len(searched) == 4

    def candidates():
        extractor = Extractor(reference_of(names), ExtractOptions(scorer="name"), jobs=1)
        [result] = extractor.search(Passages(Strings(["1"]), Strings([text]), [1]))
        return result.counts["verifications"]

    before = candidates()
    monkeypatch.setattr("namecli.extraction.mentions.scoring.shortcuts._LONG_LIST", 1)
    assert [each._asdict() for each in found(names, text)] == [each._asdict() for each in searched]
    assert candidates() < before


def test_a_long_list_finds_the_same_letters_in_other_words_without_a_search(monkeypatch):
    monkeypatch.setattr("namecli.extraction.mentions.scoring.shortcuts._LONG_LIST", 1)
    names = ["Haifeng Zhang", "Haiping Zhang"]
    extractor = Extractor(reference_of(names), ExtractOptions(scorer="name"), jobs=1)
    [result] = extractor.search(Passages(Strings(["1"]), Strings(["Hai-Feng Zhang"]), [1]))
    assert (result.mentions.names.tolist(), result.counts["candidates"]) == ([0], 0)


def test_a_short_form_goes_back_to_the_latest_person():
    text = "Ivan Lavrin left. Lavrin said that Anna Lavrin stayed.\nLavrin agreed."
    mentions = found(["Ivan Lavrin", "Anna Lavrin"], text, short_forms=True, explain=True)
    assert [each.match_id for each in mentions] == ["1", "1", "2", "2"]
    assert mentions[-1].explanation == "Lavrin ~ Anna Lavrin (short form, line 1)"


def test_explanations_say_what_the_text_added():
    names = ["Иван Петров", "Jose Luis Garcia Rodriguez"]
    declined, shortened = found(names, "у Ивана Петрова", "with José García", explain=True)
    assert declined.explanation == "Иван = Иван; Петров = Петров; read in the nominative"
    assert shortened.explanation.endswith("; scored as given name and family name")
    assert (declined.score, shortened.score) == (1, 0.6)


@pytest.mark.parametrize(("before", "is_declined"), [("list k", True), ("top-k by", False)])
def test_only_a_slavic_word_makes_names_in_latin_letters_decline(before, is_declined, monkeypatch):
    spans = scored_spans(monkeypatch, ["Petr Novák"], f"{before} Petra Nováka")
    assert ("Petr Novák" in spans) == is_declined


def test_kind():
    names, text = ["Volgatek Oil LLC", "Sergei Lavrin"], "Volgatek hired S. Lavrin."
    assert [each.text for each in found(names, text)] == ["Volgatek", "S. Lavrin"]
    assert [each.text for each in found(names, text, kind="person")] == ["S. Lavrin"]
    assert found(names, text, kind="organization")[0].text == "Volgatek"


def test_a_scored_mention_is_a_mention():
    [mention] = found(["LEE, Ann"], "to Ann Lee")
    assert mention == namecli.Mention("1", 1, 3, 10, "Ann Lee", "1", "LEE, Ann", 6)
    assert isinstance(mention, namecli.Mention)
    for same in [pickle.loads(pickle.dumps(mention)), mention._replace(line=1)]:
        assert same._asdict() == {**mention._asdict(), "score": 1.0, "explanation": None}
    assert "score=1.0" in repr(mention)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"scorer": "name", "max_distance": 1}, "-k is for the search by edits"),
        ({"short_forms": True}, "--short-forms needs --scorer name"),
        ({"scorer": "osa"}, "--scorer is one of levenshtein, name"),
        ({"scorer": "name", "min_score": 2}, "--min-score runs from 0 to 1"),
    ],
)
def test_options_are_checked_at_the_call(options, message):
    with pytest.raises(namecli.OptionError, match=message):
        namecli.extract(PEOPLE, [], **options)


@pytest.mark.parametrize("names", [[], [""], ["N/A"], ["-"], PEOPLE])
def test_nothing_to_find(names):
    assert found(names, "\u0640") == []  # a token that folds to nothing
    assert found(names, "", " ", "...", "Tom Smith 他说", short_forms=True, explain=True) == []


@pytest.mark.parametrize(
    "piece",
    ["\u0301", "#", "\n#", "ก", "王", "カ", "A. ", "Lee-", "VAN ", "&amp;", "<b ", "王·", "'"],
)
def test_a_long_run_of_anything_does_no_harm(piece):
    [mention] = found([PEOPLE[0], "Ludwig van Berg"], f"Ann{piece * 20_000}x\n\nViktor Drazhenko")
    assert mention.text == "Viktor Drazhenko"


@pytest.mark.parametrize("seed", range(4))
def test_windows_and_threads_change_nothing(seed, monkeypatch):
    rng = random.Random(seed)
    texts = [soup(rng, size) for size in (3000, 5, 0, 2000, 40)]
    options = {"short_forms": True, "explain": True, "overlaps": ["best", "all"][seed % 2]}
    whole = found(PEOPLE, *texts, jobs=1, **options)
    assert {each.match_id for each in whole} >= {"2", "5", "7", "8", "9", "10"}
    assert all(texts[int(m.document) - 1][m.start : m.end] == m.text for m in whole)
    monkeypatch.setattr("namecli.extraction.passages.BATCH_SIZE", 250)
    monkeypatch.setattr("namecli.extraction.mentions.tokens.table._MOST_TOKENS", 30)
    cut_up = found(PEOPLE, *texts, jobs=3, **options)
    assert [each._asdict() for each in cut_up] == [each._asdict() for each in whole]


@pytest.mark.parametrize("seed", range(4))
def test_best_is_a_choice_among_all(seed):
    """The short cuts for identical names and maximal runs lose no span and no better name."""
    text = soup(random.Random(seed), 2000)
    best, every = (found(PEOPLE, text, overlaps=overlaps) for overlaps in ("best", "all"))
    for mention in best:
        rivals = [m for m in every if (m.start, m.end) == (mention.start, mention.end)]
        assert mention in rivals
        assert mention.score == max(each.score for each in rivals)
    covered = {place for each in best for place in range(each.start, each.end)}
    assert all(covered.intersection(range(each.start, each.end)) for each in every)
    assert len(covered) == sum(end - start for start, end in {each[2:4] for each in best})
