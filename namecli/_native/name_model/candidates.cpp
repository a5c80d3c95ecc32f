// Stage 3, candidate generation: finds the names of a list that are worth scoring against a query.
//
// 1. The query becomes terms (query_terms.hpp). Each term lists similar words of the list, its
//    neighbours (neighbours.hpp).
// 2. The postings of those neighbours are read from the inverted index, rarest term first.
// 3. A name is retrieved if it also matches a second term. After a close match, which is called
//    strong, an initial is enough as the second match. A strong match on a rare word needs none.
// 4. The pre-ranker (preranker.hpp) drops the retrieved names that are unlikely to come near the
//    threshold. The rest are the candidates.
//
// A query with an excerpt is searched twice: by the excerpt, and as a whole. Names that may lie
// inside a text or inside a glued word (glued_search.hpp) bypass the pre-ranker, which knows
// neither.
//
// The search is approximate. Its parameters (search_parameters.hpp) trade recall against speed.
#include "name_model/glued_search.hpp"
#include "name_model/inverted_index_builder.hpp"
#include "name_model/query_terms.hpp"

namespace name_model {
namespace {

struct CandidateGenerator {
    const PairClassifier& classifier;
    const Vocabulary& listed;
    const InvertedIndex& index;
    SearchParameters parameters;
    Network<PrerankerFeatures, 32, 8> preranker;
    mutable NeighbourFinder neighbours;
    // For each first letter, a bit for each letter that may stand for it in another script.
    std::array<u32, FirstLetter::LETTERS> like_letters{};

    CandidateGenerator(const PairClassifier& model, const nb::dict& preranker_weights,
                       const Vocabulary& words, const IvfIndex& ivf, const InvertedIndex& inverted,
                       const nb::dict& settings)
        : classifier(model),
          listed(words),
          index(inverted),
          parameters(settings),
          preranker(preranker_weights),
          neighbours(words, ivf, inverted, parameters) {
        require(inverted.word_count() == words.size(), "its words and postings differ in number");
        const Alphabet& alphabet = model.token_pairs.encoder.alphabet;
        const auto class_of = [&](size_t i) {
            return alphabet.consonant(static_cast<char>('`' + i));
        };
        for (size_t i = 0; i < FirstLetter::LETTERS; ++i) {
            for (size_t j = 0; j < FirstLetter::LETTERS; ++j) {
                like_letters[i] |= static_cast<u32>(class_of(i) == class_of(j)) << j;
            }
        }
    }
};

// The state of one thread's search for one batch of queries.
class Search {
public:
    Vec<u32> found;
    Vec<float> features;  // the pre-ranker's features of each name found, if they are kept
    size_t retrieved_count = 0;

    Search(const CandidateGenerator& generator, const Cells& queries, u32 first_name,
           bool keeps_features)
        : generator_(generator),
          index_(generator.index),
          parameters_(generator.parameters),
          query_(generator.classifier, generator.index, generator.neighbours, queries,
                 generator.parameters),
          matches_(generator.listed.size(), WordMatch{}),
          seen_(index_.name_count()),
          extractor_(generator.listed, matches_),
          glued_(generator.index, generator.listed,
                 generator.classifier.token_pairs.encoder.alphabet),
          first_name_(first_name),
          keeps_features_(keeps_features) {}

    void search(size_t query) {
        const size_t first = found.size();
        search_part(query, Part::excerpt);
        const bool has_several = found.size() > first;
        search_part(query, Part::whole);
        if (has_several && !keeps_features_) {
            std::sort(found.begin() + static_cast<std::ptrdiff_t>(first), found.end());
            found.erase(
                std::unique(found.begin() + static_cast<std::ptrdiff_t>(first), found.end()),
                found.end());
        }
    }

private:
    static constexpr size_t LOOK_AHEAD = 8;
    static constexpr float MOSTLY = 0.6F;

    // The first letters that count as a second match, with a bit for each letter. There is one set
    // for each combination of the two flags of `FirstLetter`.
    using Letters = std::array<u32, 4>;

    const CandidateGenerator& generator_;
    const InvertedIndex& index_;
    const SearchParameters& parameters_;
    Query query_;
    NameSummary summary_{};
    bool is_text_ = false;    // a name may be any run of the query's words
    Vec<WordMatch> matches_;  // by listed word
    std::vector<bool> seen_;
    Vec<u32> retrieved_;
    Vec<u32> undecided_;
    PrerankerExtractor extractor_;
    GluedSearch glued_;
    u32 first_name_;
    bool keeps_features_;

    void search_part(size_t query, Part part) {
        query_.load(query, part);
        if (query_.cell.parses().empty()) {
            return;
        }
        for (const QueryTerm& term : query_.terms) {
            for (const Neighbour& neighbour : term.neighbours()) {
                index_.prefetch(neighbour.postings);
                WordMatch& match = matches_[neighbour.word];
                match.words |= term.bits;
                match.nearness = std::max(match.nearness, neighbour.nearness);
            }
        }
        summary_ = NameSummary::of(query_.cell, query_.entries, 0);
        is_text_ =
            (query_.cell.flags & NOISY) != 0 ||
            is_about_a_ship(query_.cell.parses().back(), generator_.classifier.rules.classes);
        read_acronyms();
        if (generator_.classifier.rules.is_revised) {
            glued_.each_name(query_.cell, parameters_.glued_budget,
                             [&](u32 name) { retrieve(name); });
        }
        const size_t unranked = retrieved_.size();
        read_terms();
        prerank(unranked);
        for (const QueryTerm& term : query_.terms) {
            for (const Neighbour& neighbour : term.neighbours()) {
                matches_[neighbour.word] = {};
            }
        }
    }

    // Reads the terms from the rarest to the commonest, as in prefix filtering. To read a term is
    // to scan the postings of its neighbours. A name that matches two terms is found through the
    // rarer one, so the commonest term need not be read in full. The same holds for an
    // organisation's commonest terms, if together they weigh too little to make a match. Such terms
    // are still read while the budget of postings lasts. `open` has a bit for each word that is not
    // read yet.
    void read_terms() {
        std::ranges::sort(query_.terms, {}, [](const QueryTerm& term) {
            return std::tuple(term.posting_count, term.bits, term.only.word, term.is_whole_name);
        });
        u32 open = 0;
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            const bool is_initial = (query_.entries[i].first_letter & FirstLetter::IS_INITIAL) != 0;
            open |= is_initial ? 0 : 1U << i % WordMatch::WORDS;
        }
        const u32 words = open != 0 ? open : WordMatch::BY_MINOR - 1;
        const float dispensable = parameters_.dispensable_share * weight_of(words);
        size_t spent = 0;
        for (const QueryTerm& term : query_.terms) {
            if ((term.bits & words) == 0) {
                continue;
            }
            const bool is_organisation = query_.cell.kind_log_odds > 0 && !is_text_;
            const bool is_needed = open == words || term.is_whole_name ||
                                   (std::popcount(open) + summary_.optional_words > 1 &&
                                    (!is_organisation || weight_of(open) > dispensable));
            spent += term.posting_count;
            const bool in_full = is_needed || spent <= parameters_.budget;
            const bool is_first = open == words && term.near != nullptr;
            read_term(
                term, in_full,
                is_first && is_organisation ? parameters_.some_postings : parameters_.few_postings);
            if (!in_full && generator_.classifier.rules.is_revised &&
                (open & ~u32{term.bits}) != 0) {
                read_contained(term);
            }
            if (in_full && term.near != nullptr && term.posting_count > 0) {
                open &= ~u32{term.bits};
            }
        }
    }

    // Whether one of the two may be a name inside the other; see `PairScorer::may_hold`.
    bool may_be_inside(u32 name) const {
        const std::span<const Entry> words = index_.words_of(name);
        if (index_.summary(name).is_noisy != 0) {
            return !is_text_ && extractor_.matched_share(words) > MOSTLY;
        }
        const bool is_long = generator_.classifier.rules.is_revised &&
                             may_surround(query_.entries.size(), query_.cell, words.size());
        // Long names of organisations share their first and last words by chance all the time. A
        // person's name often lacks a middle one.
        const bool wholly = !is_text_ && index_.summary(name).is_surely_organisation();
        return (is_text_ || is_long) && extractor_.is_contained(words, wholly);
    }

    float weight_of(u32 bits) const {
        u32 weight = 0;
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            weight += (bits >> i % WordMatch::WORDS & 1) * query_.entries[i].weight;
        }
        return static_cast<float>(weight);
    }

    // Returns the first letters of the query's other words. Normally one of the two words must be
    // an initial for them to match. With `any_start`, two whole words match by their first letters
    // too.
    Letters letters_beside(const QueryTerm& term, bool any_start) const {
        Letters letters{};
        for (size_t i = 0; i < query_.entries.size(); ++i) {
            const u8 first_letter = query_.entries[i].first_letter;
            const u32 alike = generator_.like_letters[first_letter % FirstLetter::LETTERS];
            const u32 in_latin = (first_letter & FirstLetter::IS_NON_LATIN) != 0
                                     ? alike
                                     : 1U << first_letter % FirstLetter::LETTERS;
            for (size_t kind = 0; kind < letters.size(); ++kind) {
                const size_t flags = kind * FirstLetter::LETTERS;
                if ((any_start || ((flags | first_letter) & FirstLetter::IS_INITIAL) != 0) &&
                    (term.bits >> i % WordMatch::WORDS & 1) == 0) {
                    letters[kind] |= (flags & FirstLetter::IS_NON_LATIN) != 0 ? alike : in_latin;
                }
            }
        }
        return letters;
    }

    // The second match that a name needs, besides the neighbour whose postings are being read.
    struct Requirement {
        u16 own;  // the term's own words, which cannot be the second match
        Letters letters;
        bool is_waived;      // no second match is needed
        bool may_be_alone;   // a name of one word needs no second match
        bool looks_further;  // in the forward index, if the words in a posting do not match
    };

    void read_term(const QueryTerm& term, bool in_full, size_t few_postings) {
        const std::array letters{letters_beside(term, false), letters_beside(term, true)};
        const bool is_organisation =
            query_.cell.kind_log_odds > generator_.classifier.rules.sure_kind_log_odds && !is_text_;
        for (const Neighbour& neighbour : term.neighbours()) {
            const bool is_strong = neighbour.nearness >= parameters_.strong_nearness;
            const bool is_uncommon = neighbour.postings.count() <= parameters_.some_postings;
            const bool suffices = term.is_whole_name || neighbour.postings.count() <= few_postings;
            const Requirement requirement{term.bits, is_strong ? letters[is_uncommon] : Letters{},
                                          parameters_.one_word_suffices || (is_strong && suffices),
                                          is_strong || term.is_whole_name,
                                          (is_strong && is_uncommon) || !is_organisation};
            read_postings(index_.lone(neighbour.postings), requirement);
            if (in_full || (is_strong && is_uncommon)) {
                read_postings(index_.others(neighbour.postings), requirement);
            }
            look_further(requirement);
        }
    }

    // A name may consist of the query's commonest words alone, as `Institute of Economics` does of
    // `Yangon Institute of Economics`. This reads the postings of the term's own word for such
    // names.
    void read_contained(const QueryTerm& term) {
        const auto is_held = [&](OtherWord other) {
            require(other.word() < matches_.size());
            const WordMatch match = matches_[other.word()];
            return match.nearness == UINT8_MAX && (match.words & ~term.bits) != 0;
        };
        for (const Neighbour& neighbour : term.neighbours()) {
            if (neighbour.nearness < UINT8_MAX) {
                continue;
            }
            for (const Posting& posting : index_.others(neighbour.postings)) {
                if (is_held(posting.other_words[0]) && is_held(posting.other_words[1])) {
                    retrieve(posting.name);
                }
            }
        }
    }

    // Reads the postings backwards, so that a self-join can stop at `first_name_`.
    void read_postings(std::span<const Posting> postings, const Requirement& requirement) {
        const u16 others = ~requirement.own;
        for (const Posting* at = postings.data() + postings.size(); at != postings.data();) {
            const Posting& posting = *--at;
            if (posting.name < first_name_) {
                return;
            }
            const auto [first, second] = posting.other_words;
            const bool has_second =
                posting.is_alone()
                    ? requirement.may_be_alone
                    : (matches(first.word(), first.first_letter(), others, requirement.letters) |
                       matches(second.word(), second.first_letter(), others,
                               requirement.letters)) != 0;
            if (requirement.is_waived || has_second) {
                retrieve(posting.name);
            } else if (posting.has_more != 0 && requirement.looks_further) {
                index_.prefetch_summary(posting.name);
                undecided_.push_back(posting.name);
            }
        }
    }

    // Decides the names whose postings did not hold enough of their words. Taking them together
    // lets their words be prefetched.
    void look_further(const Requirement& requirement) {
        for (size_t i = 0; i < std::min(LOOK_AHEAD, undecided_.size()); ++i) {
            index_.prefetch_words(undecided_[i]);
        }
        for (size_t i = 0; i < undecided_.size(); ++i) {
            index_.prefetch_words(undecided_[std::min(i + LOOK_AHEAD, undecided_.size() - 1)]);
            if (!seen_[undecided_[i]] && has_second_match(undecided_[i], requirement)) {
                retrieve(undecided_[i]);
            }
        }
        undecided_.clear();
    }

    // Returns nonzero if the word matches one of the query's `others`, or starts with one of
    // `letters`.
    u32 matches(u32 word, u8 first_letter, u16 others, const Letters& letters) const {
        require(word < matches_.size());
        return (matches_[word].words & others) |
               (letters[first_letter / FirstLetter::LETTERS % 4] >>
                    first_letter % FirstLetter::LETTERS &
                1);
    }

    // Looks for a second match in the forward index. The word that matched the term is among the
    // name's words, so two of them must match.
    bool has_second_match(u32 name, const Requirement& requirement) const {
        const u16 others = ~requirement.own;
        size_t matching = 0;
        bool has_other = false;
        for (const Entry& word : index_.words_of(name)) {
            const bool is_other =
                0 != (word.is_minor != 0
                          ? matches(word.word, 0, others & ~WordMatch::BY_MINOR, {})
                          : matches(word.word, word.first_letter, others, requirement.letters));
            has_other |= is_other;
            matching += is_other || (matches_[word.word].words & requirement.own) != 0;
        }
        return has_other && matching > 1;
    }

    void read_acronyms() {
        for (const Parse& parse : query_.cell.parses()) {
            for (const Token& token : parse.tokens) {
                if (parse.majors == 1 && !token.is_minor()) {
                    index_.each_name(table_hash(token.word->hash),
                                     [&](u32 name) { retrieve(name); });
                }
            }
            // Names of two words are indexed under the hash plus 1, and longer names under the hash
            // itself. Each kind looks up the other.
            each_partial_acronym(query_.cell, parse, [&](u64 hash) {
                index_.each_name(table_hash(hash + (parse.majors != 2)),
                                 [&](u32 name) { retrieve(name); });
            });
            if (has_acronym(query_.cell, parse)) {
                index_.each_word(table_hash(acronym_hash(parse)), [&](u32 word) {
                    for (const Posting& posting : index_.lone(index_.postings_of(word))) {
                        retrieve(posting.name);
                    }
                });
            }
        }
    }

    void retrieve(u32 name) {
        require(name < seen_.size());
        if (name >= first_name_ && !seen_[name]) {
            seen_[name] = true;
            retrieved_.push_back(name);
            index_.prefetch_summary(name);
        }
    }

    static bool is_non_latin(std::span<const Entry> words) {
        return !words.empty() && (words[0].first_letter & FirstLetter::IS_NON_LATIN) != 0;
    }

    // Works in two passes, so that embeddings are prefetched before they are needed. The pre-ranker
    // has no feature for acronyms, so the first `unranked` names bypass it.
    void prerank(size_t unranked) {
        extractor_.start(query_.entries, query_.vectors, summary_);
        retrieved_count += retrieved_.size();
        size_t covered = 0;
        for (size_t i = 0; i < retrieved_.size(); ++i) {
            const u32 name = retrieved_[i];
            index_.prefetch_words(retrieved_[std::min(i + LOOK_AHEAD, retrieved_.size() - 1)]);
            seen_[name] = false;
            if (!keeps_features_ &&
                (i < unranked || parameters_.one_word_suffices || may_be_inside(name))) {
                found.push_back(name);
            } else if (extractor_.is_covered(index_.words_of(name), index_.summary(name),
                                             parameters_.least_cover)) {
                extractor_.prefetch(index_.words_of(name));
                retrieved_[covered++] = name;
            }
        }
        const float handicap =
            query_.cell.kind_log_odds > 0 ? parameters_.organisation_log_odds : 0;
        for (const u32 name : std::span(retrieved_).first(covered)) {
            const auto row = extractor_.extract(index_.words_of(name), index_.summary(name));
            if (keeps_features_) {
                append(features, row.values.data(), row.values.size());
            }
            const bool is_across =
                is_non_latin(index_.words_of(name)) != is_non_latin(query_.entries);
            if (keeps_features_ ||
                generator_.preranker(row) - handicap >=
                    (is_across ? parameters_.least_log_odds_across : parameters_.least_log_odds)) {
                found.push_back(name);
            }
        }
        retrieved_.clear();
    }
};

nb::tuple find(const CandidateGenerator& generator, const Cells& queries, u32 first_name,
               size_t max_pairs, bool keeps_features) {
    Vec<u32> starts{0};
    const auto search = without_gil(
        [&] { return std::make_unique<Search>(generator, queries, first_name, keeps_features); });
    without_gil([&] {
        for (size_t query = 0; query < queries.size() && search->found.size() < max_pairs;
             ++query) {
            search->search(query);
            starts.push_back(static_cast<u32>(search->found.size()));
        }
    });
    return nb::make_tuple(to_python(std::move(starts)), to_python(std::move(search->found)),
                          search->retrieved_count, to_python(std::move(search->features)));
}

// For each word, returns the nearness of its nearest neighbour, and that of its nearest neighbour
// among the words of the list that `chosen` marks.
nb::tuple nearness(const CandidateGenerator& generator, const Vocabulary& words,
                   const View<u8>& chosen) {
    Vec<u8> of_all(words.size(), 0);
    Vec<u8> of_chosen(words.size(), 0);
    without_gil([&] {
        Vec<Lookup> wanted;
        for (u32 word = 0; word < words.size(); ++word) {
            wanted.push_back({word, false});
        }
        const std::vector<Neighbours> found = generator.neighbours(words, wanted);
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
    module.attr("PRERANKER_LAYERS") = decltype(CandidateGenerator::preranker)::layers();
    module.attr("PRERANKER_FEATURES") = PrerankerFeatures::table();
    module.def("build_ivf", build_ivf);
    module.def("build_inverted_index", [](const PairClassifier& classifier, const Cells& names) {
        return InvertedIndexBuilder(names, classifier.rules, classifier.word_weights).build();
    });
    nb::class_<IvfIndex>(module, "IvfIndex")
        .def(nb::init<View<u8>, View<u32>, View<u32>, View<u8>, size_t, float>());
    nb::class_<InvertedIndex>(module, "InvertedIndex")
        .def(nb::init<View<u8>, View<u8>, View<u32>, View<u8>, View<u32>, View<u32>, View<u8>>());
    nb::class_<CandidateGenerator>(module, "CandidateGenerator")
        .def(nb::init<const PairClassifier&, const nb::dict&, const Vocabulary&, const IvfIndex&,
                      const InvertedIndex&, const nb::dict&>(),
             nb::keep_alive<1, 2>(), nb::keep_alive<1, 4>(), nb::keep_alive<1, 5>(),
             nb::keep_alive<1, 6>())
        .def("find", find, "queries"_a, "first_name"_a, "max_pairs"_a, "keeps_features"_a = false)
        .def("nearness", nearness);
}
