#include "kiso/consolidation.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/readers/load_reader.hpp"
#include "model/readers/plan_reader.hpp"

namespace kiso {
namespace {

/// Times up to a time factor of 2 for the whole clay as one layer that drains one way, closer together at first.
std::vector<double> usual_times(const Ground& ground) {
  constexpr int count = 30;
  double path = 0;
  for (const Layer& layer : ground.layers) {
    if (layer.consolidates() && !layer.cv) return {};
    if (layer.consolidates()) path += layer.thickness / std::sqrt(layer.cv.value_or(1));
  }
  std::vector<double> times;
  for (int i = 0; i <= count; ++i) times.push_back(2 * path * path * std::pow(1.0 * i / count, 3));
  return times;
}

ConsolidationOptions read_options(const Field& model, const Ground& ground, const SiteChange& change) {
  ConsolidationOptions options{change};
  const auto table = model.find("consolidation");
  model.defaults("consolidation", say("a base that does not drain"));
  if (table) options.drained_base = table->flag_or("drained_base", false);
  if (table && !ground.layers.back().consolidates())
    table->ignores("drained_base", say("where the last layer does not consolidate"));
  if (!table || !table->has("times")) options.times = usual_times(ground);
  for (const Field& time : table && table->has("times") ? (*table)["times"].items() : std::vector<Field>())
    options.times.push_back(time.number(units::days, Range::non_negative));
  return options;
}

void question_layers(const Field& table, const Ground& ground) {
  if (std::ranges::none_of(ground.layers, &Layer::consolidates))
    table["layers"].fail(say(
        "no layer consolidates. Give the clay, such as layer {}, an mv, or a compression_index and a void_ratio.",
        (std::ranges::find(ground.layers, Soil::clay, &Layer::soil) - ground.layers.begin()) %
                ground.layers.size() +
            1));
  for (const auto& [i, top, bottom] : logged_layers(ground)) {
    const Layer& layer = ground.layers[i];
    const bool begun = layer.cv || layer.recompression_index;
    if (begun && !layer.consolidates())
      table["layers"].fail(say("layer {} needs an mv, or a compression_index and a void_ratio.", i + 1));
    if (layer.soil == Soil::clay && !layer.consolidates() && bottom > ground.foundation_depth)
      table.warn(fmt::format("untested_layer:{}", i + 1),
                 say("layer {} is clay without an mv or a compression_index, so it is left out.", i + 1));
  }
}

void add_slices(Results& results, const std::vector<ClaySlice>& slices) {
  using S = ClaySlice;
  results.add("slices.depth", slices, [](const S& s) { return (s.top + s.bottom) / 2; });
  results.add("slices.stress_increase", slices, &S::stress_increase);
  results.add("slices.compression", slices, &S::compression);
  if (std::ranges::count(slices, 0, &S::stress_before) > 0) {
    results.charts.push_back(
        {Chart::Kind::down, say("Increase of stress"), {{"slices.depth", "slices.stress_increase"}}});
    return;
  }
  results.add("slices.stress_before", slices, &S::stress_before);
  results.add("slices.yield_stress", slices, &S::yield_stress);
  results.add("slices.stress", slices, [](const S& s) { return s.stress_before + s.stress_increase; });
  results.charts.push_back({Chart::Kind::down,
                            say("Effective stress in the clay"),
                            {{"slices.depth", "slices.stress_before", say("before")},
                             {"slices.depth", "slices.yield_stress", say("yield")},
                             {"slices.depth", "slices.stress", say("after")}}});
}

Task read_consolidation(const Field& model, Method /*method*/) {
  const ReadGround ground =
      read_ground(model["ground"],
                  {.moduli = GroundUse::Moduli::none, .stresses = true, .excavation = true, .compression = true});
  question_layers(model["ground"], ground);
  const ReadRequirements wanted = read_requirements(model, ground, true);
  model.passes_over({"earthquake"});
  const ConsolidationOptions options = read_options(model, ground, wanted.change);
  const bool changes = wanted.change.fill > 0 || wanted.change.water_depth || !wanted.change.pore_pressures.empty();
  const Loads loads = model.has("loads") || !changes ? read_loads(model["loads"]) : Loads{};
  std::vector<Probe> middles;
  for (const AreaLoad& load : loads.areas) middles.push_back({load.area.centre()});
  const std::vector<Probe> points = model.has("points")                        ? read_probes(model["points"])
                                    : middles.empty() && loads.columns.empty() ? std::vector<Probe>(1)
                                                                               : middles;
  if (points.empty())
    model.fail(say("give \"points\", above the first table of the file, as in points = [[0, 0]]."));
  return [=](Results& results, const SolveOptions&) {
    const Consolidation found = solve_consolidation(ground, loads, points, options);
    std::vector<Probe> all = points;
    Consolidation everywhere = found;
    if (!middles.empty() && loads.columns.empty()) {
      all.insert(all.end(), middles.begin(), middles.end());
      everywhere = solve_consolidation(ground, loads, all, {options.change});
    }
    std::vector<double> in_the_end = everywhere.at_points;
    for (size_t i = 0; i < all.size(); ++i) in_the_end[i] += everywhere.secondary[i];
    const auto most = std::ranges::max_element(in_the_end);
    results.add("final_settlement", found.at_points[0]);
    results.at(at_place(points[0].at.x, points[0].at.y));
    results.add("max_settlement", *most);
    results.at(at_place(all[most - in_the_end.begin()].at.x, all[most - in_the_end.begin()].at.y));
    if (std::ranges::max(everywhere.secondary) > 0) results.add("secondary_settlement", found.secondary[0]);
    results.add("points.x", points, [](const Probe& p) { return p.at.x; });
    results.add("points.y", points, [](const Probe& p) { return p.at.y; });
    results.add("points.settlement", found.at_points);
    if (!options.times.empty()) {
      results.add("history.time", options.times);
      results.add("history.settlement", found.history);
      results.charts.push_back(
          {Chart::Kind::along, say("Settlement in time"), {{"history.time", "history.settlement"}}});
    }
    if (!found.slices.empty()) add_slices(results, found.slices);
    if (const auto closed = std::ranges::find(found.slices, true, &ClaySlice::voids_closed);
        closed != found.slices.end())
      results.warn(
          fmt::format("voids:{}", closed->layer + 1),
          say("Layer {} would be compressed by more than its voids, and is held to them. Its law does not hold so "
              "far: test it at this stress.",
              closed->layer + 1));
    add_limit_states(results, assess_loads(ground, wanted, loads, 0));
  };
}

Glossary consolidation_results() {
  return {
      .results =
          {settlement("final_settlement",
                      "The settlement at the first point when consolidation has ended, without the elastic part.")
               .limited_as("settlement"),
           settlement(
               "max_settlement",
               "The largest such settlement with any creep, among the points and the middles of the pressures.")
               .limited_as("settlement"),
           settlement("secondary_settlement",
                      "What creep adds at the first point by the end of the design life, if any layer creeps."),
           neutral("points.x", units::length, "The x of the point."),
           neutral("points.y", units::length, "The y of the point."),
           settlement("points.settlement", "Its final settlement."),
           neutral("history.time", units::days, "The time since the loads came on."),
           settlement("history.settlement", "The settlement of the first point by then."),
           neutral("slices.depth", units::length, "The depth of its middle below the ground surface."),
           demand("slices.stress_increase", units::pressure, "The increase of its effective stress."),
           demand("slices.compression", units::displacement, "Its compression."),
           neutral("slices.stress_before", units::pressure,
                   "Its effective stress before, if the weights are given."),
           resistance("slices.yield_stress", units::pressure, "Its yield stress."),
           demand("slices.stress", units::pressure, "Its effective stress in the end.")},
      .tables = {{"points", Shown::printed, "each of the model's points"},
                 {"history", Shown::printed, "each time"},
                 {"slices", Shown::drawn, "each thin slice of clay under the first point"}}};
}

const Paragraph consolidation_method{
    say("The clay is compressed in one dimension by Boussinesq's stress from the loads less the excavation, and by "
        "any fill or lowering of the water. The layers drain into one another."),
    "s = Σ h [Cr log(pc / σ′₀) + Cc log(σ′₁ / pc)] / (1 + e₀),   or   s = Σ mv Δσ h",
    say("Terzaghi; Schiffman and Stein"),
    R"(s = \sum \frac{h}{1 + e_0} \left[C_r \log\frac{p_c}{\sigma'_0} + C_c \log\frac{\sigma'_1}{p_c}\right], \qquad)"
    R"( s = \sum m_v\,\Delta\sigma\,h)"};

const Paragraph consolidation_leaves_out{
    say("Elastic settlement, swelling, the creep of inorganic clay without a secondary_index, the stiffness of a "
        "foundation, and the design of its concrete and "
        "steel.")};

}  // namespace

Analysis declare_consolidation() {
  return {.name = "consolidation",
          .methods = {Method::simplified},
          .keys = with_requirements({"ground", "loads", "points"}),
          .read = read_consolidation,
          .glossary = consolidation_results(),
          .plausible = {{"points.depth", 0.01, 300}},
          .serves_limit_states = true,
          .explain = [](const Field&, Method) { return Paragraphs{consolidation_method}; },
          .leaves_out = consolidation_leaves_out,
          .subject = "consolidation"};
}

}  // namespace kiso
