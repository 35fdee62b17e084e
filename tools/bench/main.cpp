// The benchmarks that time the library inside one process. tools/benchmark runs them.

#include <cstdio>
#include <exception>
#include <string_view>
#include <utility>

#include "bench.hpp"

int main(int argc, char** argv) {
  const std::string_view name = argc > 1 ? argv[1] : "";
  try {
    for (const auto& [known, run] : {std::pair{"contact", &kiso::bench_contact},
                                     {"downdrag", &kiso::bench_downdrag},
                                     {"limit-states", &kiso::bench_limit_states}}) {
      if (name != known) continue;
      run();
      return 0;
    }
    std::fputs("usage: kiso_bench contact|downdrag|limit-states\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "kiso_bench: %s\n", error.what());
  }
  return 2;
}
