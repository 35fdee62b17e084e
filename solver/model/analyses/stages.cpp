#include "kiso/stages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/raft_reader.hpp"
#include "model/results/fem_files.hpp"

namespace kiso {
namespace {

Stage read_stage(const Field& table, const Rectangle& raft, bool top_down) {
  table.allow({"name", "dig_to", "excavation", "water_depth", "pressure", "buoyancy", "loads", "contact"});
  Stage stage{.dig_to = table.maybe("dig_to", units::length, Range::non_negative),
              .excavation = table.maybe("excavation", units::pressure, Range::non_negative),
              .water_depth = table.maybe("water_depth", units::length, Range::non_negative),
              .contact = table.flag_or("contact", true),
              .piles_in_place = top_down};
  if (table.has("loads")) stage.loads = read_loads(table["loads"], raft);
  if (const auto pressure = table.maybe("pressure", units::pressure))
    stage.loads.areas.push_back({raft, *pressure});
  if (const auto uplift = table.maybe("buoyancy", units::pressure, Range::non_negative))
    stage.loads.areas.push_back({raft, -*uplift});
  return stage;
}

/// The history of each point, with a row after each digging and each loading.
void add_history(Results& results, const std::vector<StageResult>& stages, size_t points) {
  std::vector<double> steps{0}, rebounds, settlements;
  for (size_t s = 0; s < stages.size(); ++s) steps.insert(steps.end(), {s + 0.5, s + 1.0});
  results.add("history.stage", units::none, steps);
  Chart chart{Chart::Kind::along, "Settlement of the ground under the raft, stage by stage"};
  for (size_t p = 0; p < points; ++p) {
    std::vector<double> history{0};
    for (const StageResult& stage : stages)
      history.insert(history.end(), {stage.after_digging[p], stage.at_points[p]});
    const auto highest = std::min_element(history.begin(), history.end());
    rebounds.push_back(0 - *highest);
    settlements.push_back(*std::max_element(highest, history.end()) - *highest);
    const std::string name = p == 0 ? "history.settlement" : fmt::format("history.point_{}_settlement", p);
    results.add(name, units::displacement, history);
    chart.traces.push_back({"history.stage", name, points > 1 ? fmt::format("point {}", p) : ""});
  }
  results.add("max_rebound", units::displacement, *std::max_element(rebounds.begin(), rebounds.end()));
  results.add("points.rebound", units::displacement, rebounds);
  results.add("points.settlement_after_rebound", units::displacement, settlements);
  results.charts.insert(results.charts.begin(), chart);
}

}  // namespace

Task read_stages(const Field& model, Method method) {
  NamedRaftModel raft = read_raft_model(model, method, false);
  if (raft.points.empty()) {
    const Point middle = raft.raft.plan.bounds().centre();
    raft.points = {raft.raft.plan.contains(middle) ? middle : raft.raft.plan.hull()[0]};
  }
  const std::vector<Field> tables = model["stages"].items();
  const bool top_down =
      std::any_of(tables.begin(), tables.end(), [](const Field& table) { return !table.flag_or("contact", true); });
  std::vector<Stage> stages;
  std::vector<std::string> names;
  for (const Field& table : tables) {
    stages.push_back(read_stage(table, raft.raft.plan.bounds(), top_down));
    names.push_back(table.text_or("name", std::to_string(stages.size())));
  }
  return [=](Results& results, const SolveOptions& options) {
    RaftOptions how = raft.options;
    how.fem = for_run(how.fem, options);
    const Staged staged = solve_stages(raft, stages, how);
    add_raft(results, raft, staged.last);
    results.add_words("stages.name", names);
    results.add("stages.excavated", units::pressure, staged.stages, &StageResult::excavated);
    results.add("stages.load", units::force, staged.stages, &StageResult::load);
    results.add("stages.pile_load", units::force, staged.stages, &StageResult::pile_load);
    results.add("stages.settlement", units::displacement, staged.stages,
                [](const StageResult& stage) { return stage.at_points[0]; });
    add_history(results, staged.stages, raft.points.size());
  };
}

}  // namespace kiso
