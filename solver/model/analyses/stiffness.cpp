#include "model/analyses/analysis.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

/// A layer's compression as a settlement gauge measured it (Nakanishi 2010, Table 2.1.3-4).
struct GaugeReading {
  double depth, strain, stress, excavated_modulus;
  double measured() const { return stress / strain; }
  double ratio() const { return modulus_ratio(strain); }
  double predicted() const { return excavated_modulus * ratio(); }
};

std::vector<GaugeReading> read_gauges(const Field& list) {
  std::vector<GaugeReading> gauges;
  for (const Field& row :
       list.rows({{"depth"}, {"thickness"}, {"compression"}, {"stress"}, {"modulus"}, {"name", {}, false}})) {
    gauges.push_back({row["depth"].number(units::length, Range::non_negative),
                      row["compression"].number(units::displacement, Range::positive) /
                          row["thickness"].number(units::length, Range::positive),
                      row["stress"].number(units::pressure, Range::positive),
                      row["modulus"].number(units::modulus, Range::positive)});
  }
  return gauges;
}

void add_gauges(Results& results, const std::vector<GaugeReading>& gauges) {
  using G = GaugeReading;
  results.add("readings.depth", units::length, gauges, &G::depth);
  results.add("readings.strain", units::none, gauges, &G::strain);
  results.add("readings.measured_modulus", units::modulus, gauges, &G::measured);
  results.add("readings.strain_ratio", units::none, gauges, &G::ratio);
  results.add("readings.predicted_modulus", units::modulus, gauges, &G::predicted);
  results.add("readings.measured_over_predicted", units::none, gauges,
              [](const G& g) { return g.measured() / g.predicted(); });
  results.charts.push_back({Chart::Kind::down,
                            "Modulus at the gauges",
                            {{"readings.depth", "readings.measured_modulus", "from the gauge"},
                             {"readings.depth", "readings.predicted_modulus", "by the strain law"}}});
}

/// Effective stress at the middle of each layer, as far down as unit weights are given.
void add_overburden(Results& results, const Ground& ground) {
  std::vector<double> depths;
  double top = 0;
  for (const Layer& layer : ground.layers) {
    if (!layer.unit_weight) break;
    depths.push_back(top + layer.thickness / 2);
    top += layer.thickness;
  }
  if (depths.empty()) return;
  results.add("overburden.depth", units::length, depths);
  results.add("overburden.stress", units::pressure, depths,
              [&](double depth) { return effective_stress(ground, depth); });
}

}  // namespace

Task read_stiffness(const Field& model, Method method) {
  const auto gauges = model.has("readings") ? read_gauges(model["readings"]) : std::vector<GaugeReading>();
  std::optional<Ground> ground;
  if (gauges.empty() || model.has("ground")) {
    ground = read_ground(model["ground"], GroundUse::stiffness);
    if (!model["ground"].has("stiffness")) ground->stiffness = Stiffness::strain_dependent;
  }
  const Loads loads = model.has("loads") ? read_loads(model["loads"]) : Loads{};
  return [=](Results& results, const SolveOptions&) {
    if (ground) add_layers(results, solve_settlement(*ground, loads, {}, {.method = method}).layers);
    if (ground) add_overburden(results, *ground);
    if (!gauges.empty()) add_gauges(results, gauges);
  };
}

}  // namespace kiso
