#include "kiso/liquefaction.hpp"

#include <algorithm>

#include "analyses/liquefaction/cyclic_strain.hpp"
#include "ground/profile.hpp"
#include "ground/susceptibility.hpp"
#include "ground/tested_lengths.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr double reference_stress = 100;
/// The chart of ΔN ends at these fines.
constexpr double most_counted_fines = 50;

/// ΔN, for fines in per cent.
double blows_for_fines(double fines) {
  if (fines < 20) return fines < 5 ? 0 : fines < 10 ? 1.2 * fines - 6 : 0.2 * fines + 4;
  return 0.1 * std::min(fines, most_counted_fines) + 6;
}

double resistance_ratio(double corrected_n) {
  const double root = std::sqrt(corrected_n);
  return 0.45 * 0.57 * (0.16 * root + std::pow(0.2 * root, 14));
}

double load_ratio(const Earthquake& earthquake, const LiquefactionLevel& level) {
  return 0.1 * (earthquake.magnitude - 1) * earthquake.acceleration / standard_gravity * level.total_stress /
         level.effective_stress * (1 - 0.015 * level.depth);
}

/// The places at which a part of a layer is judged, with their N and their fines.
std::vector<LiquefactionLevel> levels_in(const Ground& ground, const LayerPart& part,
                                         const std::vector<BlowCount>& tests) {
  const Layer& layer = ground.layers[part.layer];
  // A test at the deepest level that is judged still counts.
  const double beyond = part.bottom == deepest_liquefaction ? 10 * depth_tolerance : 0;
  const std::vector<TestedLength> lengths = tested_lengths(tests, part.top, part.bottom + beyond);
  const std::optional<double> between = blows_between(layer, lengths);
  std::vector<LiquefactionLevel> levels;
  for (const auto& [top, bottom, test] : lengths) {
    const std::optional<double> fines = test != nullptr && test->fines ? test->fines : layer.fines;
    if (!fines && !layer.soil)
      throw MissingData(describe_layer(ground, part.layer) +
                        (between ? say(" needs a soil, or its fines") : say(" needs a soil, with its n_value")));
    if (!is_susceptible(layer, fines)) continue;
    if (!between) throw MissingData(describe_layer(ground, part.layer) + say(" needs an n_value"));
    const int count = test != nullptr ? 1 : static_cast<int>(std::ceil(bottom - top - 20 * depth_tolerance));
    for (int i = 0; i < count; ++i)
      levels.push_back({.depth = test != nullptr ? test->depth : std::lerp(top, bottom, (i + 0.5) / count),
                        .top = std::lerp(top, bottom, 1.0 * i / count),
                        .bottom = std::min(std::lerp(top, bottom, (i + 1.0) / count), part.bottom),
                        .layer = part.layer,
                        .n_value = test != nullptr ? test->n_value : *between,
                        .fines = fines.value_or(layer.soil == Soil::clay ? most_fines_of_sand : 0),
                        .fines_known = fines.has_value()});
  }
  return levels;
}

void judge_level(const Ground& ground, const Earthquake& earthquake, LiquefactionLevel& level) {
  level.layer = std::max(level.layer, layer_at(ground, std::min(level.depth, level.bottom - depth_tolerance)));
  level.effective_stress = effective_stress(ground, level.depth);
  require(level.effective_stress > 0, "{} has no effective stress at {:g} m: check its unit_weight and the water",
          describe_layer(ground, level.layer), level.depth);
  level.total_stress = level.effective_stress + pore_pressure(ground, level.depth);
  level.corrected_n =
      level.n_value * std::sqrt(reference_stress / level.effective_stress) + blows_for_fines(level.fines);
  level.resistance = resistance_ratio(level.corrected_n);
  level.load = load_ratio(earthquake, level);
  if (level.safety_factor() < 1) level.strain = cyclic_strain(level.corrected_n, level.load);
}

}  // namespace

Liquefaction solve_liquefaction(const Ground& ground, std::vector<BlowCount> tests, const Earthquake& earthquake) {
  check(ground);
  require(earthquake.magnitude >= 4 && earthquake.magnitude <= 10 && earthquake.acceleration >= 0 &&
              earthquake.acceleration <= 30,
          "the earthquake needs a magnitude from 4 to 10, and an acceleration from 0 to 30 m/s²");
  tests = checked_tests(std::move(tests));
  Liquefaction result;
  if (earthquake.acceleration == 0) return result;
  std::vector<LayerPart> parts = distinct_layers(ground);
  if (ground.base == Base::half_space) parts.back().bottom = deepest_liquefaction;
  for (const auto& [layer, top, bottom] : parts) {
    const LayerPart wet{layer, std::max(top, water_table(ground)), std::min(bottom, deepest_liquefaction)};
    if (!(wet.thickness() > depth_tolerance) || !ground.layers[layer].alluvial) continue;
    for (LiquefactionLevel& level : levels_in(ground, wet, tests)) {
      judge_level(ground, earthquake, level);
      const double thickness = level.bottom - level.top;
      result.index +=
          std::max(1 - level.safety_factor(), 0.0) * (10 - 0.25 * (level.top + level.bottom)) * thickness;
      result.settlement += level.strain * thickness;
      result.levels.push_back(level);
    }
  }
  return result;
}

}  // namespace kiso
