// For a query's word, the words of the list that it may be linked with.
#pragma once

#include <mutex>
#include <unordered_map>

#include "name_model/postings.hpp"
#include "name_model/shelves.hpp"
#include "name_model/slips.hpp"

namespace name_model {

// How widely a search looks. `namecli.name_model.candidates.Reach` says what each field is.
struct SearchParameters {
    size_t breadth;
    size_t weak_breadth;
    float least_cosine;
    size_t single_breadth;
    float single_cosine;
    u8 strong_nearness;
    u8 key_nearness;
    u8 dearest_key;
    size_t shortest_slip;
    size_t few_holders;
    size_t some_holders;
    size_t budget;
    float dispensable_share;
    float least_cover;
    float least_odds;
    float least_odds_across;
    bool one_word_suffices;

    explicit SearchParameters(const nb::dict& data)
        : breadth(entry<size_t>(data, "breadth")),
          weak_breadth(entry<size_t>(data, "weak_breadth")),
          least_cosine(entry<float>(data, "least_cosine")),
          single_breadth(entry<size_t>(data, "single_breadth")),
          single_cosine(entry<float>(data, "single_cosine")),
          strong_nearness(nearness_of(entry<float>(data, "strong_cosine"))),
          key_nearness(nearness_of(entry<float>(data, "key_cosine"))),
          dearest_key(entry<u8>(data, "dearest_key")),
          shortest_slip(entry<size_t>(data, "shortest_slip")),
          few_holders(entry<size_t>(data, "few_holders")),
          some_holders(entry<size_t>(data, "some_holders")),
          budget(entry<size_t>(data, "budget")),
          dispensable_share(entry<float>(data, "dispensable_share")),
          least_cover(entry<float>(data, "least_cover")),
          least_odds(entry<float>(data, "least_odds")),
          least_odds_across(entry<float>(data, "least_odds_across")),
          one_word_suffices(entry<bool>(data, "one_word_suffices")) {
        require(breadth > 0 && single_breadth > 0);
    }

    // A cosine as a byte. Only the same word gets the highest.
    static u8 nearness_of(float cosine) {
        return static_cast<u8>(std::clamp(cosine * UINT8_MAX, 1.F, UINT8_MAX - 1.F));
    }
};

struct Neighbour {
    u32 word;
    u8 nearness;
    Holders holders{};
};

struct Neighbourhood {
    Vec<Neighbour> words;
    size_t holders = 0;  // of them all
};
using Neighbours = std::shared_ptr<const Neighbourhood>;

// A word to look up. One that is a whole name is judged however distant the spelling.
struct Wanted {
    u32 word;
    bool is_whole_name;
};

// Each word is looked up once, however many queries and threads want it.
class NeighbourFinder {
public:
    NeighbourFinder(const Vocabulary& listed, const IvfIndex& shelves, const Postings& postings,
                    const SearchParameters& reach)
        : listed_(listed), shelves_(shelves), postings_(postings), reach_(reach) {}

    std::vector<Neighbours> operator()(const Vocabulary& words, std::span<const Wanted> wanted) {
        const auto key_of = [&](size_t i) {
            return 2 * words.word(wanted[i].word).hash + wanted[i].is_whole_name;
        };
        std::vector<Neighbours> found(wanted.size());
        Vec<size_t> missing;
        {
            const std::scoped_lock locked(lock_);
            for (size_t i = 0; i < wanted.size(); ++i) {
                if (const auto known = known_.find(key_of(i)); known != known_.end()) {
                    found[i] = known->second;
                } else {
                    missing.push_back(i);
                }
            }
        }
        std::vector<Seeker> seekers(missing.size());
        for (size_t i = 0; i < missing.size(); ++i) {
            const auto [word, is_whole] = wanted[missing[i]];
            seekers[i].start(words.vector(word),
                             as_dot(is_whole ? reach_.single_cosine : reach_.least_cosine),
                             is_whole ? reach_.single_breadth : reach_.breadth);
        }
        shelves_.search(seekers);
        Vec<Neighbour> scratch;
        for (size_t i = 0; i < missing.size(); ++i) {
            found[missing[i]] = gather(words, wanted[missing[i]], seekers[i], scratch);
        }
        const std::scoped_lock locked(lock_);
        if (known_size_ > MOST_KNOWN) {
            known_.clear();
            known_size_ = 0;
        }
        for (const size_t i : missing) {
            known_size_ += found[i]->words.size() + OVERHEAD;
            known_.emplace(key_of(i), found[i]);
        }
        return found;
    }

private:
    static constexpr size_t MOST_KNOWN = 1 << 21;  // neighbours
    static constexpr size_t OVERHEAD = 6;

    const Vocabulary& listed_;
    const IvfIndex& shelves_;
    const Postings& postings_;
    const SearchParameters& reach_;
    std::mutex lock_;
    std::unordered_map<u64, Neighbours> known_;
    size_t known_size_ = 0;

    static int as_dot(float cosine) {
        return static_cast<int>(cosine * NORM * NORM);
    }

    void add_slips(const Word& word, const Vector& vector, Vec<Neighbour>& all) const {
        each_slip(word, [&](u64 hash) {
            if (postings_.may_have_word(hash) && hash != word.hash) {
                postings_.each_word(table_hash(hash), [&](u32 other) {
                    const float likeness = cosine(vector, listed_.vector(other));
                    all.push_back({other, SearchParameters::nearness_of(
                                              std::max(likeness, reach_.least_cosine))});
                });
            }
        });
    }

    // The same word, its slips, the words that share a key with it, and those with the nearest
    // vectors.
    Neighbours gather(const Vocabulary& words, const Wanted& wanted, Seeker& seeker,
                      Vec<Neighbour>& all) const {
        all.clear();
        const Word& word = words.word(wanted.word);
        postings_.each_word(table_hash(word.hash),
                            [&](u32 same) { all.push_back({same, UINT8_MAX}); });
        for (const Key& key : words.keys(word)) {
            if (word.script == LATIN && key.cost > reach_.dearest_key) {
                continue;
            }
            postings_.each_word(sound_hash(key),
                                [&](u32 other) { all.push_back({other, reach_.key_nearness}); });
        }
        if (word.size >= reach_.shortest_slip) {
            add_slips(word, seeker.vector, all);
        }
        size_t weak = 0;
        seeker.finish([&](u32 position, int dot) {
            const u8 nearness =
                SearchParameters::nearness_of(static_cast<float>(dot) / (NORM * NORM));
            weak += nearness < reach_.strong_nearness && !wanted.is_whole_name;
            if (const u32 other = shelves_.word_at(position);
                other != NONE && weak <= reach_.weak_breadth) {
                all.push_back({other, nearness});
            }
        });
        for (const Neighbour& other : all) {
            postings_.prefetch_holders_of(other.word);
        }
        std::ranges::sort(all, {}, [](const Neighbour& each) {
            return u64{each.word} << 8 | (UINT8_MAX - each.nearness);
        });
        auto near = std::make_shared<Neighbourhood>();
        near->words.assign(all.begin(), std::ranges::unique(all, {}, &Neighbour::word).begin());
        for (Neighbour& other : near->words) {
            other.holders = postings_.holders_of(other.word);
            near->holders += other.holders.count();
        }
        return near;
    }
};

}  // namespace name_model
