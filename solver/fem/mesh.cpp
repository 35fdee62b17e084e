#include "fem/mesh.hpp"

#include <algorithm>

#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr double max_lines = 2'000;

}  // namespace

size_t Axis::cell_at(double position) const {
  return std::upper_bound(lines.begin() + 1, lines.end() - 1, position) - lines.begin() - 1;
}

std::vector<std::pair<size_t, double>> Axis::mean(double from, double to) const {
  std::vector<std::pair<size_t, double>> weights;
  for (size_t cell = cell_at(from); cell <= cell_at(to); ++cell) {
    const double a = to > from ? std::max(from, lines[cell]) : from,
                 b = to > from ? std::min(to, lines[cell + 1]) : to;
    const double share = to > from ? (b - a) / (to - from) : 1, t = ((a + b) / 2 - lines[cell]) / size(cell);
    if (weights.empty()) weights.emplace_back(cell, 0);
    weights.back().second += share * (1 - t);
    weights.emplace_back(cell + 1, share * t);
  }
  std::erase_if(weights, [](const auto& weight) { return std::abs(weight.second) < 1e-13; });
  return weights;
}

Vector graded_lines(const Vector& marks, const std::vector<Refinement>& refinements, double growth) {
  const auto wanted = [&](double at) {
    double size = HUGE_VAL;
    for (const auto& [from, to, own] : refinements)
      size = std::min(size, own + std::log(growth) * std::max({from - at, at - to, 0.0}));
    return size;
  };
  Vector lines{marks[0]};
  for (size_t m = 1; m < marks.size(); ++m) {
    // The number of cells is the integral of 1 / size, taken here in steps of a sixteenth of a cell.
    Vector places{marks[m - 1]}, counts{0};
    while (places.back() < marks[m]) {
      const double at = places.back(), next = std::min(at + wanted(at) / 16, marks[m]);
      counts.push_back(counts.back() + (next - at) / wanted((at + next) / 2));
      places.push_back(next);
      if (next > at && lines.size() + counts.back() < max_lines) continue;
      throw MeshTooLarge(
          say("the mesh would have more than {:g} lines along one axis, which is the limit: use a larger spacing",
              max_lines));
    }
    const int cells = std::max(1, static_cast<int>(std::ceil(counts.back() - 0.02)));
    for (int c = 1; c < cells; ++c) {
      const double count = counts.back() * c / cells;
      const size_t step = std::upper_bound(counts.begin(), counts.end(), count) - counts.begin();
      lines.push_back(std::lerp(places[step - 1], places[step],
                                (count - counts[step - 1]) / (counts[step] - counts[step - 1])));
    }
    lines.push_back(marks[m]);
  }
  return lines;
}

}  // namespace kiso
