// Stage 3: reaches the names of a list through their words.
//
// Each word of a query is an anchor, with its neighbours among the list's words. A name that holds
// a neighbour is a candidate if it also holds one of another anchor. Where the neighbour is a
// strong one, an initial that fits will do, and so will nothing at all if few names hold it.
#include "likeness/comparing.hpp"
#include "likeness/neighbours.hpp"

namespace likeness {
namespace {

// A word's first letter, and two flags, in a byte.
struct Head {
    static constexpr size_t LETTERS = 32;
    static constexpr u8 IS_INITIAL = 32;
    static constexpr u8 IS_FOREIGN = 64;

    static u8 of(const Word& word) {
        const bool is_initial = word.size == 1 && word.script != HAN && word.script != HANGUL;
        return static_cast<u8>(word.initial()) % LETTERS | (is_initial ? IS_INITIAL : 0) |
               (word.script != LATIN ? IS_FOREIGN : 0);
    }
};

nb::object heads_of(const Vocabulary& words) {
    Vec<u8> heads(words.size());
    for (size_t i = 0; i < words.size(); ++i) {
        heads[i] = Head::of(words.word(i));
    }
    return to_python(std::move(heads));
}

struct Finder {
    const Decider& decider;
    const Cells& names;
    const Postings& postings;
    View<u8> heads;
    Reach reach;
    mutable NeighbourFinder neighbours;
    std::array<u32, Head::LETTERS> like_letters{};  // those that another script may write alike

    Finder(const Decider& model, const Cells& list, const Shelves& shelves, const Postings& posted,
           View<u8> word_heads, const nb::dict& widths)
        : decider(model),
          names(list),
          postings(posted),
          heads(std::move(word_heads)),
          reach(widths),
          neighbours(list.vocabulary, shelves, posted, reach) {
        require(heads.size() == list.vocabulary.size());
        const Alphabet& alphabet = model.judge.describer.alphabet;
        const auto class_of = [&](size_t i) {
            return alphabet.consonant(static_cast<char>('`' + i));
        };
        for (size_t i = 0; i < Head::LETTERS; ++i) {
            for (size_t j = 0; j < Head::LETTERS; ++j) {
                like_letters[i] |= static_cast<u32>(class_of(i) == class_of(j)) << j;
            }
        }
    }
};

class Search {
public:
    Vec<u32> found;

    Search(const Finder& finder, const Cells& queries)
        : finder_(finder),
          queries_(queries),
          marks_(finder.heads.size(), 0),
          seen_(finder.names.size()) {
        look_up_words();
    }

    void search(size_t query, u32 first_name) {
        const size_t first = found.size();
        first_name_ = first_name;
        cell_.load(queries_, query);
        set_anchors();
        for (const Anchor& anchor : anchors_) {
            for (const u32 word : words_of(anchor)) {
                marks_[word] |= anchor.bits;
            }
        }
        follow_anchors();
        follow_acronyms();
        for (const Anchor& anchor : anchors_) {
            for (const u32 word : words_of(anchor)) {
                marks_[word] = 0;
            }
        }
        for (size_t i = first; i < found.size(); ++i) {
            seen_[found[i]] = false;
        }
    }

private:
    // Words beyond the first fifteen share their bits, which may hide a second word from them.
    static constexpr size_t WORD_BITS = 15;
    static constexpr u16 BY_MINOR = 1 << WORD_BITS;

    struct Anchor {
        u16 bits;                   // the query's words that it stands for
        const Neighbourhood* near;  // or else `word` alone
        u32 word;
        size_t holders;
        bool is_whole_name;
    };

    // For each kind of head, the letters that one of the query's other words fits.
    using Letters = std::array<u32, 4>;

    const Finder& finder_;
    const Cells& queries_;
    std::vector<Neighbours> neighbours_;
    Vec<u32> slots_;  // in `neighbours_`, for each word of the queries and then as a whole name
    Vec<u16> marks_;  // by listed word: the query's words that it is a neighbour of
    std::vector<bool> seen_;
    u32 first_name_ = 0;
    Cell cell_;
    Vec<const Token*> tokens_;  // the query's distinct major words
    Vec<Anchor> anchors_;
    Vec<Key> keys_;

    static bool is_major(const Reading& reading, const Token& token) {
        return !token.is_minor() || reading.majors == 0;
    }

    static bool has_neighbours(const Reading& reading, const Token& token) {
        return is_major(reading, token) && !token.is_code() && !token.is_initial();
    }

    static size_t slot_of(const Reading& reading, const Token& token) {
        return 2 * size_t{token.number} + (reading.majors <= 1 ? 1 : 0);
    }

    void look_up_words() {
        Vec<Wanted> wanted;
        slots_.assign(2 * queries_.vocabulary.size(), NONE);
        for (size_t query = 0; query < queries_.size(); ++query) {
            cell_.load(queries_, query);
            for (const Reading& reading : cell_.readings()) {
                for (const Token& token : reading.tokens) {
                    u32& slot = slots_[slot_of(reading, token)];
                    if (slot == NONE && has_neighbours(reading, token)) {
                        slot = static_cast<u32>(wanted.size());
                        wanted.push_back({token.number, reading.majors <= 1});
                    }
                }
            }
        }
        neighbours_ = finder_.neighbours(queries_.vocabulary, wanted);
    }

    static std::span<const u32> words_of(const Anchor& anchor) {
        return anchor.near != nullptr ? std::span<const u32>(anchor.near->words)
                                      : std::span(&anchor.word, 1);
    }

    // A word that a reading holds twice has two bits.
    u16 bit_of(const Reading& reading, const Token& token) {
        if (!is_major(reading, token)) {
            return BY_MINOR;
        }
        const std::span before(reading.tokens.data(), &token);
        auto repeats = std::ranges::count(before, token.number, &Token::number);
        size_t at = 0;
        while (at < tokens_.size() && (tokens_[at]->number != token.number || repeats-- > 0)) {
            ++at;
        }
        if (at == tokens_.size()) {
            tokens_.push_back(&token);
        }
        return 1U << at % WORD_BITS;
    }

    void add_anchor(const Anchor& anchor) {
        const auto is_same = [&](const Anchor& other) {
            return other.near == anchor.near && other.word == anchor.word &&
                   other.bits == anchor.bits;
        };
        if (std::ranges::none_of(anchors_, is_same)) {
            anchors_.push_back(anchor);
        }
    }

    void add_sound(u32 hash, u16 bits, bool is_whole_name) {
        finder_.postings.each_owner(hash, [&](u32 word) {
            if (word < marks_.size()) {
                add_anchor({bits, nullptr, word, finder_.postings.of(word).size(), is_whole_name});
            }
        });
    }

    void set_anchors() {
        tokens_.clear();
        anchors_.clear();
        for (const Reading& reading : cell_.readings()) {
            for (const Token& token : reading.tokens) {
                const u16 bit = bit_of(reading, token);
                if (has_neighbours(reading, token)) {
                    const Neighbourhood* near = neighbours_[slots_[slot_of(reading, token)]].get();
                    add_anchor({bit, near, NONE, near->holders, reading.majors <= 1});
                } else {
                    add_sound(table_hash(token.word->hash), bit, reading.majors <= 1);
                }
            }
            add_joins(reading);
            if (reading.tokens.size() == 1) {
                add_halves(*reading.tokens[0].word);
            }
        }
    }

    // A whole name written solid: its starts are one word of the query, and its ends another.
    void add_halves(const Word& word) {
        u64 start = 0;
        for (size_t size = 1; size < word.latin_size && word.script == LATIN; ++size) {
            start = start * BASE + static_cast<u8>(word.latin()[size - 1]);
            if (size > 1 && size + 1 < word.size) {
                add_sound(table_hash(start), 1U << (WORD_BITS - 1), false);
                add_sound(table_hash(word.hash - start * POWERS[word.size - size]),
                          1U << (WORD_BITS - 2), false);
            }
        }
    }

    void add_joins(const Reading& reading) {
        const Rules& rules = finder_.decider.rules;
        const std::span<const Token> tokens = reading.tokens;
        const auto bits_of = [&](size_t first, size_t count) {
            u16 bits = 0;
            for (const Token& token : tokens.subspan(first, count)) {
                bits |= bit_of(reading, token);
            }
            return bits == BY_MINOR ? bits : static_cast<u16>(bits & ~BY_MINOR);
        };
        for (size_t first = 0; first < tokens.size(); ++first) {
            const size_t most = std::min<size_t>(rules.longest_join, tokens.size() - first);
            for (size_t count = 2; count <= most; ++count) {
                const u64 hash = Linker::joined_hash(tokens.subspan(first, count));
                add_sound(table_hash(hash), bits_of(first, count), false);
            }
        }
        if (reading.eastern > 0) {
            each_joined_key(reading, rules.syllable_languages, keys_,
                            [&](const Key& key, size_t i) {
                                add_sound(sound_hash(key), bits_of(i, 2), false);
                            });
        }
    }

    // Of any two words of a name, one is not the commonest. So that one may be left out, and in the
    // long name of an organisation all but the rarest two.
    void follow_anchors() {
        std::ranges::sort(anchors_, {}, [](const Anchor& anchor) {
            return std::tuple(anchor.holders, anchor.bits, anchor.word, anchor.is_whole_name);
        });
        size_t words = 0;
        for (const Token* token : tokens_) {
            words += token->is_initial() ? 0 : 1;
        }
        const size_t needed = cell_.leaning > 0 && words > 2 ? 2 : std::max<size_t>(words, 2) - 1;
        size_t followed = 0;
        size_t spent = 0;
        for (const Anchor& anchor : anchors_) {
            const bool is_initial = anchor.near == nullptr && words > 0 &&
                                    (finder_.heads[anchor.word] & Head::IS_INITIAL) != 0;
            spent += anchor.bits == BY_MINOR || is_initial ? 0 : anchor.holders;
            if (anchor.bits != BY_MINOR && !is_initial &&
                (followed < needed || spent <= finder_.reach.budget || anchor.is_whole_name)) {
                follow(anchor);
                followed += anchor.near != nullptr;
            }
        }
    }

    Letters letters_beside(const Anchor& anchor) const {
        Letters letters{};
        for (size_t i = 0; i < tokens_.size(); ++i) {
            const u8 head = Head::of(*tokens_[i]->word);
            const u32 alike = finder_.like_letters[head % Head::LETTERS];
            const u32 in_latin =
                (head & Head::IS_FOREIGN) != 0 ? alike : 1U << head % Head::LETTERS;
            for (size_t kind = 0; kind < letters.size(); ++kind) {
                const bool has_initial = ((kind * Head::LETTERS | head) & Head::IS_INITIAL) != 0;
                if (has_initial && (anchor.bits >> i % WORD_BITS & 1) == 0) {
                    letters[kind] |=
                        (kind * Head::LETTERS & Head::IS_FOREIGN) != 0 ? alike : in_latin;
                }
            }
        }
        return letters;
    }

    void follow(const Anchor& anchor) {
        const Reach& reach = finder_.reach;
        const Letters letters = letters_beside(anchor);
        const std::span<const u32> words = words_of(anchor);
        for (size_t i = 0; i < words.size(); ++i) {
            const bool is_strong = anchor.near == nullptr || i < anchor.near->strong;
            const std::span<const Posting> postings = finder_.postings.of(words[i]);
            const bool suffices =
                reach.one_word_suffices ||
                (is_strong && (anchor.is_whole_name || postings.size() <= reach.few_holders));
            const auto later = std::ranges::lower_bound(postings, first_name_, {}, &Posting::name);
            for (const Posting& posting : std::span(later, postings.end())) {
                const bool is_alone = posting.partner == Posting::NOTHING;
                if (suffices || (is_alone ? is_strong || anchor.is_whole_name
                                          : has_second(posting, words[i], anchor.bits,
                                                       is_strong ? letters : Letters{}))) {
                    add(posting.name);
                }
            }
        }
    }

    bool fits(u32 word, u16 others, const Letters& letters) const {
        require(word < marks_.size());
        const u8 head = finder_.heads[word];
        return (marks_[word] & others) != 0 ||
               (letters[head / Head::LETTERS % 4] >> head % Head::LETTERS & 1) != 0;
    }

    bool has_second(const Posting& posting, u32 word, u16 own, const Letters& letters) const {
        if (posting.partner != Posting::SEVERAL) {
            return fits(posting.partner, ~own, letters);
        }
        return std::ranges::any_of(finder_.postings.words_of(posting.name), [&](u32 other) {
            return other != word && (other < MINOR ? fits(other, ~own, letters)
                                                   : fits(other - MINOR, ~own & ~BY_MINOR, {}));
        });
    }

    void follow_acronyms() {
        const size_t words = marks_.size();
        for (const Reading& reading : cell_.readings()) {
            for (const Token& token : reading.tokens) {
                if (reading.majors == 1 && !token.is_minor()) {
                    finder_.postings.each_owner(table_hash(token.word->hash), [&](u32 owner) {
                        add(owner >= words ? static_cast<u32>(owner - words) : NONE);
                    });
                }
            }
            if (has_acronym(cell_, reading)) {
                finder_.postings.each_owner(table_hash(acronym_hash(reading)), [&](u32 owner) {
                    for (const Posting& posting :
                         owner < words ? finder_.postings.of(owner) : std::span<const Posting>()) {
                        add(posting.name);
                    }
                });
            }
        }
    }

    void add(u32 name) {
        if (name == NONE || name < first_name_) {
            return;
        }
        require(name < seen_.size());
        if (!seen_[name]) {
            seen_[name] = true;
            found.push_back(name);
        }
    }
};

nb::tuple find(const Finder& finder, const Cells& queries, u32 first_name, size_t max_pairs) {
    Vec<u32> starts{0};
    Vec<u32> found = without_gil([&] {
        Search search(finder, queries);
        for (size_t query = 0; query < queries.size() && search.found.size() < max_pairs; ++query) {
            search.search(query, first_name);
            starts.push_back(static_cast<u32>(search.found.size()));
        }
        return std::move(search.found);
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(found)));
}

}  // namespace
}  // namespace likeness

void bind_finding(nb::module_& module) {
    using namespace likeness;
    module.def("shelve", shelve);
    module.def("word_heads", heads_of);
    module.def("post", [](const Decider& decider, const Cells& names) {
        return Poster(names, decider.rules).build();
    });
    nb::class_<Shelves>(module, "Shelves")
        .def(nb::init<View<u8>, View<u32>, View<u32>, View<u8>, size_t>());
    nb::class_<Postings>(module, "Postings")
        .def(nb::init<View<u32>, View<u32>, View<u32>, View<u8>, View<u32>, View<u32>>());
    nb::class_<Finder>(module, "Finder")
        .def(nb::init<const Decider&, const Cells&, const Shelves&, const Postings&, View<u8>,
                      const nb::dict&>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 3>(), nb::keep_alive<1, 4>(),
             nb::keep_alive<1, 5>())
        .def("find", find);
}
