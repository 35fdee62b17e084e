#pragma once

#include <cstddef>

// Compiles a function once for each width of vector instruction, and picks the widest that the processor has when
// the program starts. So one binary runs on any x86-64.
#if defined(__x86_64__) && defined(__GNUC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define KISO_VECTORISED __attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
// For a function that is written for AVX-512 alone, and the test that must come before a call of it.
#define KISO_WIDEST __attribute__((target("arch=x86-64-v4")))
#define KISO_HAS_WIDEST (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
#else
#define KISO_VECTORISED
#endif

// Lanes are passed only to functions that are inlined, so the calling convention that GCC warns of never applies.
#pragma GCC diagnostic ignored "-Wpsabi"
#define KISO_INLINE inline __attribute__((always_inline))

namespace kiso {

/// Numbers that are worked on together. GCC passes wider vectors than the processor has through memory, so eight
/// would be ten times as slow without AVX-512.
constexpr size_t lane_count = 4;
using Lanes [[gnu::vector_size(8 * lane_count), gnu::aligned(8), gnu::may_alias]] = double;

// By value, since Clang takes a reference to be aligned as a whole vector.
KISO_INLINE Lanes lanes(const double* first) { return *reinterpret_cast<const Lanes*>(first); }
KISO_INLINE void store(double* first, Lanes values) { *reinterpret_cast<Lanes*>(first) = values; }

KISO_INLINE double lane_dot(const double* a, const double* b, size_t count) {
  Lanes even = {}, odd = {};
  size_t i = 0;
  for (; i + 2 * lane_count <= count; i += 2 * lane_count) {
    even += lanes(a + i) * lanes(b + i);
    odd += lanes(a + i + lane_count) * lanes(b + i + lane_count);
  }
  if (i + lane_count <= count) {
    even += lanes(a + i) * lanes(b + i);
    i += lane_count;
  }
  even += odd;
  double sum = (even[0] + even[1]) + (even[2] + even[3]);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

/// y += factor × x
KISO_INLINE void lane_add(double* y, double factor, const double* x, size_t count) {
  size_t i = 0;
  for (; i + lane_count <= count; i += lane_count) store(y + i, lanes(y + i) + factor * lanes(x + i));
  for (; i < count; ++i) y[i] += factor * x[i];
}

constexpr size_t whole_lanes(size_t count) { return (count + lane_count - 1) / lane_count * lane_count; }

}  // namespace kiso
