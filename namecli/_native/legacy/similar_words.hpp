// Finds, among the words of a reference, those that may be spellings of a given word.
#pragma once

#include <mutex>
#include <numeric>
#include <unordered_map>

#include "legacy/name_pairing.hpp"

// The words that share the most digrams and keys are put to the network. Each word is looked up
// once, however many queries hold it.
class SimilarWords {
public:
    using Found = std::shared_ptr<const Vec<u32>>;

    SimilarWords(const Parts& words, const PartJudge& judge, size_t breadth, float weakest)
        : words_(words), judge_(judge), breadth_(breadth), weakest_(weakest), starts_(BUCKETS + 2, 0),
          handicaps_((words.size() + BLOCK - 1) / BLOCK * BLOCK, 0) {
        u32 cues[MOST_CUES];
        for (u32 word = 0; word < words.size(); ++word) {
            const size_t count = cues_of(words.at(word), cues);
            for (size_t i = 0; i < count; ++i) ++starts_[cues[i] + 2];
            if (words.at(word).is_nicknamed) nicknamed_.push_back(word);
        }
        for (size_t& holders : starts_) holders = holders > MOST_HOLDERS ? 0 : holders;
        const Vec<size_t> sizes(starts_.begin() + 2, starts_.end());
        std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
        holders_.resize(starts_.back());
        for (u32 word = 0; word < words.size(); ++word) {
            handicaps_[word] = MOST_CUES;
            for (size_t i = cues_of(words.at(word), cues); i--;)
                if (sizes[cues[i]]) holders_[starts_[cues[i] + 1]++] = word, --handicaps_[word];
        }
    }

    // A word that is a whole name is judged by the network alone, however distant the spelling.
    Found operator()(const Part& word, bool is_whole_name) const {
        const u64 key = word.hash + is_whole_name;
        {
            const std::lock_guard locked(lock_);
            if (const auto known = known_.find(key); known != known_.end()) return known->second;
        }
        const Found found = std::make_shared<Vec<u32>>(search(word, is_whole_name));
        const std::lock_guard locked(lock_);
        if ((known_size_ += found->size() + 32) > MOST_KNOWN) known_.clear(), known_size_ = 0;
        return known_[key] = found;
    }

private:
    static constexpr size_t BUCKETS = 1 << 18, MOST_CUES = 48, BLOCK = 64, MOST_KNOWN = 1 << 23;
    static constexpr size_t MOST_HOLDERS = 5000;  // a commoner cue costs much and tells little
    static constexpr u8 PER_CUE = 4;
    const Parts& words_;
    const PartJudge& judge_;
    size_t breadth_;
    float weakest_;
    Vec<size_t> starts_;
    Vec<u32> holders_, nicknamed_;
    Vec<u8> handicaps_;
    mutable std::mutex lock_;
    mutable std::unordered_map<u64, Found> known_;
    mutable size_t known_size_ = 0;

    // Digrams of the spelling, digrams of the consonant sounds, and the keys.
    static size_t cues_of(const Part& word, u32* cues) {
        size_t count = 0;
        const auto add = [&](u64 kind, u64 value) {
            const u32 cue = u32(mix(mix(value << 4 | kind)) % BUCKETS);
            if (count < MOST_CUES && std::find(cues, cues + count, cue) == cues + count) cues[count++] = cue;
        };
        for (size_t key = 0; key < Part::KEYS; ++key) add(key, word.keys[key]);
        u32 sounds = 0;
        for (const char* at = word.begin(); at <= word.begin() + word.size; ++at) {
            add(8, u8(at[-1]) << 8 | u8(at[0]));
            const u8 sound = letters::class_of(*at);
            if (sound != 1 && *at != 'h' && sound != (sounds & 15)) add(9, (sounds = sounds << 4 | sound) & 0xFFF);
        }
        return count;
    }

    Vec<u32> search(const Part& word, bool is_whole_name) const {
        // 4 * shared - the other word's cues ranks as Dice's coefficient does near 0.5.
        Vec<u8> merits(handicaps_.size());
        std::copy(handicaps_.begin(), handicaps_.end(), merits.begin());
        u32 cues[MOST_CUES];
        const size_t count = cues_of(word, cues);
        u8* const merit = merits.data();
        for (size_t i = 0; i < count; ++i)
            for (const u32 holder : std::span(holders_).subspan(starts_[cues[i]], starts_[cues[i] + 1] - starts_[cues[i]]))
                merit[holder] += PER_CUE;

        // Most blocks hold nothing better than the words in hand, which one vector pass shows.
        Vec<u64> best;
        u8 floor = MOST_CUES - 4;
        const auto trim = [&] {
            if (best.size() <= breadth_) return;
            std::nth_element(best.begin(), best.begin() + breadth_, best.end(), std::greater<>());
            floor = u8(best[breadth_] >> 32), best.resize(breadth_);
        };
        for (size_t block = 0; block < merits.size(); block += BLOCK) {
            u8 highest = 0;
            for (size_t i = 0; i < BLOCK; ++i) highest = std::max(highest, merit[block + i]);
            if (highest <= floor) continue;
            for (size_t i = block; i < block + BLOCK; ++i)
                if (merit[i] > floor) best.push_back(u64(merit[i]) << 32 | u32(~i));
            if (best.size() >= 2 * breadth_) trim();
        }
        trim();

        Vec<u32> found;
        for (const u64 entry : best) __builtin_prefetch(&words_.at(~u32(entry)));
        for (const u64 entry : best) {
            const Part& other = words_.at(~u32(entry));
            const u32 edits = short_distance(word.text(), other.text());
            if (!is_whole_name && weakest_ > -1 && !are_close(word, other, edits)) continue;
            const bool worth_asking = is_whole_name || judge_.may_be_alike(word, other, edits);
            if (!edits || is_typo(word, other, edits) || (worth_asking && judge_.log_odds(word, other) >= weakest_))
                found.push_back(~u32(entry));
        }
        for (size_t i = 0; word.is_nicknamed && i < nicknamed_.size(); ++i)
            if (judge_.network.are_nicknames(word, words_.at(nicknamed_[i]))) found.push_back(nicknamed_[i]);
        return found;
    }
};
