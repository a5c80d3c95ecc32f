"""The compiled functions.

An array argument is any contiguous buffer of the right item size (unsigned 32-bit unless stated),
and arrays come back as typed memoryviews, which numpy wraps without a copy. Lists of lists travel
as two arrays: list `i` is `items[starts[i]:starts[i + 1]]`. Scores are whole ten-thousandths.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Final, TypeAlias, overload

from numpy.typing import NDArray

_Array: TypeAlias = memoryview | NDArray[Any]
_Bytes: TypeAlias = bytes | bytearray | _Array
_Hits: TypeAlias = tuple[memoryview, memoryview, memoryview, memoryview]

NONE: Final[int]
"""Stands for "no row" or "no name" in an array of positions, and for an empty output cell."""

class Damaged(ValueError):
    """Arrays do not fit together, as when one points outside its bounds."""

# arrays/numbering.cpp

class KeyIndex:
    """A hash table of 64-bit keys. Threads may share it once all keys are added."""

    def __init__(self) -> None: ...
    def add(self, keys: _Array, /) -> memoryview:
        """Each key's number. New keys are numbered in the order in which they occur."""
    def find(self, keys: _Array, /) -> memoryview:
        """Each key's number, or the count of distinct keys if it is absent."""
    def keys(self) -> memoryview: ...

# comparisons/typos.cpp

def paired_distances(
    left: Strings, right: Strings, most_edits: int, least_score: int, far: int, /
) -> memoryview:
    """Each pair's edit distance with swaps, or `far` if it is beyond either limit.

    So is any pair with an empty text, or with one of over 200 bytes.
    """

# comparisons/value_pairs.cpp

def pair_values(
    left_starts: _Array,
    left_sizes: _Array,
    left_rows: _Array,
    right_starts: _Array,
    right_sizes: _Array,
    right_rows: _Array,
    first: int,
    most: int,
    /,
) -> tuple[int, memoryview, memoryview, memoryview]:
    """The pair of rows at which it stopped, and then the fields of a `cells.ValuePairs`."""

# linkage/agglomeration.cpp

class ClusterGraph:
    """The links between clusters of records. A negative score rules its pair out."""

    def __init__(
        self,
        left: _Array,
        right: _Array,
        scores: _Array,
        stated: _Array,
        labels: _Array,
        threshold: float,
        /,
    ) -> None: ...
    def conflicts(self) -> memoryview:
        """The pairs of linked clusters that must not merge, each as `lower << 32 | higher`."""
    def agglomerate(self) -> memoryview:
        """Merges by average linkage, and returns the label that each label now has."""

# linkage/name_groups.cpp

NAME_GROUPS: int

def name_lifts(
    values: _Array, people: int, first_groups: _Array, rounds: int, pseudo_holders: float, /
) -> memoryview:
    """`values` has a row for each part of the name, in which a blank is NONE. The first people have
    `first_groups`, and are fitted. The result has a row for each of the others."""

# linkage/strangers.cpp

class StrangerRules:
    """Threads may share it once all rules are added. Add the fields first."""

    def __init__(self, frequencies: _Array, records: int, /) -> None: ...
    def add_field(self, shares: _Array, agreement_rate: float, spellings: float, /) -> None: ...
    def add_dependence(
        self,
        field: int,
        parent: int,
        rate: float,
        least_share: float,
        are_alike: _Array,
        relative: _Array,
        conditional: _Array,
        /,
    ) -> None: ...
    def add_lift(
        self, field: int, earlier: _Array, skips_initials: bool, lifts: _Array, /
    ) -> None: ...
    def u(self, levels: _Array, queries: _Array, left: _Array, right: _Array, /) -> memoryview: ...

# common/strings.cpp

class Strings:
    """An immutable column of texts: UTF-8 bytes back to back, and the offset of each."""

    @overload
    def __init__(self, texts: Iterable[str], /) -> None: ...
    @overload
    def __init__(self, data: _Bytes, offsets: _Array, /) -> None: ...
    @staticmethod
    def concatenate(parts: Sequence[Strings], /) -> Strings: ...
    @staticmethod
    def join(columns: Sequence[Strings], separator: str, skip_empty: bool) -> Strings:
        """Join the columns row by row."""
    @staticmethod
    def numbered(first: int, count: int, /) -> Strings: ...
    @property
    def data(self) -> memoryview: ...
    @property
    def offsets(self) -> memoryview: ...
    def __len__(self) -> int: ...
    def __getitem__(self, position: int, /) -> str: ...
    def __iter__(self) -> Iterator[str]: ...
    def tolist(self) -> list[str]: ...
    def slice(self, start: int, stop: int, /) -> Strings: ...
    def take(self, positions: _Array, /) -> Strings:
        """The texts at these positions; `NONE` gives an empty one."""
    def first_longer(self, limit: int, /) -> int:
        """The position of the first text of more than `limit` code points, or -1."""

# text/translate.cpp

def alphabet(texts: Strings, /) -> memoryview:
    """The code points outside ASCII that the texts hold, ascending."""

def translate(texts: Strings, points: _Array, replacements: Strings, squeeze: bool, /) -> Strings:
    """Replace each code point. `squeeze` trims spaces and keeps one of each run."""

# store/group.cpp

def distinct(texts: Strings, by_last_row: bool = False) -> tuple[Strings, memoryview]:
    """The distinct non-empty texts, in order of first (or last) row, and each row's label."""

def invert(labels: _Array, count: int, /) -> tuple[memoryview, memoryview]:
    """For each label below `count`, the ascending positions that hold it: (starts, positions)."""

# tables/split_rows.cpp

def count_lines(text: _Bytes, /) -> int:
    """The line breaks in a chunk of text, of any style."""

class Grid:
    """The complete, non-blank rows at the start of some UTF-8 text.

    An empty `delimiter` makes one column, and a space after it drops the spaces that start a cell.
    `final` says that no more text follows.
    """

    def __init__(
        self,
        data: _Bytes,
        delimiter: str,
        quoting: bool,
        first_line: int,
        final: bool,
        max_rows: int = ...,
    ) -> None: ...
    @property
    def consumed(self) -> int:
        """The bytes that the rows took."""
    @property
    def next_line(self) -> int:
        """The line that starts at `consumed`."""
    @property
    def open_quote(self) -> int:
        """The line of a quote that is never closed properly and ended the rows, or 0."""
    @property
    def joined_lines(self) -> list[tuple[int, int]]:
        """The first and last line of each quoted cell that holds what look like whole rows."""
    def __len__(self) -> int: ...
    def line(self, row: int, /) -> int: ...
    def lines(self) -> memoryview: ...
    def width(self, row: int, /) -> int: ...
    def row(self, row: int, most_cells: int, /) -> list[str]: ...
    def column(self, position: int, start: int, /) -> Strings:
        """One column of the rows from `start`; a row that ends before it gives an empty cell."""
    def first_misfit(self, start: int, least: int, most: int, /) -> int:
        """The first row with under `least` cells or with text past `most` cells, or -1."""

# tables/columns.cpp

def blank_rows(columns: Sequence[Strings], /) -> memoryview:
    """The rows that hold nothing but white space in all of these columns, ascending."""

def integer_texts(integers: _Array, /) -> Strings:
    """Signed integers of 32 or 64 bits, in decimal."""

# matching/tally.cpp

def count_matched(queries: _Array, rows: _Array, /) -> int:
    """How many queries have a row that is not `NONE`. A query's pairs are consecutive."""

def absent(rows: _Array, count: int, /) -> memoryview:
    """The numbers below `count` that are not among `rows`, ascending."""

# tables/join_rows.cpp

class Column:
    """A column of output. A value of `NONE` is an empty cell, or null in JSON."""

    @staticmethod
    def texts(texts: Strings, rows: _Array | None = None) -> Column: ...
    @staticmethod
    def integers(values: _Array, /) -> Column: ...
    @staticmethod
    def scores(values: _Array, /) -> Column: ...
    @property
    def strings(self) -> Strings | None: ...
    @property
    def values(self) -> memoryview | None:
        """The numbers, or which of the `strings` each row shows."""
    @property
    def is_score(self) -> bool: ...
    def __len__(self) -> int: ...

def join_rows(
    columns: Sequence[Column],
    count: int,
    between: Sequence[str],
    delimiter: str,
    guard_formulas: bool,
    /,
) -> memoryview:
    """Rows of text with `between` around the cells. An empty `delimiter` escapes cells as JSON."""

# scorers/edit_distance.cpp

def verify_edits(
    queries: Strings,
    names: Strings,
    starts: _Array,
    candidates: _Array,
    max_distance: int,
    min_score: int,
    swaps: bool,
    /,
) -> _Hits:
    """The candidates within both limits: (starts, names, scores, distances)."""

# filters/segments.cpp

def count_lengths(names: Strings, /) -> memoryview:
    """How many non-empty names have each length."""

def distance_allowed(score: int, longer: int, /) -> int:
    """The greatest distance that earns `score` when the longer name has this length."""

def build_segments(
    names: Strings, counts: _Array, edits: _Array, jobs: int, /
) -> tuple[memoryview, ...]:
    """The arrays that `SegmentIndex` takes after `counts` and `edits`, which go by length."""

class SegmentIndex:
    def __init__(self, counts: _Array, edits: _Array, /, *arrays: _Array) -> None: ...
    def search(
        self,
        names: Strings,
        queries: Strings,
        max_distance: int,
        min_score: int,
        swaps: bool,
        top: int,
        first_name: int,
        max_hits: int,
    ) -> tuple[_Hits, int, int]:
        """Hits, postings scanned and names verified. Stops at the query that fills `max_hits`."""

# matching/select.cpp

class Selector:
    def __init__(
        self,
        row_starts: _Array,
        rows: _Array,
        row_count: int,
        row_blocks: _Array | None,
        top: int,
        ties: bool,
        unmatched: bool,
    ) -> None: ...
    def select(
        self,
        starts: _Array,
        names: _Array,
        scores: _Array,
        distances: _Array,
        labels: _Array,
        start: int,
        blocks: _Array | None,
        own_rows: tuple[int, int] | None,
        max_rows: int,
    ) -> tuple[int, int, memoryview, memoryview, memoryview, memoryview]:
        """Select rows: (queries done, matches, then each row's query, row, score and distance).

        `labels` gives the list of hits for each query of a batch, from position `start` on. A
        query matches only the rows of its block. In a self-join, `own_rows` gives the reference row
        at position 0 and the step to the next. It stops at `max_rows`, or at a query that the hits
        do not reach.
        """

# store/features.cpp

def gather_postings(
    query_starts: _Array,
    query_features: _Array,
    starts: _Array,
    postings: _Array,
    name_count: int,
    max_pairs: int,
    /,
) -> tuple[memoryview, memoryview]:
    """For each query, the names listed under any of its features, each once: (starts, names)."""

def count_shared(
    query_starts: _Array,
    query_features: _Array,
    name_starts: _Array,
    name_features: _Array,
    feature_count: int,
    starts: _Array,
    candidates: _Array,
    /,
) -> memoryview:
    """For each candidate pair, how many features both sides hold."""

# scorers/editex.cpp

def editex_distances(
    queries: Strings,
    names: Strings,
    starts: _Array,
    candidates: _Array,
    max_distance: int,
    min_score: int,
    /,
) -> memoryview:
    """Each candidate pair's distance, or `NONE` if it is beyond either limit."""

# scorers/match_rating.cpp

def match_ratings(
    queries: Strings, names: Strings, starts: _Array, candidates: _Array, /
) -> memoryview:
    """Each candidate pair's rating from two codexes, or 0 if the comparison fails."""

# text/passages.cpp

def trace_passages(
    passages: Strings,
    points: _Array,
    replacements: Strings,
    kinds: _Bytes,
    squeeze: bool,
    word_edges: bool,
    /,
) -> tuple[memoryview, memoryview, memoryview, memoryview, memoryview]:
    """The fields of `namecli.text.tracing.Traced`. `kinds` has a byte for each of `points`."""

def excerpts(
    passages: Strings, which: _Array, starts: _Array, ends: _Array, around: int, /
) -> tuple[Strings, memoryview]:
    """Each span's text with `around` code points on each side, and the line breaks before it."""

# extraction/spans.cpp

class SpanFinder:
    def __init__(self, index: SegmentIndex, names: Strings, edits: _Array, /) -> None:
        """`edits` goes by the length of a name."""
    def find(
        self, characters: _Array, marks: _Array, bounds: _Array, /
    ) -> tuple[memoryview, memoryview, memoryview, memoryview, memoryview, int, int]:
        """Starts, ends, names, distances and name lengths; postings scanned; names verified."""

# extraction/overlaps.cpp

def settle_spans(
    starts: _Array, ends: _Array, ties_previous: _Array, frontier: int, /
) -> memoryview:
    """The fate of each span, given best first with 64-bit positions.

    A span is kept unless it overlaps one kept before it, and is undecided if spans that start at
    `frontier` or later could still change that.
    """

# pronunciation/graphones.cpp

class Aligner:
    def __init__(self, words: Strings, sounds: Strings, widest: int, /) -> None:
        """Each phoneme is one character, and a letter stands for at most `widest` of them."""
    def improve(self) -> None:
        """One round of expectation maximisation."""
    def best(self) -> tuple[Strings, Strings, memoryview, memoryview]:
        """Each graphone's letters and phonemes, then each entry's graphones: (starts, items).

        An entry that cannot be aligned has none.
        """

# pronunciation/decoder.cpp

class Decoder:
    def __init__(
        self,
        tokens: _Array,
        costs: _Array,
        fanouts: _Array,
        backoffs: _Array,
        reads: Strings,
        writes: Strings,
        /,
    ) -> None:
        """The arrays of pronunciation/ngrams.hpp, then what each token reads and writes."""
    def decode(
        self, texts: Strings, results: int, paths: int, margin: int, /
    ) -> tuple[memoryview, Strings, memoryview]:
        """Each text's cheapest distinct outputs: (starts, outputs, costs).

        At each position, the search keeps `paths` paths that cost within `margin` of the best.
        """

# legacy/parts.cpp

NETWORK_WIDTH: Final[int]

def hash_words(words: Strings, /) -> memoryview:
    """64-bit hashes, which stored models depend on."""

def describe_parts(
    words: Strings,
    sounds: Strings,
    phonemes: Strings,
    keys: Sequence[Strings],
    commonness: _Bytes,
    nicknamed: _Bytes,
    /,
) -> memoryview:
    """A record of fixed size for each word, from its main sound key, eight other keys and so on."""

class Parts:
    def __init__(self, records: _Bytes, /) -> None: ...

class PartNetwork:
    def __init__(
        self, weights: _Bytes, unit: float, nicknames: _Array, nickname_log_odds: float, /
    ) -> None: ...
    def compare(
        self, left: Parts, right: Parts, starts: _Array, candidates: _Array, /
    ) -> memoryview:
        """Each candidate pair's log-odds, as 32-bit floats."""

class PartTrainer:
    def __init__(self, start: _Array, rate: float, dropout: float) -> None: ...
    def learn(
        self, parts: Parts, left: _Array, right: _Array, labels: _Array, weights: _Array, /
    ) -> None:
        """One step for each pair. Labels and weights are 32-bit floats."""
    def weights(self) -> memoryview: ...

# legacy/full_names.cpp

def split_words(names: Strings, kept_whole: Strings, /) -> tuple[Strings, memoryview]:
    """The words of all names, and where each name's start. Two consonants are two initials."""

class FullNames:
    def __init__(self, parts: Parts, roles: _Bytes, starts: _Array, words: _Array, /) -> None: ...
    def roles(self, name: int, /) -> list[int]:
        """The roles that a name's words have within it."""

class PartJudge:
    """A network with a cache of its results."""

    def __init__(self, network: PartNetwork, /) -> None: ...
    def score_names(
        self,
        weights: _Array,
        queries: FullNames,
        names: FullNames,
        query_texts: Strings,
        name_texts: Strings,
        starts: _Array,
        candidates: _Array,
        min_score: int,
        /,
    ) -> _Hits: ...
    def pair_words(
        self, queries: FullNames, names: FullNames, starts: _Array, candidates: _Array, /
    ) -> tuple[memoryview, memoryview, memoryview]:
        """Each pair's features, where its aligned words start, and the aligned words.

        Each is six floats: the first word and the count of words on each side, the reason, and
        the probability.
        """

# legacy/name_search.cpp

def post_names(names: FullNames, /) -> tuple[memoryview, memoryview, memoryview]:
    """The three arrays that `NameIndex` takes."""

class NameIndex:
    def __init__(
        self,
        names: FullNames,
        judge: PartJudge,
        *arrays: _Array,
        breadth: int,
        weakest: float,
        one_word_suffices: bool,
        few_holders: int,
    ) -> None:
        """Of the `breadth` words nearest a query's word, those of log-odds `weakest` count."""
    def find(self, queries: FullNames, max_pairs: int, /) -> tuple[memoryview, memoryview]: ...

# parsing/interning.cpp

class Interner:
    """Numbers texts in the order in which they are first added."""

    def __init__(self) -> None: ...
    def add(self, texts: Strings, /) -> memoryview: ...
    def find(self, texts: Strings, /) -> memoryview:
        """Each text's number, or `NONE`."""

# parsing/column_tokenizer.cpp

class ColumnTokenizer:
    """Rewrites cells chunk by chunk, by the rules of `name_model/parsing/columns/tokenizer.py`.

    It caches what the functions among the rules return. Threads may share it.
    """

    def __init__(self, rules: dict[str, Any], /) -> None: ...
    def tokenize(self, cells: Strings, /) -> Strings: ...

# parsing/column_parser.cpp

class ColumnParser:
    """Parses canonical texts, by the rules of `name_model/parsing/columns/parser.py`.

    It caches what the functions among the rules return. Threads may share it.
    """

    def __init__(self, rules: dict[str, Any], /) -> None: ...
    def parse_all(
        self, texts: Strings, /
    ) -> tuple[Strings, memoryview, memoryview, memoryview, memoryview, memoryview]:
        """The fields of `Parses`."""

# name_model/embeddings.cpp

VECTOR_SIZE: Final[int]
VECTOR_NORM: Final[int]

def sound_hashes(sounds: Strings, /) -> memoryview:
    """The hash that stands for each sound in a key."""

class Alphabet:
    def __init__(self, tables: dict[str, Any], /) -> None: ...
    def gram_rows(self, words: Strings, row_count: int, /) -> tuple[memoryview, memoryview]:
        """The rows of the table that each word's subword embedding sums: (starts, rows)."""
    def table_hashes(self, words: Strings, /) -> memoryview:
        """The hash under which a model's tables hold each word."""

class WordEncoder:
    def __init__(self, model: dict[str, Any], /) -> None: ...
    def encode(self, words: Strings, jobs: int, /) -> tuple[memoryview, memoryview, memoryview]:
        """The bytes of the words' records, vectors and keys."""

class Vocabulary:
    def __init__(self, words: Strings, /, *encoded: _Bytes) -> None: ...

# name_model/token_pairs.cpp

TOKEN_PAIR_WIDTH: Final[int]

class TokenPairClassifier:
    def __init__(self, encoder: WordEncoder, tables: dict[str, Any], /) -> None: ...
    def log_odds(self, words: Vocabulary, left: _Array, right: _Array, /) -> memoryview:
        """For each pair of words, the log-odds that they are one name, as 32-bit floats."""
    def feature_rows(
        self, words: Vocabulary, left: _Array, right: _Array, /
    ) -> tuple[memoryview, memoryview]:
        """The rows of weights that each pair adds up: (starts, rows)."""

# name_model/scoring.cpp

NETWORK_LAYERS: Final[tuple[int, int]]
PERSON_FEATURES: Final[dict[str, int]]
"""Each feature's name and monotonic constraint, in the order in which its values come."""
ORGANISATION_FEATURES: Final[dict[str, int]]

class KindClassifier:
    def __init__(self, weights: dict[str, Any], /) -> None: ...

class Cells:
    def __init__(self, words: Vocabulary, kinds: KindClassifier, /, *layout: _Array) -> None:
        """`layout` is the arrays of `namecli.name_model.parsing.Parses`."""
    def organisation_log_odds(self) -> memoryview:
        """For each cell, the log-odds that it names an organisation, as 32-bit floats."""

class PairClassifier:
    def __init__(self, token_pairs: TokenPairClassifier, model: dict[str, Any], /) -> None:
        """The model's networks have their columns, from `FeatureSet.bound`."""
    def score(
        self,
        queries: Cells,
        names: Cells,
        starts: _Array,
        candidates: _Array,
        min_score: int,
        /,
        kinds: _Array | bytes = b"",
    ) -> _Hits:
        """`kinds` has the listed kind of each of `names`, or is empty."""
    def inspect(
        self,
        left: Cells,
        right: Cells,
        left_rows: _Array,
        right_rows: _Array,
        grammar: int,
        right_kinds: _Array | bytes,
        /,
    ) -> tuple[memoryview, memoryview, memoryview, memoryview, memoryview]:
        """The arrays of `namecli.name_model.alignment.Alignments`."""

# name_model/candidates.cpp

PRERANKER_LAYERS: Final[tuple[int, int]]
PRERANKER_FEATURES: Final[dict[str, int]]

def build_ivf(words: Vocabulary, nlist: int, jobs: int, /) -> tuple[memoryview, ...]:
    """The arrays that `IvfIndex` takes, with the words in `nlist` clusters."""

def build_inverted_index(classifier: PairClassifier, names: Cells, /) -> tuple[memoryview, ...]:
    """The arrays that `InvertedIndex` takes."""

class IvfIndex:
    def __init__(self, /, *arrays_then_limits: _Array | float) -> None:
        """The limits are `nprobe`, and the least cosine of a centroid that is probed."""

class InvertedIndex:
    def __init__(self, /, *arrays: _Array) -> None: ...

class CandidateGenerator:
    def __init__(
        self,
        classifier: PairClassifier,
        preranker: dict[str, Any],
        words: Vocabulary,
        ivf: IvfIndex,
        index: InvertedIndex,
        parameters: dict[str, Any],
        /,
    ) -> None: ...
    def find(
        self, queries: Cells, first_name: int, max_pairs: int, keeps_features: bool = False
    ) -> tuple[memoryview, memoryview, int, memoryview]:
        """Each query's candidates from `first_name` on: (starts, names, retrieved, features).

        `retrieved` counts the names before pre-ranking. It stops at the query that fills
        `max_pairs`. With `keeps_features`, the pre-ranker's network drops no name, and `features`
        has its inputs for each candidate.
        """
    def nearness(self, words: Vocabulary, chosen: _Bytes, /) -> tuple[memoryview, memoryview]:
        """For each word, the cosine of its nearest listed word, and of its nearest `chosen` one.

        A cosine is a byte: 0 if it has no neighbour, and 255 only for the same word. `chosen` has
        a byte for each listed word.
        """

# training/rows.cpp

class RowLearner:
    def __init__(self, table: _Array, width: int, starts: _Array, rows: _Array, /) -> None:
        """`table` is 32-bit floats. Each example has a list of its rows."""
    def sums(self, examples: _Array, dropout: float, /) -> memoryview:
        """The sum of each example's rows, of which a share is left out at random."""
    def descend(self, gradients: _Array, rate: float, is_adaptive: bool, /) -> None:
        """One step on the rows of the last `sums`. An adaptive one is Adagrad's, by row."""
    def table(self) -> memoryview: ...

# name_variants/changes.cpp

class Compared:
    def arrays(self) -> tuple[memoryview, memoryview, memoryview]:
        """Each variant's cost, where its changes start, and the changes.

        A change is four numbers: its start and stop in the word, and then in the variant.
        """

class Comparer:
    def __init__(self, classes: _Bytes, /) -> None:
        """`classes` has a number for each of the 256 bytes."""
    def compare(self, words: Strings, starts: _Array, variants: Strings, /) -> Compared:
        """Lines each word up with its variants. All are ASCII, and at most 64 letters."""

# name_variants/rules.cpp

LONGEST_CHANGE: Final[int]
CERTAIN_REWRITE: Final[int]
"""The whole number that stands for a chance of 1."""

class SpellingRules:
    def __init__(
        self, windows: Strings, starts: _Array, numbers: _Array, chances: _Array, texts: Strings, /
    ) -> None:
        """Each window has a list of rules: the number of a text, and the chance of becoming it."""
    def likeliest(
        self, words: Strings, singles: int, doubles: int, /
    ) -> tuple[memoryview, Strings]:
        """What the likeliest rewrites, and pairs of them, make of each word: (starts, results)."""
    def surprises(self, compared: Compared, unseen: int, per_letter: int, /) -> memoryview:
        """For each variant, minus the logarithm of its changes' chance, in eighths of a bit.

        A change that no rule makes costs `unseen`, and `per_letter` for each of its longer side.
        """

# name_variants/edit_features.cpp

def edit_feature_rows(
    comparer: Comparer, compared: Compared, kinds: _Bytes, row_count: int, /
) -> tuple[memoryview, memoryview]:
    """The weights that each variant adds up: (starts, rows). `kinds` has a byte for each word."""

def edit_feature_sums(
    comparer: Comparer, compared: Compared, kinds: _Bytes, weights: _Bytes, /
) -> memoryview:
    """Their sums, as 32-bit floats. A weight is a signed byte."""

# name_variants/nearest.cpp

def encode_without_keys(
    encoder: WordEncoder, words: Strings, /
) -> tuple[memoryview, memoryview, memoryview]:
    """The bytes of the words' records and vectors, and of their given and family levels."""

class VectorIndex:
    def __init__(self, vectors: _Bytes, /) -> None: ...
    def nearest(
        self, vectors: _Bytes, count: int, least_dot: int, /
    ) -> tuple[memoryview, memoryview]:
        """For each vector, the nearest in the index, best and then first: (starts, positions)."""

# name_variants/positions.cpp

class TextIndex:
    def __init__(self, texts: Strings, /) -> None: ...
    def positions(self, wanted: Strings, /) -> memoryview:
        """Each one's last position among the texts, or `NONE`."""
