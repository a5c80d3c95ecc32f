// Stage 3: reaches the names of a list through their words.
//
// Each word of a query is an anchor, with its neighbours among the list's words. A name that holds
// a neighbour is looked at if it also holds one of another anchor. Where the neighbour is a strong
// one, an initial that fits will do, and so will nothing at all if few names hold it. The sieve
// then decides which of those names are worth scoring.
#include <ranges>

#include "name_model/anchors.hpp"
#include "name_model/poster.hpp"

namespace name_model {
namespace {

struct CandidateGenerator {
    const PairClassifier& classifier;
    const Vocabulary& listed;
    const Postings& postings;
    SearchParameters reach;
    Network<32, 8> sieve;
    mutable NeighbourFinder neighbours;
    std::array<u32, Head::LETTERS> like_letters{};  // those that another script may write alike

    CandidateGenerator(const PairClassifier& model, const nb::dict& sieve_weights,
                       const Vocabulary& words, const IvfIndex& shelves, const Postings& posted,
                       const nb::dict& widths)
        : classifier(model),
          listed(words),
          postings(posted),
          reach(widths),
          sieve(sieve_weights, sizeof(Glance) / sizeof(float)),
          neighbours(words, shelves, posted, reach) {
        require(posted.word_count() == words.size(), "its words and postings differ in number");
        const Alphabet& alphabet = model.judge.encoder.alphabet;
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
    Vec<float> glances;  // of each name found, if they are kept
    size_t looked_at = 0;

    Search(const CandidateGenerator& finder, const Cells& queries, u32 first_name,
           bool keeps_glances)
        : finder_(finder),
          postings_(finder.postings),
          reach_(finder.reach),
          query_(finder.classifier, finder.postings, finder.neighbours, queries, finder.reach),
          marks_(finder.listed.size(), Mark{}),
          seen_(postings_.name_count()),
          sieve_(finder.listed, marks_),
          first_name_(first_name),
          keeps_glances_(keeps_glances) {}

    void search(size_t query) {
        query_.load(query);
        for (const Anchor& anchor : query_.anchors) {
            for (const Neighbour& neighbour : anchor.neighbours()) {
                postings_.prefetch(neighbour.holders);
                Mark& mark = marks_[neighbour.word];
                mark.words |= anchor.bits;
                mark.nearness = std::max(mark.nearness, neighbour.nearness);
            }
        }
        outline_ = Outline::of(query_.cell, query_.entries, 0);
        follow_acronyms();
        const size_t by_acronym = reached_.size();
        follow_anchors();
        sift(by_acronym);
        for (const Anchor& anchor : query_.anchors) {
            for (const Neighbour& neighbour : anchor.neighbours()) {
                marks_[neighbour.word] = {};
            }
        }
    }

private:
    static constexpr size_t LOOK_AHEAD = 8;

    // For each kind of head, the letters that one of the query's other words fits.
    using Letters = std::array<u32, 4>;

    const CandidateGenerator& finder_;
    const Postings& postings_;
    const SearchParameters& reach_;
    Anchors query_;
    Outline outline_{};
    Vec<Mark> marks_;  // by listed word
    std::vector<bool> seen_;
    Vec<u32> reached_;
    Sieve sieve_;
    u32 first_name_;
    bool keeps_glances_;

    // The rarest anchors come first. Of any two words of a name one is not the commonest, so that
    // one may be left out; and so may all those of an organisation that weigh too little to match.
    void follow_anchors() {
        std::ranges::sort(query_.anchors, {}, [](const Anchor& anchor) {
            return std::tuple(anchor.holders, anchor.bits, anchor.only.word, anchor.is_whole_name);
        });
        u32 open = 0;
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            const bool is_initial = (query_.entries[i].head & Head::IS_INITIAL) != 0;
            open |= is_initial ? 0 : 1U << i % Mark::WORDS;
        }
        const u32 words = open != 0 ? open : Mark::BY_MINOR - 1;
        const float dispensable = reach_.dispensable_share * weight_of(words);
        size_t spent = 0;
        for (const Anchor& anchor : query_.anchors) {
            if ((anchor.bits & words) == 0) {
                continue;
            }
            const bool is_organisation = query_.cell.leaning > 0;
            const bool is_needed = open == words || anchor.is_whole_name ||
                                   (std::popcount(open) + outline_.spare > 1 &&
                                    (!is_organisation || weight_of(open) > dispensable));
            spent += anchor.holders;
            const bool in_full = is_needed || spent <= reach_.budget;
            const bool is_first = open == words && anchor.near != nullptr;
            follow(anchor, in_full,
                   is_first && is_organisation ? reach_.some_holders : reach_.few_holders);
            if (in_full && anchor.near != nullptr && anchor.holders > 0) {
                open &= ~u32{anchor.bits};
            }
        }
    }

    float weight_of(u32 bits) const {
        u32 weight = 0;
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            weight += (bits >> i % Mark::WORDS & 1) * query_.entries[i].weight;
        }
        return static_cast<float>(weight);
    }

    // With `any_start`, whole words fit by their first letters too.
    Letters letters_beside(const Anchor& anchor, bool any_start) const {
        Letters letters{};
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            const u8 head = query_.entries[i].head;
            const u32 alike = finder_.like_letters[head % Head::LETTERS];
            const u32 in_latin =
                (head & Head::IS_FOREIGN) != 0 ? alike : 1U << head % Head::LETTERS;
            for (size_t kind = 0; kind < letters.size(); ++kind) {
                const size_t flags = kind * Head::LETTERS;
                if ((any_start || ((flags | head) & Head::IS_INITIAL) != 0) &&
                    (anchor.bits >> i % Mark::WORDS & 1) == 0) {
                    letters[kind] |= (flags & Head::IS_FOREIGN) != 0 ? alike : in_latin;
                }
            }
        }
        return letters;
    }

    // What a name must hold besides the anchor's neighbour.
    struct Demand {
        u16 own;
        Letters letters;
        bool is_waived;
        bool may_be_alone;
        bool looks_further;  // than the partners in a posting
    };

    void follow(const Anchor& anchor, bool in_full, size_t few_holders) {
        const std::array letters{letters_beside(anchor, false), letters_beside(anchor, true)};
        const bool is_organisation = query_.cell.leaning > finder_.classifier.rules.sure_leaning;
        for (const Neighbour& neighbour : anchor.neighbours()) {
            const bool is_strong = neighbour.nearness >= reach_.strong_nearness;
            const bool is_uncommon = neighbour.holders.count() <= reach_.some_holders;
            const bool suffices = anchor.is_whole_name || neighbour.holders.count() <= few_holders;
            const Demand demand{anchor.bits, is_strong ? letters[is_uncommon] : Letters{},
                                reach_.one_word_suffices || (is_strong && suffices),
                                is_strong || anchor.is_whole_name,
                                (is_strong && is_uncommon) || !is_organisation};
            read(postings_.lone(neighbour.holders), demand);
            if (in_full || (is_strong && is_uncommon)) {
                read(postings_.others(neighbour.holders), demand);
            }
        }
    }

    // Backwards, since a self-join needs only the later names.
    void read(std::span<const Posting> holders, const Demand& demand) {
        const u16 others = ~demand.own;
        for (const Posting& posting : std::views::reverse(holders)) {
            if (posting.name < first_name_) {
                return;
            }
            const auto [first, second] = posting.partners;
            const bool has_second =
                posting.is_alone()
                    ? demand.may_be_alone
                    : (fit(first.word(), first.head(), others, demand.letters) |
                       fit(second.word(), second.head(), others, demand.letters)) != 0;
            if (demand.is_waived || has_second ||
                (posting.has_more != 0 && demand.looks_further &&
                 holds_second(posting.name, demand))) {
                reach(posting.name);
            }
        }
    }

    // Not 0 if the word may stand for one of the `others`.
    u32 fit(u32 word, u8 head, u16 others, const Letters& letters) const {
        require(word < marks_.size());
        return (marks_[word].words & others) |
               (letters[head / Head::LETTERS % 4] >> head % Head::LETTERS & 1);
    }

    // The anchor's own word is among the name's, and must not be the one that fits.
    bool holds_second(u32 name, const Demand& demand) const {
        const u16 others = ~demand.own;
        size_t fitting = 0;
        bool has_other = false;
        for (const Entry& word : postings_.words_of(name)) {
            const bool is_other =
                0 != (word.is_minor != 0 ? fit(word.word, 0, others & ~Mark::BY_MINOR, {})
                                         : fit(word.word, word.head, others, demand.letters));
            has_other |= is_other;
            fitting += is_other || (marks_[word.word].words & demand.own) != 0;
        }
        return has_other && fitting > 1;
    }

    void follow_acronyms() {
        for (const Parse& reading : query_.cell.parses()) {
            for (const Token& token : reading.tokens) {
                if (reading.majors == 1 && !token.is_minor()) {
                    postings_.each_name(table_hash(token.word->hash),
                                        [&](u32 name) { reach(name); });
                }
            }
            // A name of two words asks for the longer names, and the other way round.
            each_partial_acronym(query_.cell, reading, [&](u64 hash) {
                postings_.each_name(table_hash(hash + (reading.majors != 2)),
                                    [&](u32 name) { reach(name); });
            });
            if (has_acronym(query_.cell, reading)) {
                postings_.each_word(table_hash(acronym_hash(reading)), [&](u32 word) {
                    for (const Posting& posting : postings_.lone(postings_.holders_of(word))) {
                        reach(posting.name);
                    }
                });
            }
        }
    }

    void reach(u32 name) {
        require(name < seen_.size());
        if (name >= first_name_ && !seen_[name]) {
            seen_[name] = true;
            reached_.push_back(name);
            postings_.prefetch_outline(name);
        }
    }

    static bool is_foreign(std::span<const Entry> words) {
        return !words.empty() && (words[0].head & Head::IS_FOREIGN) != 0;
    }

    // In two passes, so that the vectors are on their way from memory before they are needed. The
    // sieve knows nothing of acronyms, so it passes the names that they led to.
    void sift(size_t by_acronym) {
        sieve_.start(query_.entries, query_.vectors, outline_);
        looked_at += reached_.size();
        size_t covered = 0;
        for (size_t i = 0; i < reached_.size(); ++i) {
            const u32 name = reached_[i];
            postings_.prefetch_words(reached_[std::min(i + LOOK_AHEAD, reached_.size() - 1)]);
            seen_[name] = false;
            if (!keeps_glances_ && (i < by_acronym || reach_.one_word_suffices)) {
                found.push_back(name);
            } else if (sieve_.is_covered(postings_.words_of(name), postings_.outline(name),
                                         reach_.least_cover)) {
                sieve_.prefetch(postings_.words_of(name));
                reached_[covered++] = name;
            }
        }
        for (const u32 name : std::span(reached_).first(covered)) {
            const auto row =
                as_row(sieve_.glance(postings_.words_of(name), postings_.outline(name)));
            if (keeps_glances_) {
                append(glances, row.data(), row.size());
            }
            const bool is_across =
                is_foreign(postings_.words_of(name)) != is_foreign(query_.entries);
            if (keeps_glances_ ||
                finder_.sieve(row) >= (is_across ? reach_.least_odds_across : reach_.least_odds)) {
                found.push_back(name);
            }
        }
        reached_.clear();
    }
};

nb::tuple find(const CandidateGenerator& finder, const Cells& queries, u32 first_name,
               size_t max_pairs, bool keeps_glances) {
    Vec<u32> starts{0};
    const auto search = without_gil(
        [&] { return std::make_unique<Search>(finder, queries, first_name, keeps_glances); });
    without_gil([&] {
        for (size_t query = 0; query < queries.size() && search->found.size() < max_pairs;
             ++query) {
            search->search(query);
            starts.push_back(static_cast<u32>(search->found.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(search->found)),
                          search->looked_at, to_python(std::move(search->glances)));
}

// For each word, how near its nearest neighbour is: of all, and of those that `chosen` marks.
nb::tuple nearness(const CandidateGenerator& finder, const Vocabulary& words,
                   const View<u8>& chosen) {
    Vec<u8> of_all(words.size(), 0);
    Vec<u8> of_chosen(words.size(), 0);
    without_gil([&] {
        Vec<Wanted> wanted;
        for (u32 word = 0; word < words.size(); ++word) {
            wanted.push_back({word, false});
        }
        const std::vector<Neighbours> found = finder.neighbours(words, wanted);
        for (size_t word = 0; word < found.size(); ++word) {
            for (const Neighbour& neighbour : found[word]->words) {
                of_all[word] = std::max(of_all[word], neighbour.nearness);
                if (chosen.at(neighbour.word) != 0) {
                    of_chosen[word] = std::max(of_chosen[word], neighbour.nearness);
                }
            }
        }
    });
    return nb::make_tuple(to_python(std::move(of_all)), to_python(std::move(of_chosen)));
}

}  // namespace
}  // namespace name_model

void bind_candidates(nb::module_& module) {
    using namespace name_model;
    using namespace nb::literals;
    module.attr("PRERANKER_LAYERS") = decltype(CandidateGenerator::sieve)::layers();
    module.def("build_ivf", build_ivf);
    module.def("build_postings", [](const PairClassifier& classifier, const Cells& names) {
        return Poster(names, classifier.rules, classifier.word_weights).build();
    });
    nb::class_<IvfIndex>(module, "IvfIndex")
        .def(nb::init<View<u8>, View<u32>, View<u32>, View<u8>, size_t, float>());
    nb::class_<Postings>(module, "Postings")
        .def(nb::init<View<u8>, View<u8>, View<u32>, View<u8>, View<u32>, View<u32>, View<u8>>());
    nb::class_<CandidateGenerator>(module, "CandidateGenerator")
        .def(nb::init<const PairClassifier&, const nb::dict&, const Vocabulary&, const IvfIndex&,
                      const Postings&, const nb::dict&>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>(), nb::keep_alive<1, 5>(),
             nb::keep_alive<1, 6>())
        .def("find", find, "queries"_a, "first_name"_a, "max_pairs"_a, "keeps_glances"_a = false)
        .def("nearness", nearness);
}
