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

struct Parse {
    const Vocabulary* vocabulary = nullptr;
    Vec<Token> tokens;
    u8 flags = 0;
    u8 eastern = 0;             // the highest `TermFrequencies::eastern` of its words
    bool knows_family = false;  // some word is flagged as the family name
    size_t majors = 0;          // the number of its major words
    float kind_log_odds = 0;    // the log-odds that it names an organisation

    std::span<const Key> keys(size_t position) const {
        return vocabulary->keys(*tokens[position].word);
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
        out.eastern = 0;
        out.knows_family = false;
        out.majors = 0;
        out.tokens.resize(last - first);
        for (u32 i = first; i < last; ++i) {
            const u8 role = roles.at(i);
            Token& token = out.tokens[i - first];
            token = {vocabulary[words[i]], words[i], static_cast<Role>(role & ROLE_BITS), role};
            out.eastern = std::max(out.eastern, token.word->frequencies.eastern);
            out.knows_family |= token.is_family();
            out.majors += !token.is_minor();
        }
        out.kind_log_odds = kind_classifier.log_odds(out);
    }

    static constexpr size_t MOST_WORDS = 4096;  // more than the longest cell can hold
};

// The unpacked parses of one cell. Loading another cell reuses the memory.
class Cell {
public:
    float kind_log_odds = 0;  // the mean over its parses
    u8 grammars = 0;

    void load(const Cells& cells, size_t cell) {
        const auto [first, last] = cells.parses_of(cell);
        count_ = last - first;
        require(count_ <= MAX_PARSES, "a name has too many parses");
        if (parses_.size() < count_) {
            parses_.resize(count_);
        }
        kind_log_odds = 0;
        grammars = 0;
        for (size_t i = 0; i < count_; ++i) {
            cells.load(first + i, parses_[i]);
            grammars |= parses_[i].flags;
            kind_log_odds += parses_[i].kind_log_odds / static_cast<float>(count_);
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

}  // namespace name_model
