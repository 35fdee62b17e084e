#include "model/logs/layer_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/csv.hpp"
#include "io/encoding.hpp"
#include "model/readers/soil_names.hpp"

namespace kiso {
namespace {

constexpr double refusal = 50;

struct ModelLayer {
  double top = 0, bottom = 0;
  Soil soil = Soil::sand;
  double n_value = NAN, vs = NAN, unit_weight = NAN, poisson = NAN, qu = NAN;
  std::vector<std::string> estimates;
};

double to_tenths(double value) { return std::round(10 * value) / 10; }

/// Blows for 0.3 m. A drive that stopped short counts for no more than a refusal.
double n_value(const PenetrationTest& test) {
  const double most = std::max(test.blows, refusal);
  return test.penetration > 0 ? std::min(test.blows * standard_penetration / test.penetration, most) : most;
}

void set_n_value(ModelLayer& layer, const std::vector<PenetrationTest>& tests) {
  double sum = 0, count = 0, distance = HUGE_VAL;
  const PenetrationTest* nearest = nullptr;
  for (const PenetrationTest& test : tests) {
    if (test.blows == 0 && test.penetration == 0) continue;
    const double middle = test.depth + test.penetration / 2;
    if (middle >= layer.top && middle < layer.bottom) {
      sum += n_value(test);
      ++count;
    }
    if (const double away = std::max(layer.top - middle, middle - layer.bottom); away < distance) {
      distance = away;
      nearest = &test;
    }
  }
  if (nearest == nullptr) return;
  layer.n_value = to_tenths(count > 0 ? sum / count : n_value(*nearest));
  if (count == 0)
    layer.estimates.push_back(fmt::format("n_value from the nearest test (at {:g} m)", nearest->depth));
}

/// By travel time, where the shear-wave log covers at least half of the layer. `intervals` are in order.
double logged_velocity(const ModelLayer& layer, const std::vector<ShearWaveInterval>& intervals, double deepest) {
  double length = 0, time = 0;
  for (size_t i = 0; i < intervals.size(); ++i) {
    const ShearWaveInterval& one = intervals[i];
    const double bottom = one.bottom > one.top       ? *one.bottom
                          : i + 1 < intervals.size() ? intervals[i + 1].top
                                                     : deepest;
    const double shared = std::max(std::min(bottom, layer.bottom) - std::max(one.top, layer.top), 0.0);
    length += shared;
    time += shared / one.velocity;
  }
  return 2 * length >= layer.bottom - layer.top ? to_tenths(length / time) : NAN;
}

void set_soil(ModelLayer& layer, const std::string& name) {
  const auto named = soil_class(name);
  layer.soil = named.value_or(layer.n_value >= refusal ? Soil::gravel : Soil::sand);
  if (!named) layer.estimates.emplace_back("soil from N (the name gives no class)");
  const auto index = static_cast<size_t>(layer.soil);
  layer.unit_weight = std::array{18.0, 20.0, 16.0}[index];
  layer.poisson = std::array{0.35, 0.3, 0.45}[index];
  layer.estimates.emplace_back("unit_weight and poisson usual for the class");
}

void estimate_from_n(ModelLayer& layer) {
  if (std::isnan(layer.n_value)) return;
  const bool clay = layer.soil == Soil::clay;
  if (std::isnan(layer.vs)) {
    const double factor = clay ? 100 : 80;
    layer.vs = layer.n_value < 1 ? 50 : to_tenths(factor * std::cbrt(std::min(layer.n_value, clay ? 25 : refusal)));
    layer.estimates.push_back(layer.n_value < 1 ? "vs = 50 for N below 1 (Japan Road Association)"
                                                : fmt::format("vs = {} N^(1/3) (Japan Road Association)", factor));
  }
  if (!clay) return;
  layer.qu = to_tenths(12.5 * layer.n_value);
  layer.estimates.emplace_back("qu = 12.5 N (Terzaghi and Peck)");
}

}  // namespace

Results interpret(const BoringLog& log) {
  std::vector<ShearWaveInterval> intervals = log.velocities;
  std::stable_sort(intervals.begin(), intervals.end(), [](const auto& a, const auto& b) { return a.top < b.top; });
  std::vector<ModelLayer> layers;
  std::vector<std::string> names, soils, estimates;
  for (const LoggedLayer& logged : log.layers) {
    ModelLayer& layer = layers.emplace_back(ModelLayer{logged.top.value_or(0), logged.bottom});
    set_n_value(layer, log.tests);
    layer.vs = logged_velocity(layer, intervals, log.layers.back().bottom);
    set_soil(layer, logged.name);
    estimate_from_n(layer);
    names.push_back(printable(logged.name));
    soils.emplace_back(soil_names[static_cast<size_t>(layer.soil)]);
    estimates.push_back(fmt::format("{}", fmt::join(layer.estimates, " | ")));
  }

  Results results{.analysis = "import", .warnings = log.warnings};
  if (log.water_depth) results.add("water_depth", units::length, *log.water_depth);
  results.add("layers.top", units::length, layers, &ModelLayer::top);
  results.add("layers.bottom", units::length, layers, &ModelLayer::bottom);
  results.add_words("layers.name", names);
  results.add_words("layers.soil", soils);
  results.add("layers.n_value", units::none, layers, &ModelLayer::n_value);
  results.add("layers.vs", units::velocity, layers, &ModelLayer::vs);
  results.add("layers.unit_weight", units::unit_weight, layers, &ModelLayer::unit_weight);
  results.add("layers.poisson", units::none, layers, &ModelLayer::poisson);
  results.add("layers.qu", units::pressure, layers, &ModelLayer::qu);
  results.add_words("layers.estimate", estimates);
  results.add("spt.depth", units::length, log.tests, &PenetrationTest::depth);
  results.add("spt.blows", units::none, log.tests, &PenetrationTest::blows);
  results.add("spt.penetration", units::length, log.tests, &PenetrationTest::penetration);
  if (std::any_of(layers.begin(), layers.end(), [](const ModelLayer& layer) { return std::isnan(layer.vs); }))
    results.warnings.emplace_back(
        "the log has no penetration test to estimate a stiffness from. Fill in vs, or add a modulus.");
  return results;
}

std::string layers_file(const Results& results) {
  const Series* water = results.find("water_depth");
  return to_csv(results, "layers") +
         (water != nullptr ? fmt::format("# Under [ground] set: water_depth = {:g}\n", water->numbers[0]) : "");
}

}  // namespace kiso
