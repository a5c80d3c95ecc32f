// An inverted file (IVF) index, for approximate nearest-neighbour search among word embeddings.
//
// k-means divides the vectors into `nlist` clusters, and the vectors of each cluster are stored
// together as one list. A search compares the query with the centroids, and then scans only the
// lists of the `nprobe` nearest. A higher `nprobe` finds more of the true neighbours and takes
// longer, and with `nprobe >= nlist` the search is exact. The terms are those of faiss's IndexIVF.
// `namecli.name_model.candidates` chooses both numbers.
#pragma once

#include <cmath>
#include <numeric>

#include "common/parallel.hpp"
#include "name_model/vector_scan.hpp"

namespace name_model {

// Packs vectors into blocks, and pads the last block with zero vectors.
inline Vec<u8> in_blocks(std::span<const Vector> vectors) {
    Vec<u8> bytes((vectors.size() + Block::WORDS - 1) / Block::WORDS * sizeof(Block), Block::SHIFT);
    for (size_t i = 0; i < vectors.size(); ++i) {
        reinterpret_cast<Block*>(bytes.data())[i / Block::WORDS].put(i % Block::WORDS, vectors[i]);
    }
    return bytes;
}

// The same as `scan`, in chunks that stay in the cache while all the queries pass over them.
inline void scan_all(std::span<const Block> blocks, size_t position,
                     std::span<VectorQuery* const> queries) {
    constexpr size_t blocks_at_once = 256;
    for (size_t first = 0; first < blocks.size(); first += blocks_at_once) {
        scan(blocks.subspan(first, std::min(blocks_at_once, blocks.size() - first)),
             position + first * Block::WORDS, queries);
    }
}

inline Vec<VectorQuery*> pointers_to(std::span<VectorQuery> queries) {
    Vec<VectorQuery*> pointers;
    for (VectorQuery& query : queries) {
        pointers.push_back(&query);
    }
    return pointers;
}

// Spherical k-means in integer arithmetic, fitted on a sample of the words.
class KMeans {
public:
    Vec<Vector> centroids;

    KMeans(const Vocabulary& words, size_t nlist, size_t jobs) : words_(words), jobs_(jobs) {
        for (size_t i = 0; i < nlist; ++i) {
            centroids.push_back(words.vector(i * words.size() / nlist));
        }
        const size_t step = std::max<size_t>(words.size() / (nlist * SAMPLES_PER_CENTROID), 1);
        for (size_t round = 0; round < ROUNDS; ++round) {
            recentre(nearest_centroids(step), step);
        }
    }

    // Returns the nearest centroid of every `step`th word.
    Vec<u32> nearest_centroids(size_t step) const {
        const Vec<u8> bytes = in_blocks(centroids);
        const std::span blocks(reinterpret_cast<const Block*>(bytes.data()),
                               bytes.size() / sizeof(Block));
        Vec<u32> nearest((words_.size() + step - 1) / step, 0);
        parallel_for(
            (nearest.size() + WORDS_PER_TASK - 1) / WORDS_PER_TASK, jobs_, [&](size_t task) {
                const size_t first = task * WORDS_PER_TASK;
                std::vector<VectorQuery> queries(std::min(WORDS_PER_TASK, nearest.size() - first));
                for (size_t i = 0; i < queries.size(); ++i) {
                    queries[i].start(words_.vector((first + i) * step), 1, 1);
                }
                scan_all(blocks, 0, pointers_to(queries));
                for (size_t i = 0; i < queries.size(); ++i) {
                    queries[i].each([&](u32 centroid, int) { nearest[first + i] = centroid; });
                }
            });
        return nearest;
    }

private:
    static constexpr size_t ROUNDS = 3;
    static constexpr size_t SAMPLES_PER_CENTROID = 32;
    static constexpr size_t WORDS_PER_TASK = 1024;
    const Vocabulary& words_;
    size_t jobs_;

    void recentre(const Vec<u32>& nearest, size_t step) {
        std::vector<std::array<int, DIMENSIONS>> sums(centroids.size());
        for (size_t i = 0; i < nearest.size(); ++i) {
            add_to(sums[nearest[i]], words_.vector(i * step));
        }
        for (size_t i = 0; i < centroids.size(); ++i) {
            add_to(sums[i], centroids[i]);
            centroids[i] = normalised(sums[i]);
        }
    }
};

// Builds the arrays that `IvfIndex` takes. With an `nlist` of 1 there is nothing to cluster.
inline nb::tuple build_ivf(const Vocabulary& words, size_t nlist, size_t jobs) {
    require(nlist == 1 || (nlist > 1 && nlist <= words.size()));
    Vec<u8> centroids;
    Vec<u32> starts(nlist + 1, 0);
    Vec<u32> numbers;
    Vec<u8> blocks;
    without_gil([&] {
        Vec<u32> list_of(words.size(), 0);
        if (nlist > 1) {
            const KMeans kmeans(words, nlist, jobs);
            centroids = in_blocks(kmeans.centroids);
            list_of = kmeans.nearest_centroids(1);
        }
        Vec<u32> next(nlist, 0);
        for (const u32 list : list_of) {
            ++next[list];
        }
        for (size_t list = 0; list < nlist; ++list) {
            starts[list + 1] = starts[list] + (next[list] + Block::WORDS - 1) / Block::WORDS;
            next[list] = starts[list] * Block::WORDS;
        }
        numbers.assign(starts.back() * Block::WORDS, NONE);
        blocks.assign(starts.back() * sizeof(Block), Block::SHIFT);
        for (u32 word = 0; word < words.size(); ++word) {
            const u32 position = next[list_of[word]]++;
            numbers[position] = word;
            Block& block = reinterpret_cast<Block*>(blocks.data())[position / Block::WORDS];
            block.put(position % Block::WORDS, words.vector(word));
        }
    });
    return nb::make_tuple(to_python(std::move(centroids)), to_python(std::move(starts)),
                          to_python(std::move(numbers)), to_python(std::move(blocks)));
}

class IvfIndex {
public:
    // `starts` has the first block of each list, and `numbers` the word at each position. A search
    // skips a list whose centroid's cosine with the query is below `least_cosine`.
    IvfIndex(View<u8> centroids, View<u32> starts, View<u32> numbers, View<u8> blocks,
             size_t nprobe, float least_cosine)
        : owners_{std::move(centroids), std::move(blocks)},
          centroids_(records_in<Block>(owners_[0])),
          blocks_(records_in<Block>(owners_[1])),
          starts_(std::move(starts)),
          numbers_(std::move(numbers)),
          nprobe_(nprobe),
          least_dot_(std::max(1, static_cast<int>(least_cosine * NORM * NORM))) {
        require(starts_.size() > 1 && numbers_.size() == blocks_.size() * Block::WORDS &&
                nprobe > 0);
    }

    // Afterwards each query holds positions, which `word_at` turns into words.
    void search(std::span<VectorQuery> queries) const {
        const size_t nlist = starts_.size() - 1;
        if (nprobe_ >= nlist) {
            scan_all(blocks_, 0, pointers_to(queries));
            return;
        }
        std::vector<VectorQuery> coarse_queries(queries.size());
        for (size_t i = 0; i < queries.size(); ++i) {
            coarse_queries[i].start(queries[i].vector, least_dot_, nprobe_);
        }
        scan_all(centroids_, 0, pointers_to(coarse_queries));
        std::vector<Vec<VectorQuery*>> queries_by_list(nlist);
        for (size_t i = 0; i < queries.size(); ++i) {
            coarse_queries[i].each([&](u32 list, int) {
                require(list < nlist);
                queries_by_list[list].push_back(&queries[i]);
            });
        }
        for (size_t list = 0; list < nlist; ++list) {
            const auto [first, last] = span_of(starts_, list, blocks_.size());
            scan(blocks_.subspan(first, last - first), first * Block::WORDS, queries_by_list[list]);
        }
    }

    // Returns NONE for the padding at the end of a list.
    u32 word_at(u32 position) const {
        return numbers_.at(position);
    }

private:
    std::array<View<u8>, 2> owners_;
    std::span<const Block> centroids_;
    std::span<const Block> blocks_;
    View<u32> starts_;
    View<u32> numbers_;
    size_t nprobe_;
    int least_dot_;
};

}  // namespace name_model
