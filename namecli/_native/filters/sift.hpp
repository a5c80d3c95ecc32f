// The signature test of a SegmentIndex, over a run of postings.
#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "common/arrays.hpp"
#include "common/simd.hpp"

namespace sift {

// Each writes to `out` the positions in [from, to) whose signature lacks at most `missing` of the
// query's bits and adds at most `extra`, and returns the end of what it wrote.
inline u32* portable(const u32* signatures, u32 from, u32 to, u32 query, int missing, int extra, u32* out) {
    for (u32 i = from; i < to; ++i) {
        *out = i;
        out += (std::popcount(query & ~signatures[i]) <= missing) & (std::popcount(signatures[i] & ~query) <= extra);
    }
    return out;
}

#ifdef WITH_AVX2
// For each byte, the positions of its set bits.
inline constexpr std::array<u64, 256> set_bits = [] {
    std::array<u64, 256> table{};
    for (int byte = 0; byte < 256; ++byte)
        for (int bit = 7; bit >= 0; --bit)
            if (byte >> bit & 1) table[byte] = table[byte] << 8 | bit;
    return table;
}();

WITH_AVX2 inline __m256i popcounts(__m256i words) {
    const __m256i by_nibble = _mm256_broadcastsi128_si256(_mm_setr_epi8(0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4));
    const __m256i nibble = _mm256_set1_epi8(15);
    const __m256i bytes = _mm256_add_epi8(_mm256_shuffle_epi8(by_nibble, words & nibble),
                                          _mm256_shuffle_epi8(by_nibble, _mm256_srli_epi16(words, 4) & nibble));
    return _mm256_madd_epi16(_mm256_maddubs_epi16(bytes, _mm256_set1_epi8(1)), _mm256_set1_epi16(1));
}

WITH_AVX2 inline u32* avx2(const u32* signatures, u32 from, u32 to, u32 query, int missing, int extra, u32* out) {
    const __m256i queries = _mm256_set1_epi32(int(query));
    const __m256i most_missing = _mm256_set1_epi32(missing), most_extra = _mm256_set1_epi32(extra);
    for (size_t i = from; i < to; i += 8) {
        const __m256i names = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(signatures + i));
        const __m256i failed = _mm256_cmpgt_epi32(popcounts(_mm256_andnot_si256(names, queries)), most_missing) |
                               _mm256_cmpgt_epi32(popcounts(_mm256_andnot_si256(queries, names)), most_extra);
        const u32 passed = _bzhi_u32(~u32(_mm256_movemask_ps(_mm256_castsi256_ps(failed))), u32(std::min<size_t>(to - i, 8)));
        const __m256i lanes = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)set_bits[passed]));
        _mm256_storeu_si256(reinterpret_cast<__m256i*>(out), _mm256_add_epi32(lanes, _mm256_set1_epi32(int(i))));
        out += _mm_popcnt_u32(passed);
        __builtin_prefetch(signatures + i + 192);
    }
    return out;
}
#endif

inline u32* run(const u32* signatures, u32 from, u32 to, u32 query, int missing, int extra, u32* out) {
#ifdef WITH_AVX2
    if (has_avx2) return avx2(signatures, from, to, query, missing, extra, out);
#endif
    return portable(signatures, from, to, query, missing, extra, out);
}

}  // namespace sift
