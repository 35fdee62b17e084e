#pragma once

#include <chrono>

namespace kiso {

/// The least wall time of several runs, in seconds.
template <class Work>
double best_time(int runs, Work work) {
  double best = 1e300;
  for (int i = 0; i < runs; ++i) {
    const auto start = std::chrono::steady_clock::now();
    work();
    best = std::min(best, std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  }
  return best;
}

void bench_contact();
void bench_downdrag();
void bench_limit_states();

}  // namespace kiso
