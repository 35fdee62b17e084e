#include "model/analyses/analysis.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/load_reader.hpp"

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
  results.add("readings.depth", gauges, &G::depth);
  results.add("readings.strain", gauges, &G::strain);
  results.add("readings.measured_modulus", gauges, &G::measured);
  results.add("readings.strain_ratio", gauges, &G::ratio);
  results.add("readings.predicted_modulus", gauges, &G::predicted);
  results.add("readings.measured_over_predicted", gauges, [](const G& g) { return g.measured() / g.predicted(); });
  results.charts.push_back({Chart::Kind::down,
                            say("Modulus at the gauges"),
                            {{"readings.depth", "readings.measured_modulus", say("from the gauge")},
                             {"readings.depth", "readings.predicted_modulus", say("by the strain law")}}});
}

/// Effective stress at the middle of each layer, as far down as unit weights are given.
void add_overburden(Results& results, const Ground& ground) {
  std::vector<double> depths;
  for (const LayerPart& part : logged_layers(ground)) {
    if (!ground.layers[part.layer].unit_weight) break;
    depths.push_back(part.middle());
  }
  if (depths.empty()) return;
  results.add("overburden.depth", depths);
  results.add("overburden.stress", depths, [&](double depth) { return effective_stress(ground, depth); });
}

Task read_stiffness(const Field& model, Method method) {
  const auto gauges = model.has("readings") ? read_gauges(model["readings"]) : std::vector<GaugeReading>();
  std::optional<Ground> ground;
  if (gauges.empty() || model.has("ground"))
    ground =
        read_ground(model["ground"], {.moduli = GroundUse::Moduli::stiffness, .method = method, .stresses = true});
  if (!ground || ground->stiffness == Stiffness::linear)
    model.ignores("loads", say("without strain-dependent ground"));
  const Loads loads = model.has("loads") ? read_loads(model["loads"]) : Loads{};
  return [=](Results& results, const SolveOptions&) {
    if (ground) add_layers(results, solve_settlement(*ground, loads, {}, {.method = method}).layers);
    if (ground) add_overburden(results, *ground);
    if (!gauges.empty()) add_gauges(results, gauges);
  };
}

Glossary stiffness_results() {
  return {
      .results =
          {
              neutral("overburden.depth", units::length, "The depth of its middle."),
              neutral("overburden.stress", units::pressure,
                      "The vertical effective stress there, before excavation."),
              neutral("readings.depth", units::length, "The depth of the gauge."),
              demand("readings.strain", units::none, "Its compression over its thickness."),
              resistance("readings.measured_modulus", units::modulus, "Its stress over that strain."),
              resistance("readings.strain_ratio", units::none, "The strain law's ratio of moduli at that strain."),
              resistance("readings.predicted_modulus", units::modulus, "Its given modulus times that ratio."),
              neutral("readings.measured_over_predicted", units::none,
                      "The measured modulus over the predicted one."),
          },
      .tables =
          {
              {"overburden", Shown::printed, "each layer, as far down as unit weights are given"},
              {"readings", Shown::printed, "each reading of a settlement gauge"},
          },
  };
}

}  // namespace

Analysis declare_stiffness() {
  using enum Method;
  return {.name = "stiffness",
          .methods = {layered, simplified},
          .keys = {"ground", "loads", "readings"},
          .read = read_stiffness,
          .glossary = layer_glossary().with(stiffness_results()),
          .plausible = {{"readings.depth", 0.05, 300},
                        {"readings.thickness", 0.05, 100},
                        {"readings.compression", 1e-6, 0.3},
                        {"readings.stress", 0.1, 1e4},
                        {"readings.modulus", 300, 3e7}},

          .explain = [](const Field&, Method method) { return explain_ground(method, true); },
          .leaves_out = beyond_elasticity,
          .subject = "stiffness of the ground"};
}

}  // namespace kiso
