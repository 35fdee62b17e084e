#include "kiso/contact.hpp"

#include <fmt/core.h>

#include <random>

#include "bench.hpp"

namespace kiso {

void bench_contact() {
  constexpr int count = 100'000;
  std::mt19937 engine(1);
  const auto random = [&](double low, double high) { return std::uniform_real_distribution(low, high)(engine); };
  std::vector<std::pair<std::vector<Block>, FootingLoad>> rows;
  std::vector<std::pair<Ring, FootingLoad>> plans;
  for (int i = 0; i < count; ++i) {
    const double a = random(1, 3), web = random(2, 5), b = random(5, 9), w = random(1, 4);
    rows.push_back(
        {{{a, b}, {web, w}, {a, w / 2}, {web, 0}, {a, b}}, {1000, {random(0.03, 0.97) * (3 * a + 2 * web), 0}}});
    const double l = 2 * a + web, notch = (b - w) / 2;
    plans.push_back({{{0, 0},
                      {a, 0},
                      {a, notch},
                      {l - a, notch},
                      {l - a, 0},
                      {l, 0},
                      {l, b},
                      {l - a, b},
                      {l - a, b - notch},
                      {a, b - notch},
                      {a, b},
                      {0, b}},
                     {1000, {random(0.05, 0.95) * l, random(0.05, 0.95) * b}}});
  }
  const auto report = [&](const char* what, const auto& footings, auto solve) {
    int lifted = 0;
    const double seconds = best_time(3, [&] {
      lifted = 0;
      for (const auto& [shape, load] : footings) lifted += solve(shape, load).min_pressure == 0 ? 1 : 0;
    });
    fmt::print("{:<58} {:>9.0f} a second ({} % lift off)\n", what, count / seconds, 100 * lifted / count);
  };
  report("footings of 5 blocks", rows,
         [](const auto& blocks, const auto& load) { return solve_contact(blocks, load); });
  report("biaxial footings of 12 corners, outline checked each time", plans,
         [](const Ring& ring, const auto& load) { return solve_contact(Region({ring}), load); });
}

}  // namespace kiso
