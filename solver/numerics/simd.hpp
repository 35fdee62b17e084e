#pragma once

#include <cstddef>

// Compiles a function once for each width of vector instruction, and picks the widest that the processor has when
// the program starts. So one binary runs on any x86-64.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define KISO_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#else
#define KISO_VECTORISED
#endif

// Lanes are passed only to functions that are inlined, so the calling convention that GCC warns of never applies.
#pragma GCC diagnostic ignored "-Wpsabi"
#define KISO_INLINE inline __attribute__((always_inline))

namespace kiso {

/// Numbers that are worked on together. The compiler splits them to suit the processor.
constexpr size_t lane_count = 8;
using Lanes = double __attribute__((vector_size(8 * lane_count), aligned(8), may_alias));

KISO_INLINE Lanes& lanes(double* first) { return *reinterpret_cast<Lanes*>(first); }
KISO_INLINE const Lanes& lanes(const double* first) { return *reinterpret_cast<const Lanes*>(first); }

constexpr size_t whole_lanes(size_t count) { return (count + lane_count - 1) / lane_count * lane_count; }

}  // namespace kiso
