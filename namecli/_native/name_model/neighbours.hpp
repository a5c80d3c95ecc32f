// Query expansion: finds the words of the list that a query's word may be aligned with. These are
// its neighbours, and they come from four sources:
// - the same word;
// - the words that share a key with it;
// - the words at edit distance 1;
// - its nearest embeddings in the IVF index.
#pragma once

#include <mutex>
#include <unordered_map>

#include "name_model/inverted_index.hpp"
#include "name_model/ivf_index.hpp"
#include "name_model/search_parameters.hpp"

namespace name_model {

// Calls `visit` with the hash of each text at edit distance 1: one Latin letter substituted,
// inserted, deleted or transposed with the next. Some come twice, and the word itself is among
// them. A typo can move an embedding so far that many other words of a large vocabulary lie nearer,
// which is why these neighbours are looked up directly.
template <class Visit>
void each_edit1_hash(const Word& word, Visit&& visit) {
    const Text letters = word.latin();
    if (word.script != LATIN || letters.size() != word.size || word.size >= Word::LONGEST) {
        return;
    }
    u64 before = 0;  // the hash of the letters before `at`
    for (size_t at = 0;; ++at) {
        const size_t rest = letters.size() - at;
        const u64 from_here = word.hash - before * POWERS[rest];
        for (u64 added = 'a'; added <= 'z'; ++added) {
            visit((before * BASE + added) * POWERS[rest] + from_here);
        }
        if (rest == 0) {
            return;
        }
        const u64 letter = static_cast<u8>(letters[at]);
        const u64 place = POWERS[rest - 1];
        for (u64 other = 'a'; other <= 'z'; ++other) {
            visit(word.hash + (other - letter) * place);
        }
        visit(before * place + from_here - letter * place);
        if (rest > 1) {
            const u64 change = static_cast<u8>(letters[at + 1]) - letter;
            visit(word.hash + change * (place - POWERS[rest - 2]));
        }
        before = before * BASE + letter;
    }
}

struct Neighbour {
    u32 word;
    u8 nearness;  // a cosine scaled to a byte, with 255 for the same word
    PostingRange postings{};
};

struct Neighbourhood {
    Vec<Neighbour> words;
    size_t posting_count = 0;  // summed over the words
};
using Neighbours = std::shared_ptr<const Neighbourhood>;

// A word to look up. One that is a whole name gets more neighbours, because no second word can lead
// to its matches.
struct Lookup {
    u32 word;
    bool is_whole_name;
};

// Caches its results, which all queries and threads share. The cache is emptied when it is full.
class NeighbourFinder {
public:
    NeighbourFinder(const Vocabulary& listed, const IvfIndex& ivf, const InvertedIndex& index,
                    const SearchParameters& parameters)
        : listed_(listed), ivf_(ivf), index_(index), parameters_(parameters) {}

    std::vector<Neighbours> operator()(const Vocabulary& words, std::span<const Lookup> wanted) {
        const auto key_of = [&](size_t i) {
            return 2 * words.word(wanted[i].word).hash + wanted[i].is_whole_name;
        };
        std::vector<Neighbours> found(wanted.size());
        Vec<size_t> missing;
        {
            const std::scoped_lock locked(lock_);
            for (size_t i = 0; i < wanted.size(); ++i) {
                if (const auto hit = cache_.find(key_of(i)); hit != cache_.end()) {
                    found[i] = hit->second;
                } else {
                    missing.push_back(i);
                }
            }
        }
        std::vector<VectorQuery> queries(missing.size());
        for (size_t i = 0; i < missing.size(); ++i) {
            const auto [word, is_whole] = wanted[missing[i]];
            queries[i].start(
                words.vector(word),
                as_dot(is_whole ? parameters_.single_cosine : parameters_.least_cosine),
                is_whole ? parameters_.single_neighbours : parameters_.neighbours);
        }
        ivf_.search(queries);
        Vec<Neighbour> scratch;
        for (size_t i = 0; i < missing.size(); ++i) {
            found[missing[i]] = gather(words, wanted[missing[i]], queries[i], scratch);
        }
        const std::scoped_lock locked(lock_);
        if (cache_size_ > MOST_CACHED) {
            cache_.clear();
            cache_size_ = 0;
        }
        for (const size_t i : missing) {
            cache_size_ += found[i]->words.size() + OVERHEAD;
            cache_.emplace(key_of(i), found[i]);
        }
        return found;
    }

private:
    static constexpr size_t MOST_CACHED = 1 << 21;  // neighbours
    static constexpr size_t OVERHEAD = 6;

    const Vocabulary& listed_;
    const IvfIndex& ivf_;
    const InvertedIndex& index_;
    const SearchParameters& parameters_;
    std::mutex lock_;
    std::unordered_map<u64, Neighbours> cache_;
    size_t cache_size_ = 0;

    static int as_dot(float cosine) {
        return static_cast<int>(cosine * NORM * NORM);
    }

    void add_edit1_neighbours(const Word& word, const Vector& vector, Vec<Neighbour>& all) const {
        // An embedding says little about a word that has lost a letter.
        const bool is_damaged = word.latin().find(UNREADABLE) != Text::npos;
        const u8 least = is_damaged ? parameters_.key_nearness
                                    : SearchParameters::nearness_of(parameters_.least_cosine);
        each_edit1_hash(word, [&](u64 hash) {
            if (index_.may_have_word(hash) && hash != word.hash) {
                index_.each_word(table_hash(hash), [&](u32 other) {
                    const float similarity = cosine(vector, listed_.vector(other));
                    all.push_back(
                        {other, std::max(least, SearchParameters::nearness_of(similarity))});
                });
            }
        });
    }

    // Merges the four sources. A word that several of them find keeps its highest nearness.
    Neighbours gather(const Vocabulary& words, const Lookup& wanted, VectorQuery& query,
                      Vec<Neighbour>& all) const {
        all.clear();
        const Word& word = words.word(wanted.word);
        index_.each_word(table_hash(word.hash),
                         [&](u32 same) { all.push_back({same, UINT8_MAX}); });
        for (const Key& key : words.keys(word)) {
            if (word.script == LATIN && key.cost > parameters_.max_key_cost) {
                continue;
            }
            index_.each_word(key_hash(key),
                             [&](u32 other) { all.push_back({other, parameters_.key_nearness}); });
        }
        if (word.size >= parameters_.shortest_typo) {
            add_edit1_neighbours(word, query.vector, all);
        }
        size_t weak = 0;
        query.finish([&](u32 position, int dot) {
            const u8 nearness =
                SearchParameters::nearness_of(static_cast<float>(dot) / (NORM * NORM));
            weak += nearness < parameters_.strong_nearness && !wanted.is_whole_name;
            if (const u32 other = ivf_.word_at(position);
                other != NONE && weak <= parameters_.weak_neighbours) {
                all.push_back({other, nearness});
            }
        });
        for (const Neighbour& other : all) {
            index_.prefetch_postings_of(other.word);
        }
        std::ranges::sort(all, {}, [](const Neighbour& each) {
            return u64{each.word} << 8 | (UINT8_MAX - each.nearness);
        });
        auto near = std::make_shared<Neighbourhood>();
        const auto are_same = [](const Neighbour& a, const Neighbour& b) {
            return a.word == b.word;
        };
        near->words.assign(all.begin(), std::unique(all.begin(), all.end(), are_same));
        for (Neighbour& other : near->words) {
            other.postings = index_.postings_of(other.word);
            near->posting_count += other.postings.count();
        }
        return near;
    }
};

}  // namespace name_model
