// A vocabulary's vectors on shelves of like ones, so that a search reads only the nearest shelves.
#pragma once

#include <cmath>
#include <numeric>

#include "common/parallel.hpp"
#include "name_model/scanning.hpp"

namespace name_model {

// Pads the last block with vectors of zeros.
inline Vec<u8> in_blocks(std::span<const Vector> vectors) {
    Vec<u8> bytes((vectors.size() + Block::WORDS - 1) / Block::WORDS * sizeof(Block), Block::SHIFT);
    for (size_t i = 0; i < vectors.size(); ++i) {
        reinterpret_cast<Block*>(bytes.data())[i / Block::WORDS].put(i % Block::WORDS, vectors[i]);
    }
    return bytes;
}

// Shows the seekers all the blocks, a cache's worth at a time.
inline void scan_all(std::span<const Block> blocks, size_t position,
                     std::span<Seeker* const> seekers) {
    constexpr size_t blocks_at_once = 256;
    for (size_t first = 0; first < blocks.size(); first += blocks_at_once) {
        scan(blocks.subspan(first, std::min(blocks_at_once, blocks.size() - first)),
             position + first * Block::WORDS, seekers);
    }
}

inline Vec<Seeker*> pointers_to(std::span<Seeker> seekers) {
    Vec<Seeker*> pointers;
    for (Seeker& seeker : seekers) {
        pointers.push_back(&seeker);
    }
    return pointers;
}

// Spherical k-means in whole numbers, fitted on a sample.
class Clustering {
public:
    Vec<Vector> centres;

    Clustering(const Vocabulary& words, size_t count, size_t jobs) : words_(words), jobs_(jobs) {
        for (size_t i = 0; i < count; ++i) {
            centres.push_back(words.vector(i * words.size() / count));
        }
        const size_t step = std::max<size_t>(words.size() / (count * SAMPLES_PER_CENTRE), 1);
        for (size_t round = 0; round < ROUNDS; ++round) {
            recentre(nearest_centres(step), step);
        }
    }

    // Of every `step`th word.
    Vec<u32> nearest_centres(size_t step) const {
        const Vec<u8> bytes = in_blocks(centres);
        const std::span blocks(reinterpret_cast<const Block*>(bytes.data()),
                               bytes.size() / sizeof(Block));
        Vec<u32> nearest((words_.size() + step - 1) / step, 0);
        parallel_for(
            (nearest.size() + WORDS_PER_TASK - 1) / WORDS_PER_TASK, jobs_, [&](size_t task) {
                const size_t first = task * WORDS_PER_TASK;
                std::vector<Seeker> seekers(std::min(WORDS_PER_TASK, nearest.size() - first));
                for (size_t i = 0; i < seekers.size(); ++i) {
                    seekers[i].start(words_.vector((first + i) * step), 1, 1);
                }
                scan_all(blocks, 0, pointers_to(seekers));
                for (size_t i = 0; i < seekers.size(); ++i) {
                    seekers[i].each([&](u32 centre, int) { nearest[first + i] = centre; });
                }
            });
        return nearest;
    }

private:
    static constexpr size_t ROUNDS = 3;
    static constexpr size_t SAMPLES_PER_CENTRE = 32;
    static constexpr size_t WORDS_PER_TASK = 1024;
    const Vocabulary& words_;
    size_t jobs_;

    void recentre(const Vec<u32>& nearest, size_t step) {
        std::vector<std::array<int, DIMENSIONS>> sums(centres.size());
        for (size_t i = 0; i < nearest.size(); ++i) {
            add_to(sums[nearest[i]], words_.vector(i * step));
        }
        for (size_t i = 0; i < centres.size(); ++i) {
            add_to(sums[i], centres[i]);
            centres[i] = normalised(sums[i]);
        }
    }
};

// The arrays that `Shelves` takes. With a count of 1 there is nothing to cluster.
inline nb::tuple build_ivf(const Vocabulary& words, size_t count, size_t jobs) {
    require(count == 1 || (count > 1 && count <= words.size()));
    Vec<u8> centres;
    Vec<u32> starts(count + 1, 0);
    Vec<u32> numbers;
    Vec<u8> blocks;
    without_gil([&] {
        Vec<u32> shelf_of(words.size(), 0);
        if (count > 1) {
            const Clustering clustering(words, count, jobs);
            centres = in_blocks(clustering.centres);
            shelf_of = clustering.nearest_centres(1);
        }
        Vec<u32> next(count, 0);
        for (const u32 shelf : shelf_of) {
            ++next[shelf];
        }
        for (size_t shelf = 0; shelf < count; ++shelf) {
            starts[shelf + 1] = starts[shelf] + (next[shelf] + Block::WORDS - 1) / Block::WORDS;
            next[shelf] = starts[shelf] * Block::WORDS;
        }
        numbers.assign(starts.back() * Block::WORDS, NONE);
        blocks.assign(starts.back() * sizeof(Block), Block::SHIFT);
        for (u32 word = 0; word < words.size(); ++word) {
            const u32 position = next[shelf_of[word]]++;
            numbers[position] = word;
            Block& block = reinterpret_cast<Block*>(blocks.data())[position / Block::WORDS];
            block.put(position % Block::WORDS, words.vector(word));
        }
    });
    return nb::make_tuple(to_python(std::move(centres)), to_python(std::move(starts)),
                          to_python(std::move(numbers)), to_python(std::move(blocks)));
}

class IvfIndex {
public:
    // A search reads at most `probes` shelves, and none whose centre is further than
    // `least_cosine`.
    IvfIndex(View<u8> centres, View<u32> starts, View<u32> numbers, View<u8> blocks, size_t probes,
             float least_cosine)
        : owners_{std::move(centres), std::move(blocks)},
          centres_(records_in<Block>(owners_[0])),
          blocks_(records_in<Block>(owners_[1])),
          starts_(std::move(starts)),
          numbers_(std::move(numbers)),
          probes_(probes),
          least_dot_(std::max(1, static_cast<int>(least_cosine * NORM * NORM))) {
        require(starts_.size() > 1 && numbers_.size() == blocks_.size() * Block::WORDS &&
                probes > 0);
    }

    // Afterwards each seeker holds positions, which `word_at` turns into words.
    void search(std::span<Seeker> seekers) const {
        const size_t count = starts_.size() - 1;
        if (probes_ >= count) {
            scan_all(blocks_, 0, pointers_to(seekers));
            return;
        }
        std::vector<Seeker> scouts(seekers.size());
        for (size_t i = 0; i < seekers.size(); ++i) {
            scouts[i].start(seekers[i].vector, least_dot_, probes_);
        }
        scan_all(centres_, 0, pointers_to(scouts));
        std::vector<Vec<Seeker*>> visitors(count);
        for (size_t i = 0; i < seekers.size(); ++i) {
            scouts[i].each([&](u32 shelf, int) {
                require(shelf < count);
                visitors[shelf].push_back(&seekers[i]);
            });
        }
        for (size_t shelf = 0; shelf < count; ++shelf) {
            const auto [first, last] = span_of(starts_, shelf, blocks_.size());
            scan(blocks_.subspan(first, last - first), first * Block::WORDS, visitors[shelf]);
        }
    }

    // NONE for the padding at a shelf's end.
    u32 word_at(u32 position) const {
        return numbers_.at(position);
    }

private:
    std::array<View<u8>, 2> owners_;
    std::span<const Block> centres_;
    std::span<const Block> blocks_;
    View<u32> starts_;
    View<u32> numbers_;
    size_t probes_;
    int least_dot_;
};

}  // namespace name_model
