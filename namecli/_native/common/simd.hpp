// Vector instructions are chosen when the program runs, never when it is built.
#pragma once

#include <cstdint>
#include <cstdlib>

using u16x16 = std::uint16_t __attribute__((vector_size(32)));
using u32x8 = std::uint32_t __attribute__((vector_size(32)));

#ifdef __x86_64__
#include <immintrin.h>
#define WITH_AVX2 __attribute__((target("avx2,bmi,bmi2,popcnt")))

// NAMECLI_NO_SIMD lets the tests run the portable loops on any machine.
inline const bool has_avx2 = [] {
    __builtin_cpu_init();
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") && !std::getenv("NAMECLI_NO_SIMD");
}();
#endif

#define ALWAYS_INLINE inline __attribute__((always_inline))
