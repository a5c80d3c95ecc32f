// Exhaustive top-k search by dot product, which is the inner loop of the IVF index.
//
// Vectors are stored in blocks of 16, interleaved so that one SIMD instruction works on all of
// them. Queries are scanned eight at a time, so that each block is loaded once for all eight. There
// are loops for AVX-512 VNNI, for AVX2 and in portable code. The products are integers, so all
// three find the same words.
#pragma once

#include <bit>

#include "common/simd.hpp"
#include "name_model/vocabulary.hpp"

namespace name_model {

// Sixteen vectors, interleaved in groups of four components. SHIFT is added to each component,
// because the instructions need one unsigned operand.
struct Block {
    static constexpr size_t WORDS = 16;
    static constexpr size_t GROUP = 4;
    static constexpr size_t GROUPS = DIMENSIONS / GROUP;
    static constexpr int SHIFT = LARGEST + 1;

    std::array<std::array<u8, WORDS * GROUP>, GROUPS> groups;

    void put(size_t word, const Vector& vector) {
        for (size_t i = 0; i < DIMENSIONS; ++i) {
            groups[i / GROUP][word * GROUP + i % GROUP] = static_cast<u8>(vector[i] + SHIFT);
        }
    }
};

// One query vector, and the `k` nearest vectors found for it so far.
class VectorQuery {
public:
    Vector vector{};
    int floor = 0;  // the least product worth reporting, shifted as those with a block are

    void start(const Vector& of, int least_dot, size_t k) {
        vector = of;
        shift_ = 0;
        for (const i8 component : vector) {
            shift_ += Block::SHIFT * component;
        }
        floor = least_dot + shift_;
        k_ = k;
        found_.clear();
        found_.reserve(std::min<size_t>(2 * k, 64));
    }

    void add(int shifted_dot, u32 position) {
        found_.push_back(static_cast<u64>(shifted_dot - shift_ + OFFSET) << 32 | ~position);
        if (found_.size() >= 2 * k_) {
            trim();
        }
    }

    // Calls `visit` with the position and the dot product of each result, in no particular order.
    template <class Visit>
    void each(Visit&& visit) {
        trim();
        for (const u64 one : found_) {
            visit(~static_cast<u32>(one), static_cast<int>(one >> 32) - OFFSET);
        }
    }

    // The same as `each`, with the nearest result first.
    template <class Visit>
    void finish(Visit&& visit) {
        trim();
        std::ranges::sort(found_, std::greater<>());
        each(visit);
    }

private:
    static constexpr int OFFSET = 1 << 24;  // above any dot product
    int shift_ = 0;
    size_t k_ = 1;
    Vec<u64> found_;

    void trim() {
        if (found_.size() > k_) {
            const auto last = found_.begin() + static_cast<std::ptrdiff_t>(k_) - 1;
            std::ranges::nth_element(found_, last, std::greater<>());
            floor = static_cast<int>(*last >> 32) - OFFSET + shift_;
            found_.resize(k_);
        }
    }
};

// The queries that are scanned together. The SIMD loops always compute MOST of them, so a short
// batch is padded, and only the first `size` receive results.
struct QueryBatch {
    static constexpr size_t MOST = 8;
    std::array<VectorQuery*, MOST> queries{};
    size_t size = 0;

    int group_of(size_t member, size_t group) const {
        int four = 0;
        std::memcpy(&four, &queries[member]->vector[group * Block::GROUP], sizeof four);
        return four;
    }

    void report(size_t member, u32 lanes, const int* dots, size_t first_position) const {
        for (; lanes != 0 && member < size; lanes &= lanes - 1) {
            const int lane = std::countr_zero(lanes);
            queries[member]->add(dots[lane], static_cast<u32>(first_position + lane));
        }
    }
};

inline void scan_portably(const Block& block, size_t first_position, const QueryBatch& batch) {
    for (size_t member = 0; member < batch.size; ++member) {
        const VectorQuery& query = *batch.queries[member];
        std::array<int, Block::WORDS> dots{};
        for (size_t group = 0; group < Block::GROUPS; ++group) {
            for (size_t i = 0; i < Block::WORDS * Block::GROUP; ++i) {
                dots[i / Block::GROUP] +=
                    block.groups[group][i] * query.vector[group * Block::GROUP + i % Block::GROUP];
            }
        }
        u32 lanes = 0;
        for (size_t word = 0; word < Block::WORDS; ++word) {
            lanes |= static_cast<u32>(dots[word] >= query.floor) << word;
        }
        batch.report(member, lanes, dots.data(), first_position);
    }
}

#ifdef __x86_64__
// NOLINTBEGIN(portability-simd-intrinsics)
#define WITH_VNNI __attribute__((target("avx512f,avx512bw,avx512vnni,bmi,bmi2")))

// NAMECLI_NO_AVX512 lets the tests run the AVX2 loop on a newer processor.
inline bool has_vnni() {
    static const bool has = has_avx2 && __builtin_cpu_supports("avx512vnni") != 0 &&
                            __builtin_cpu_supports("avx512bw") != 0 &&
                            std::getenv("NAMECLI_NO_AVX512") == nullptr;
    return has;
}

WITH_VNNI inline void scan_with_vnni(std::span<const Block> blocks, size_t position,
                                     const QueryBatch& batch) {
    std::array<std::array<int, Block::GROUPS>, QueryBatch::MOST> fours{};
    for (size_t member = 0; member < QueryBatch::MOST; ++member) {
        std::memcpy(fours[member].data(), batch.queries[member]->vector.data(), sizeof(Vector));
    }
    for (const Block& block : blocks) {
        __m512i sums[QueryBatch::MOST] = {};
#pragma GCC unroll 16
        for (size_t group = 0; group < Block::GROUPS; ++group) {
            const __m512i words = _mm512_loadu_si512(block.groups[group].data());
#pragma GCC unroll 8
            for (size_t member = 0; member < QueryBatch::MOST; ++member) {
                const __m512i four = _mm512_set1_epi32(fours[member][group]);
                sums[member] = _mm512_dpbusd_epi32(sums[member], words, four);
            }
        }
#pragma GCC unroll 8
        for (size_t member = 0; member < QueryBatch::MOST; ++member) {
            const __m512i floor = _mm512_set1_epi32(batch.queries[member]->floor);
            if (const u32 lanes = _mm512_cmpge_epi32_mask(sums[member], floor)) [[unlikely]] {
                std::array<int, Block::WORDS> dots{};
                _mm512_storeu_si512(dots.data(), sums[member]);
                batch.report(member, lanes, dots.data(), position);
            }
        }
        position += Block::WORDS;
    }
}

// The products of two groups still fit in 16 bits, so they are added before they are widened.
WITH_AVX2 inline void scan_half_with_avx2(const Block& block, size_t half, size_t position,
                                          const QueryBatch& batch) {
    const __m256i ones = _mm256_set1_epi16(1);
    __m256i sums[QueryBatch::MOST] = {};
    for (size_t group = 0; group < Block::GROUPS; group += 2) {
        const auto* even = reinterpret_cast<const __m256i*>(block.groups[group].data()) + half;
        const auto* odd = reinterpret_cast<const __m256i*>(block.groups[group + 1].data()) + half;
#pragma GCC unroll 8
        for (size_t member = 0; member < QueryBatch::MOST; ++member) {
            const __m256i first = _mm256_maddubs_epi16(
                _mm256_loadu_si256(even), _mm256_set1_epi32(batch.group_of(member, group)));
            const __m256i second = _mm256_maddubs_epi16(
                _mm256_loadu_si256(odd), _mm256_set1_epi32(batch.group_of(member, group + 1)));
            const __m256i both = _mm256_madd_epi16(_mm256_add_epi16(first, second), ones);
            sums[member] = _mm256_add_epi32(sums[member], both);
        }
    }
#pragma GCC unroll 8
    for (size_t member = 0; member < QueryBatch::MOST; ++member) {
        const __m256i below = _mm256_set1_epi32(batch.queries[member]->floor - 1);
        const __m256i passing = _mm256_cmpgt_epi32(sums[member], below);
        if (const int lanes = _mm256_movemask_ps(_mm256_castsi256_ps(passing))) [[unlikely]] {
            std::array<int, Block::WORDS / 2> dots{};
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(dots.data()), sums[member]);
            batch.report(member, lanes, dots.data(), position + half * dots.size());
        }
    }
}
// NOLINTEND(portability-simd-intrinsics)
#endif

// Compares the queries with every word of the blocks. The first word has the number `position`.
inline void scan(std::span<const Block> blocks, size_t position,
                 std::span<VectorQuery* const> queries) {
    for (size_t first = 0; first < queries.size(); first += QueryBatch::MOST) {
        QueryBatch batch;
        batch.size = std::min(QueryBatch::MOST, queries.size() - first);
        batch.queries.fill(queries[first]);
        std::copy_n(&queries[first], batch.size, batch.queries.begin());
#ifdef __x86_64__
        if (has_vnni()) {
            scan_with_vnni(blocks, position, batch);
            continue;
        }
        if (has_avx2) {
            for (size_t i = 0; i < 2 * blocks.size(); ++i) {
                scan_half_with_avx2(blocks[i / 2], i % 2, position + i / 2 * Block::WORDS, batch);
            }
            continue;
        }
#endif
        for (size_t i = 0; i < blocks.size(); ++i) {
            scan_portably(blocks[i], position + i * Block::WORDS, batch);
        }
    }
}

}  // namespace name_model
