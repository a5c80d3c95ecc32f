// Word embeddings, quantised to 64 signed bytes. Their dot products are integers, so a cosine is
// the same on every processor.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "common/arrays.hpp"
#include "common/simd.hpp"

namespace name_model {

using i8 = std::int8_t;

// Every vector is scaled to the Euclidean length NORM. Its components are clipped to LARGEST, so
// that SIMD instructions can multiply them as bytes without overflow.
constexpr size_t DIMENSIONS = 64;
constexpr int NORM = 160;
constexpr int LARGEST = 63;
using Vector = std::array<i8, DIMENSIONS>;

#ifdef __x86_64__
// `maddubs` needs one unsigned operand, so the signs of `a` are moved onto `b`.
WITH_AVX2 inline int dot_with_avx2(const Vector& a, const Vector& b) {
    __m256i pairs = _mm256_setzero_si256();
    for (size_t half = 0; half < 2; ++half) {
        const __m256i x = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(a.data()) + half);
        const __m256i y = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(b.data()) + half);
        pairs = _mm256_add_epi16(pairs,
                                 _mm256_maddubs_epi16(_mm256_abs_epi8(x), _mm256_sign_epi8(y, x)));
    }
    const __m256i eight = _mm256_madd_epi16(pairs, _mm256_set1_epi16(1));
    __m128i four = _mm_add_epi32(_mm256_castsi256_si128(eight), _mm256_extracti128_si256(eight, 1));
    four = _mm_add_epi32(four, _mm_unpackhi_epi64(four, four));
    return _mm_cvtsi128_si32(four) + _mm_extract_epi32(four, 1);
}
#endif

inline int dot(const Vector& a, const Vector& b) {
#ifdef __x86_64__
    if (has_avx2) {
        return dot_with_avx2(a, b);
    }
#endif
    int sum = 0;
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        sum += a[i] * b[i];
    }
    return sum;
}

inline float cosine(const Vector& a, const Vector& b) {
    return static_cast<float>(dot(a, b)) * (1.F / (NORM * NORM));
}

inline void add_to(std::array<int, DIMENSIONS>& sums, const Vector& vector) {
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        sums[i] += vector[i];
    }
}

inline Vector normalised(const std::array<int, DIMENSIONS>& sums) {
    std::int64_t square = 1;
    for (const int sum : sums) {
        square += std::int64_t{sum} * sum;
    }
    const auto scale = static_cast<float>(NORM / std::sqrt(static_cast<double>(square)));
    Vector out{};
    for (size_t i = 0; i < DIMENSIONS; ++i) {
        // Truncation rounds towards zero, so the value is made positive before it is rounded.
        const float shifted = static_cast<float>(sums[i]) * scale + (NORM + 0.5F);
        out[i] = static_cast<i8>(std::clamp(static_cast<int>(shifted) - NORM, -LARGEST, LARGEST));
    }
    return out;
}

}  // namespace name_model
