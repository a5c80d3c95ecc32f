// The inner loop of the search for near vectors: dot products of bytes, sixteen words at a time.
// They are whole numbers, so every processor finds the same words.
#pragma once

#include <bit>

#include "common/simd.hpp"
#include "name_model/words.hpp"

namespace name_model {

// Sixteen vectors, interleaved by groups of four components, and shifted to be positive.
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

// One vector's search for the `breadth` nearest, none of which is below a floor.
class Seeker {
public:
    Vector vector{};
    int floor = 0;  // shifted, as the products with a block are

    void start(const Vector& of, int least_dot, size_t breadth) {
        vector = of;
        shift_ = 0;
        for (const i8 component : vector) {
            shift_ += Block::SHIFT * component;
        }
        floor = least_dot + shift_;
        breadth_ = breadth;
        found_.clear();
        found_.reserve(std::min<size_t>(2 * breadth, 64));
    }

    void add(int shifted_dot, u32 position) {
        found_.push_back(static_cast<u64>(shifted_dot - shift_ + OFFSET) << 32 | ~position);
        if (found_.size() >= 2 * breadth_) {
            trim();
        }
    }

    // Calls `visit` with the position and the dot product of each, in no order.
    template <class Visit>
    void each(Visit&& visit) {
        trim();
        for (const u64 one : found_) {
            visit(~static_cast<u32>(one), static_cast<int>(one >> 32) - OFFSET);
        }
    }

    // The same, the nearest first.
    template <class Visit>
    void finish(Visit&& visit) {
        trim();
        std::ranges::sort(found_, std::greater<>());
        each(visit);
    }

private:
    static constexpr int OFFSET = 1 << 24;  // above any dot product
    int shift_ = 0;
    size_t breadth_ = 1;
    Vec<u64> found_;

    void trim() {
        if (found_.size() > breadth_) {
            const auto last = found_.begin() + static_cast<std::ptrdiff_t>(breadth_) - 1;
            std::ranges::nth_element(found_, last, std::greater<>());
            floor = static_cast<int>(*last >> 32) - OFFSET + shift_;
            found_.resize(breadth_);
        }
    }
};

// A block is loaded once for a whole team. Only the first `size` of a team are told what they find.
struct Team {
    static constexpr size_t MOST = 8;
    std::array<Seeker*, MOST> seekers{};
    size_t size = 0;

    int group_of(size_t member, size_t group) const {
        int four = 0;
        std::memcpy(&four, &seekers[member]->vector[group * Block::GROUP], sizeof four);
        return four;
    }

    void report(size_t member, u32 lanes, const int* dots, size_t first_position) const {
        for (; lanes != 0 && member < size; lanes &= lanes - 1) {
            const int lane = std::countr_zero(lanes);
            seekers[member]->add(dots[lane], static_cast<u32>(first_position + lane));
        }
    }
};

inline void scan_portably(const Block& block, size_t first_position, const Team& team) {
    for (size_t member = 0; member < team.size; ++member) {
        const Seeker& seeker = *team.seekers[member];
        std::array<int, Block::WORDS> dots{};
        for (size_t group = 0; group < Block::GROUPS; ++group) {
            for (size_t i = 0; i < Block::WORDS * Block::GROUP; ++i) {
                dots[i / Block::GROUP] +=
                    block.groups[group][i] * seeker.vector[group * Block::GROUP + i % Block::GROUP];
            }
        }
        u32 lanes = 0;
        for (size_t word = 0; word < Block::WORDS; ++word) {
            lanes |= static_cast<u32>(dots[word] >= seeker.floor) << word;
        }
        team.report(member, lanes, dots.data(), first_position);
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
                                     const Team& team) {
    std::array<std::array<int, Block::GROUPS>, Team::MOST> fours{};
    for (size_t member = 0; member < Team::MOST; ++member) {
        std::memcpy(fours[member].data(), team.seekers[member]->vector.data(), sizeof(Vector));
    }
    for (const Block& block : blocks) {
        __m512i sums[Team::MOST] = {};
#pragma GCC unroll 16
        for (size_t group = 0; group < Block::GROUPS; ++group) {
            const __m512i words = _mm512_loadu_si512(block.groups[group].data());
#pragma GCC unroll 8
            for (size_t member = 0; member < Team::MOST; ++member) {
                const __m512i four = _mm512_set1_epi32(fours[member][group]);
                sums[member] = _mm512_dpbusd_epi32(sums[member], words, four);
            }
        }
#pragma GCC unroll 8
        for (size_t member = 0; member < Team::MOST; ++member) {
            const __m512i floor = _mm512_set1_epi32(team.seekers[member]->floor);
            if (const u32 lanes = _mm512_cmpge_epi32_mask(sums[member], floor)) [[unlikely]] {
                std::array<int, Block::WORDS> dots{};
                _mm512_storeu_si512(dots.data(), sums[member]);
                team.report(member, lanes, dots.data(), position);
            }
        }
        position += Block::WORDS;
    }
}

// Two groups' products still fit in 16 bits, which halves the widening.
WITH_AVX2 inline void scan_half_with_avx2(const Block& block, size_t half, size_t position,
                                          const Team& team) {
    const __m256i ones = _mm256_set1_epi16(1);
    __m256i sums[Team::MOST] = {};
    for (size_t group = 0; group < Block::GROUPS; group += 2) {
        const auto* even = reinterpret_cast<const __m256i*>(block.groups[group].data()) + half;
        const auto* odd = reinterpret_cast<const __m256i*>(block.groups[group + 1].data()) + half;
#pragma GCC unroll 8
        for (size_t member = 0; member < Team::MOST; ++member) {
            const __m256i first = _mm256_maddubs_epi16(
                _mm256_loadu_si256(even), _mm256_set1_epi32(team.group_of(member, group)));
            const __m256i second = _mm256_maddubs_epi16(
                _mm256_loadu_si256(odd), _mm256_set1_epi32(team.group_of(member, group + 1)));
            const __m256i both = _mm256_madd_epi16(_mm256_add_epi16(first, second), ones);
            sums[member] = _mm256_add_epi32(sums[member], both);
        }
    }
#pragma GCC unroll 8
    for (size_t member = 0; member < Team::MOST; ++member) {
        const __m256i below = _mm256_set1_epi32(team.seekers[member]->floor - 1);
        const __m256i passing = _mm256_cmpgt_epi32(sums[member], below);
        if (const int lanes = _mm256_movemask_ps(_mm256_castsi256_ps(passing))) [[unlikely]] {
            std::array<int, Block::WORDS / 2> dots{};
            _mm256_storeu_si256(reinterpret_cast<__m256i*>(dots.data()), sums[member]);
            team.report(member, lanes, dots.data(), position + half * dots.size());
        }
    }
}
// NOLINTEND(portability-simd-intrinsics)
#endif

// Shows the seekers the blocks, whose first word is at `position`.
inline void scan(std::span<const Block> blocks, size_t position, std::span<Seeker* const> seekers) {
    for (size_t first = 0; first < seekers.size(); first += Team::MOST) {
        Team team;
        team.size = std::min(Team::MOST, seekers.size() - first);
        team.seekers.fill(seekers[first]);
        std::copy_n(&seekers[first], team.size, team.seekers.begin());
#ifdef __x86_64__
        if (has_vnni()) {
            scan_with_vnni(blocks, position, team);
            continue;
        }
        if (has_avx2) {
            for (size_t i = 0; i < 2 * blocks.size(); ++i) {
                scan_half_with_avx2(blocks[i / 2], i % 2, position + i / 2 * Block::WORDS, team);
            }
            continue;
        }
#endif
        for (size_t i = 0; i < blocks.size(); ++i) {
            scan_portably(blocks[i], position + i * Block::WORDS, team);
        }
    }
}

}  // namespace name_model
