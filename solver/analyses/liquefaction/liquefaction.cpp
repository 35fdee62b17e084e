#include "kiso/liquefaction.hpp"

#include <algorithm>

#include "ground/profile.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr double deepest = 20, most_fines = 35, reference_stress = 100;
constexpr size_t max_tests = 5'000;

/// ΔN, for fines in per cent.
double blows_for_fines(double fines) {
  return fines < 5 ? 0 : fines < 10 ? 1.2 * fines - 6 : fines < 20 ? 0.2 * fines + 4 : 0.1 * fines + 6;
}

double resistance_ratio(double corrected_n) {
  const double root = std::sqrt(corrected_n);
  return 0.45 * 0.57 * (0.16 * root + std::pow(0.2 * root, 14));
}

double load_ratio(const Earthquake& earthquake, const LiquefactionLevel& level) {
  return 0.1 * (earthquake.magnitude - 1) * earthquake.acceleration / standard_gravity * level.total_stress /
         level.effective_stress * (1 - 0.015 * level.depth);
}

double water_table(const Ground& ground) {
  if (ground.water_depth || ground.pore_pressures.empty()) return ground.water_depth.value_or(HUGE_VAL);
  const Point first = ground.pore_pressures[0];
  return std::max(first.x - first.y / ground.water_unit_weight, 0.0);
}

/// The tests between two depths of a layer, or in place of them its own N.
std::vector<BlowCount> tests_within(const Ground& ground, size_t index, double top, double bottom,
                                    std::vector<BlowCount> tests) {
  const Layer& layer = ground.layers[index];
  std::erase_if(tests, [&](const BlowCount& test) {
    return test.depth < top || test.depth > bottom || test.depth == 0 || layer_at(ground, test.depth) != index;
  });
  if (!tests.empty() || (layer.fines ? layer.fines > most_fines : layer.soil == Soil::clay)) return tests;
  if (!layer.n_value)
    throw InputError(describe_layer(ground, index) + (layer.soil || layer.fines
                                                          ? say(" needs an n_value")
                                                          : say(" needs a soil, with its n_value")));
  const int count = static_cast<int>(std::ceil(bottom - top - depth_tolerance));
  for (int i = 0; i < count; ++i) tests.push_back({std::lerp(top, bottom, (i + 0.5) / count), *layer.n_value});
  return tests;
}

void add_levels(const Ground& ground, size_t index, double top, double bottom, const std::vector<BlowCount>& tests,
                const Earthquake& earthquake, Liquefaction& result) {
  const Layer& layer = ground.layers[index];
  for (size_t i = 0; i < tests.size(); ++i) {
    const std::optional<double> fines = tests[i].fines ? tests[i].fines : layer.fines;
    require(fines || layer.soil, "{} needs a soil, or its fines", describe_layer(ground, index));
    if (fines ? *fines > most_fines : layer.soil == Soil::clay) continue;
    LiquefactionLevel level{.depth = tests[i].depth,
                            .top = i == 0 ? top : (tests[i - 1].depth + tests[i].depth) / 2,
                            .bottom = i + 1 == tests.size() ? bottom : (tests[i].depth + tests[i + 1].depth) / 2,
                            .layer = index,
                            .effective_stress = effective_stress(ground, tests[i].depth),
                            .n_value = tests[i].n_value,
                            .fines = fines.value_or(0),
                            .fines_known = fines.has_value()};
    require(level.effective_stress > 0, "{} has no effective stress at {:g} m: check its unit_weight and the water",
            describe_layer(ground, index), level.depth);
    level.total_stress = level.effective_stress + pore_pressure(ground, level.depth);
    level.corrected_n =
        level.n_value * std::sqrt(reference_stress / level.effective_stress) + blows_for_fines(level.fines);
    level.resistance = resistance_ratio(level.corrected_n);
    level.load = load_ratio(earthquake, level);
    result.index += std::max(1 - level.safety_factor(), 0.0) * (10 - 0.25 * (level.top + level.bottom)) *
                    (level.bottom - level.top);
    result.levels.push_back(level);
  }
}

}  // namespace

Liquefaction solve_liquefaction(const Ground& ground, std::vector<BlowCount> tests, const Earthquake& earthquake) {
  check(ground);
  require(earthquake.magnitude >= 4 && earthquake.magnitude <= 10 && earthquake.acceleration > 0 &&
              earthquake.acceleration <= 30,
          "the earthquake needs a magnitude from 4 to 10, and an acceleration above zero and at most 30 m/s²");
  require(tests.size() <= max_tests, "there may be at most {} tests", max_tests);
  for (const BlowCount& test : tests) {
    require(
        non_negative(test.depth) && non_negative(test.n_value) && test.n_value <= 1000 &&
            test.fines.value_or(0) >= 0 && test.fines.value_or(0) <= 100,
        "the test at {:g} m needs a depth of zero or more, an n_value from 0 to 1000, and fines from 0 to 100 %",
        test.depth);
  }
  std::ranges::stable_sort(tests, {}, &BlowCount::depth);
  Liquefaction result;
  for (const auto& [i, layer_top, layer_bottom] : logged_layers(ground)) {
    const bool endless = ground.base == Base::half_space && i + 1 == ground.layers.size();
    const double top = std::max(layer_top, water_table(ground)),
                 bottom = endless ? deepest : std::min(layer_bottom, deepest);
    if (bottom > top + depth_tolerance && ground.layers[i].alluvial)
      add_levels(ground, i, top, bottom, tests_within(ground, i, top, bottom, tests), earthquake, result);
  }
  return result;
}

}  // namespace kiso
