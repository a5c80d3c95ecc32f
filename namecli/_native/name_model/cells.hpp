// The parser's output, as the later stages read it. A cell is the text of one name field. It has
// one or more parses, and each parse is a list of tokens. A `Token` here is the parser's `Word`: a
// word with its role. A `Word` here is what the vocabulary stores about its spelling.
#pragma once

#include "name_model/vocabulary.hpp"

namespace name_model {

// The values of `namecli.name_model.parsing`, which says what each means.
enum class Role : u8 {
    word,
    initial,
    particle,
    title,
    suffix,
    number,
    year,
    patronymic,
    legal,
    filler,
};
constexpr u8 ROLE_BITS = 15;
constexpr u8 FAMILY = 16;
constexpr u8 HYPHEN = 32;
constexpr u8 CAPITALS = 64;

// The kind of a name, named after the grammar that parses it. These are flags of a parse, as is
// PARTIAL, which marks a parse that covers only one of several names in its cell.
enum Grammar : u8 { PERSON = 1, ORGANISATION = 2 };
constexpr u8 PARTIAL = 4;
// The flags of the parses of a cell that holds other text besides a name.
constexpr u8 EXCERPT = 8;
constexpr u8 NOISY = 16;
constexpr u8 SURELY_NOISY = 32;

// What the reference's kind column says of a name, as `Name.listed_kinds` gives it. Any other value
// means that it says nothing, or that the name's rows differ.
enum class Listed : u8 { unknown = 0, person = 1, organisation = 2, vessel = 4 };

// One word of a parse, with its role there.
struct Token : EncodedWord {
    u32 number;  // in its vocabulary
    Role role;
    u8 flags;

    // A minor word is like a stop word: names often omit it, and it says little. All other words
    // are called major.
    bool is_minor() const {
        return role == Role::particle || role == Role::title || role == Role::filler ||
               role == Role::legal || role == Role::suffix || role == Role::year;
    }
    // Such a token is aligned only with an identical one.
    bool is_exact_only() const {
        return role == Role::suffix || role == Role::number || role == Role::year ||
               role == Role::legal;
    }
    bool is_initial() const {
        return role == Role::initial;
    }
    bool is_family() const {
        return (flags & FAMILY) != 0;
    }
};

inline size_t letters_in(std::span<const Token> run) {
    size_t letters = 0;
    for (const Token& token : run) {
        letters += token.word->latin_size;
    }
    return letters;
}

struct Parse {
    const Vocabulary* vocabulary = nullptr;
    Vec<Token> tokens;
    u8 flags = 0;
    u8 eastern = 0;             // the highest `TermFrequencies::eastern` of its words
    bool knows_family = false;  // some word is flagged as the family name
    size_t majors = 0;          // the number of its major words
    float kind_log_odds = 0;    // the log-odds that it names an organisation
    Listed listed_as = Listed::unknown;
    u64 version = 0;  // changes whenever this object is reused for another parse

    void clear() {
        ++version;
        tokens.clear();
        eastern = 0;
        knows_family = false;
        majors = 0;
    }

    void add(const Token& token) {
        tokens.push_back(token);
        eastern = std::max(eastern, token.word->frequencies.eastern);
        knows_family |= token.is_family();
        majors += !token.is_minor();
    }

    std::span<const Key> keys(size_t position) const {
        return vocabulary->keys(*tokens[position].word);
    }
};

// A parse that scoring makes from another, by cutting out a window or by splitting words.
struct DerivedParse {
    Parse parse;
    Vec<u32> origins;  // each word's position in the parse that it was made from

    void start(const Parse& source) {
        parse.clear();
        parse.vocabulary = source.vocabulary;
        parse.flags = source.flags;
        parse.listed_as = source.listed_as;
        origins.clear();
    }

    void add(const Token& token, size_t origin) {
        parse.add(token);
        origins.push_back(static_cast<u32>(origin));
    }
};

// A logistic regression that tells organisations from people. It sums a weight for each token's
// role, a weight for each word's term frequencies, and a linear function of each word's embedding.
class KindClassifier {
public:
    explicit KindClassifier(const nb::dict& data)
        : by_frequency_(field<View<float>>(data, "by_usage")),
          by_role_(field<View<float>>(data, "by_role")),
          direction_owner_(field<View<u8>>(data, "direction")),
          direction_(records_in<Vector>(direction_owner_)),
          per_cosine_(field<float>(data, "per_cosine")),
          bias_(field<float>(data, "bias")) {
        require(direction_.size() == 1 && std::ranges::all_of(by_frequency_, is_moderate) &&
                    std::ranges::all_of(by_role_, is_moderate) && is_moderate(per_cosine_) &&
                    is_moderate(bias_),
                "a weight is out of range");
    }

    float log_odds(const Parse& parse) const {
        float sum = bias_;
        for (const Token& token : parse.tokens) {
            sum += by_role_.at(token.flags);
            if (token.role == Role::word) {
                sum += by_frequency_.at(token.word->frequencies.table_position());
                sum += per_cosine_ * cosine(*token.vector, direction_[0]);
            }
        }
        return sum;
    }

private:
    View<float> by_frequency_;
    View<float> by_role_;
    View<u8> direction_owner_;
    std::span<const Vector> direction_;
    float per_cosine_;
    float bias_;
};

enum class Part : u8 { excerpt, whole, both };

// A column of cells, as the arrays of `namecli.name_model.parsing.Parses`.
struct Cells {
    const Vocabulary& vocabulary;
    const KindClassifier& kind_classifier;
    View<u32> cell_starts;
    View<u8> parse_flags;
    View<u32> parse_starts;
    View<u32> words;
    View<u8> roles;

    size_t size() const {
        return std::max<size_t>(cell_starts.size(), 1) - 1;
    }
    std::pair<u32, u32> parses_of(size_t cell) const {
        return span_of(cell_starts, cell, parse_flags.size());
    }
    // The parses of a cell's excerpt come first, and those of the whole cell after them.
    std::pair<u32, u32> parses_of(size_t cell, Part part) const {
        const auto [first, last] = parses_of(cell);
        u32 middle = first;
        while (middle < last && (parse_flags[middle] & EXCERPT) != 0) {
            ++middle;
        }
        return {part == Part::whole ? middle : first, part == Part::excerpt ? middle : last};
    }
    std::pair<u32, u32> words_of(size_t parse) const {
        return span_of(parse_starts, parse, words.size());
    }

    // Reaching a cell's words takes three dependent loads. A caller runs steps 0 to 3 on successive
    // turns of its loop, and each step prefetches what the next one reads.
    void prefetch_step(size_t cell, int step) const {
        if (cell >= size()) {
            return;
        }
        if (step == 0) {
            __builtin_prefetch(&cell_starts[cell]);
            return;
        }
        const u32 parse = cell_starts[cell];
        if (step == 1 || parse + size_t{1} >= parse_starts.size()) {
            __builtin_prefetch(parse_starts.data() + std::min<size_t>(parse, parse_starts.size()));
            return;
        }
        const auto [first, last] = words_of(parse);
        __builtin_prefetch(words.data() + first);
        __builtin_prefetch(roles.data() + std::min<size_t>(first, roles.size()));
        for (u32 i = first; i < last && step == 3; ++i) {
            vocabulary.prefetch(words[i]);
        }
    }

    void load(size_t parse, Parse& out) const {
        const auto [first, last] = words_of(parse);
        require(last - first <= MOST_WORDS, "a name has too many words");
        out.vocabulary = &vocabulary;
        out.flags = parse_flags.at(parse);
        out.listed_as = Listed::unknown;
        out.clear();
        for (u32 i = first; i < last; ++i) {
            const u8 role = roles.at(i);
            out.add({vocabulary[words[i]], words[i], static_cast<Role>(role & ROLE_BITS), role});
        }
        out.kind_log_odds = kind_classifier.log_odds(out);
    }

    static constexpr size_t MOST_WORDS = 4096;  // more than the longest cell can hold
};

// The unpacked parses of one cell, or of one part of it. Loading another cell reuses the memory.
class Cell {
public:
    float kind_log_odds = 0;  // the mean over its parses
    u8 grammars = 0;
    u8 flags = 0;  // of all its parses together

    void load(const Cells& cells, size_t cell, Part part) {
        const auto [first, last] = cells.parses_of(cell, part);
        count_ = last - first;
        require(count_ <= MAX_PARSES, "a name has too many parses");
        if (parses_.size() < count_) {
            parses_.reserve(MAX_PARSES);  // an alignment knows a parse by its address
            parses_.resize(count_);
        }
        kind_log_odds = 0;
        flags = 0;
        for (size_t i = 0; i < count_; ++i) {
            cells.load(first + i, parses_[i]);
            flags |= parses_[i].flags;
            kind_log_odds += parses_[i].kind_log_odds / static_cast<float>(count_);
        }
        grammars = flags & (PERSON | ORGANISATION);
    }

    // The list's word on the kind overrules the kind classifier, up to `sure_log_odds`.
    void list_as(Listed kind, float sure_log_odds) {
        if (kind == Listed::person) {
            kind_log_odds = std::min(kind_log_odds, -sure_log_odds);
        } else if (kind == Listed::organisation || kind == Listed::vessel) {
            kind_log_odds = std::max(kind_log_odds, sure_log_odds);
        } else {
            return;
        }
        for (size_t i = 0; i < count_; ++i) {
            parses_[i].listed_as = kind;
        }
    }

    // The same log-odds, but infinite if only one grammar can parse the cell.
    float known_kind_log_odds() const {
        if ((grammars & ORGANISATION) == 0) {
            return -INFINITY;
        }
        return (grammars & PERSON) == 0 ? INFINITY : kind_log_odds;
    }

    // Drops the parses of the unlikely kind, if the kind is clear. Candidate generation ignores
    // them.
    void narrow(float sure_kind_log_odds) {
        const u8 likely = kind_log_odds > 0 ? ORGANISATION : PERSON;
        if (std::abs(kind_log_odds) < sure_kind_log_odds || (grammars & likely) == 0) {
            return;
        }
        size_t kept = 0;
        for (size_t i = 0; i < count_; ++i) {
            if ((parses_[i].flags & likely) != 0) {
                std::swap(parses_[kept++], parses_[i]);
            }
        }
        count_ = kept;
    }

    std::span<const Parse> parses() const {
        return {parses_.data(), count_};
    }

private:
    static constexpr size_t MAX_PARSES = 16;
    std::vector<Parse> parses_;
    size_t count_ = 0;
};

// A cell as scoring takes it. Most cells are plain names, and have no excerpt.
struct CellParts {
    Cell excerpt;
    Cell whole;

    void load(const Cells& cells, size_t cell) {
        excerpt.load(cells, cell, Part::excerpt);
        whole.load(cells, cell, Part::whole);
    }

    bool has_excerpt() const {
        return !excerpt.parses().empty();
    }
    // Whether the excerpt stands for the cell, because the rest is surely not part of the name.
    bool is_replaced() const {
        return has_excerpt() && (whole.flags & SURELY_NOISY) != 0;
    }
    const Cell& name() const {
        return is_replaced() ? excerpt : whole;
    }
};

}  // namespace name_model
