// For a query's word, the words of the list that it may be linked with.
#pragma once

#include <mutex>
#include <unordered_map>

#include "likeness/postings.hpp"
#include "likeness/shelves.hpp"

namespace likeness {

// How widely a search looks. `namecli.likeness.finding.Reach` says what each field is.
struct Reach {
    size_t breadth;
    float least_cosine;
    size_t single_breadth;
    float single_cosine;
    float strong_cosine;
    size_t few_holders;
    size_t budget;
    bool one_word_suffices;

    explicit Reach(const nb::dict& data)
        : breadth(entry<size_t>(data, "breadth")),
          least_cosine(entry<float>(data, "least_cosine")),
          single_breadth(entry<size_t>(data, "single_breadth")),
          single_cosine(entry<float>(data, "single_cosine")),
          strong_cosine(entry<float>(data, "strong_cosine")),
          few_holders(entry<size_t>(data, "few_holders")),
          budget(entry<size_t>(data, "budget")),
          one_word_suffices(entry<bool>(data, "one_word_suffices")) {
        require(breadth > 0 && single_breadth > 0);
    }
};

struct Neighbourhood {
    Vec<u32> words;  // the strong ones first: the same word, those that share a key, the nearest
    size_t strong = 0;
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
    NeighbourFinder(const Vocabulary& listed, const Shelves& shelves, const Postings& postings,
                    const Reach& reach)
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
        for (size_t i = 0; i < missing.size(); ++i) {
            found[missing[i]] = gather(words, wanted[missing[i]].word, seekers[i]);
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
    static constexpr size_t MOST_KNOWN = 1 << 23;  // in words, of four bytes each
    static constexpr size_t OVERHEAD = 32;

    const Vocabulary& listed_;
    const Shelves& shelves_;
    const Postings& postings_;
    const Reach& reach_;
    std::mutex lock_;
    std::unordered_map<u64, Neighbours> known_;
    size_t known_size_ = 0;

    static int as_dot(float cosine) {
        return static_cast<int>(cosine * NORM * NORM);
    }

    Neighbours gather(const Vocabulary& words, u32 number, Seeker& seeker) const {
        auto near = std::make_shared<Neighbourhood>();
        const auto add_listed = [&](u32 owner) {
            if (owner < listed_.size()) {
                near->words.push_back(owner);
            }
        };
        const Word& word = words.word(number);
        postings_.each_owner(table_hash(word.hash), add_listed);
        for (const Key& key : words.keys(word)) {
            postings_.each_owner(sound_hash(key), add_listed);
        }
        std::ranges::sort(near->words);
        near->words.erase(std::ranges::unique(near->words).begin(), near->words.end());
        const size_t by_keys = near->strong = near->words.size();
        seeker.finish([&](u32 position, int dot) {
            const u32 other = shelves_.word_at(position);
            if (other != NONE &&
                !std::ranges::binary_search(std::span(near->words.data(), by_keys), other)) {
                near->words.push_back(other);
                near->strong += dot >= as_dot(reach_.strong_cosine);
            }
        });
        for (const u32 other : near->words) {
            require(other < listed_.size());
            near->holders += postings_.of(other).size();
        }
        return near;
    }
};

}  // namespace likeness
