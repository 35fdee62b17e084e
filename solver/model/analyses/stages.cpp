#include "kiso/stages.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/analyses/raft_states.hpp"
#include "model/readers/load_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/raft_reader.hpp"
#include "model/readers/site_cautions.hpp"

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
  results.add("history.stage", steps);
  Chart chart{Chart::Kind::along, "Settlement of the ground under the raft, stage by stage"};
  for (size_t p = 0; p < points; ++p) {
    std::vector<double> history{0};
    for (const StageResult& stage : stages)
      history.insert(history.end(), {stage.after_digging[p], stage.at_points[p]});
    const auto highest = std::min_element(history.begin(), history.end());
    rebounds.push_back(0 - *highest);
    settlements.push_back(*std::max_element(highest, history.end()) - *highest);
    const std::string name = p == 0 ? "history.settlement" : fmt::format("history.point_{}_settlement", p);
    results.add(name, history);
    chart.traces.push_back({"history.stage", name, points > 1 ? fmt::format("point {}", p) : ""});
  }
  results.add("max_rebound", *std::max_element(rebounds.begin(), rebounds.end()));
  results.add("points.rebound", rebounds);
  results.add("points.settlement_after_rebound", settlements);
  results.charts.insert(results.charts.begin(), chart);
}

/// A limit holds at the end of every stage, and in the piles also while the ground is dug around them.
void add_worst_of_stages(Results& results, const RaftModel& model, const std::vector<StageResult>& stages,
                         const std::vector<std::string>& names) {
  results.add("final_settlement", results.find("max_settlement")->numbers[0]);
  for (size_t s = 0; s < stages.size(); ++s) {
    const std::string number = std::to_string(s + 1),
                      stage = "stage " + number + (names[s] == number ? "" : " " + excerpt(names[s]));
    const auto add = [&](const RaftResult& state, bool loaded, const std::string& when) {
      Results own = results.blank();
      loaded ? add_raft_values(own, model, state) : add_pile_values(own, model.piles, state.piles);
      results.add_state(own, when);
      for (const std::string& warning : own.warnings) {
        if (std::ranges::count(results.warnings, warning) == 0)
          results.warn(fmt::format("In {}: {}", stage, warning));
      }
    };
    if (const auto& dug = stages[s].dug) add(*dug, s > 0 && stages[s - 1].loaded, "after the digging of " + stage);
    if (const auto& loaded = stages[s].loaded) add(*loaded, true, "in " + stage);
  }
  keep_worst_of_raft(results, 0);
}

void question_staged_water(const Field& model, const NamedRaftModel& raft, const std::vector<Stage>& stages) {
  Ground ground = raft.ground;
  bool lifted = raft.site.buoyancy != Buoyancy::unstated, moves = false;
  for (const Stage& stage : stages) {
    const bool digs = stage.dig_to || stage.excavation;
    if (stage.water_depth && digs) ground.water_depth = stage.water_depth;
    moves = moves || (stage.water_depth && !digs);
    lifted =
        lifted || std::ranges::any_of(stage.loads.areas, [](const AreaLoad& load) { return load.pressure < 0; });
  }
  if (!lifted && uplift_pressure(ground) > 0) {
    model["ground"].remark(fmt::format(
        "after the digging, the water presses on the foundation's base with {} kPa. That is not taken off the "
        "loads. Give it as a stage's buoyancy.",
        rounded(uplift_pressure(ground), 3)));
  }
  if (!moves && ground.stiffness == Stiffness::linear) {
    model["ground"].passes_over({"water_depth", "water_unit_weight", "pore_pressure"});
    for (const Field& stage : model["stages"].items())
      stage.ignores("water_depth", "with digging, on linear ground");
  }
  if (moves) {
    model["stages"].remark(
        fmt::format("a change of water_depth moves the foundation with the ground, elastically, without "
                    "consolidation or drag on piles. {}",
                    lifted ? "It adds no buoyancy to that which the model gives."
                           : "Its change of pressure on the base acts on the raft."));
  }
}

/// The foundation must stand at the end, when the water has come back, and under the loads of each stage before.
std::vector<LimitState> judge_stages(const NamedRaftModel& raft, const Requirements& wanted,
                                     const std::vector<Stage>& stages, const Staged& staged,
                                     const Results& results) {
  WholeFoundation foundation = foundation_of(raft, wanted, results);
  std::optional<double> last_water;
  Loading weights{.moment = raft.moment}, upward;
  std::vector<Situation> on_the_way;
  std::optional<Action> end;
  for (size_t s = 0; s < stages.size(); ++s) {
    if (stages[s].water_depth) last_water = stages[s].water_depth;
    for (const AreaLoad& load : stages[s].loads.areas)
      (load.pressure < 0 ? upward : weights).loads.areas.push_back(load);
    add_loads(weights.loads, {.columns = stages[s].loads.columns});
    const std::optional<RaftResult>& loaded = staged.stages[s].loaded;
    if (!loaded) continue;
    end = {resultant_on(raft.raft.plan, weights), {}, head_forces(*loaded)};
    WholeFoundation then{.wanted = wanted};
    set_situations(then, {*end});
    for (Situation& situation : then.situations) {
      situation.name += fmt::format(" up to stage {}", s + 1);
      situation.given_uplift = -resultant_on(raft.raft.plan, upward).force;
      on_the_way.push_back(situation);
    }
  }
  if (last_water && last_water < foundation.ground.water_depth.value_or(HUGE_VAL))
    foundation.ground.water_depth = last_water;
  if (!upward.loads.areas.empty()) foundation.ground.buoyancy = Buoyancy::unstated;  // the actions are the weights
  if (!end) return judge_limit_states({foundation.ground, wanted});
  set_situations(foundation, {*end});
  foundation.situations.insert(foundation.situations.end(), on_the_way.begin(), on_the_way.end());
  return judge_limit_states(foundation);
}

Task read_stages(const Field& model, Method method) {
  NamedRaftModel raft = read_raft_model(model, method, {.staged = true});
  model["ground"].ignores("excavation", "in this analysis, whose stages dig");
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
  question_staged_water(model, raft, stages);
  Loads all;
  for (const Stage& stage : stages) add_loads(all, stage.loads);
  raft.ground.strain_scale = reloading_scale(raft.site, all, raft.raft.plan.area());
  const Requirements wanted = read_requirements(model, raft.site);
  return [=](Results& results, const SolveOptions& options) {
    RaftOptions how = raft.options;
    how.fem = for_run(how.fem, options);
    const Staged staged = solve_stages(raft, stages, how);
    add_raft(results, raft, staged.last);
    add_worst_of_stages(results, raft, staged.stages, names);
    add_fem(results, staged.last.fem);
    remark_on_method(results, method, raft.ground, raft.raft.plan.bounds(), !raft.piles.empty());
    results.add_words("stages.name", names);
    results.add("stages.excavated", staged.stages, &StageResult::excavated);
    results.add("stages.load", staged.stages, &StageResult::load);
    results.add("stages.pile_load", staged.stages, &StageResult::pile_load);
    results.add("stages.settlement", staged.stages, [](const StageResult& stage) { return stage.at_points[0]; });
    results.add("stages.max_settlement", staged.stages,
                [](const StageResult& stage) { return stage.loaded ? stage.loaded->max_settlement : 0; });
    add_history(results, staged.stages, raft.points.size());
    add_limit_states(results, judge_stages(raft, wanted, stages, staged, results));
  };
}

Glossary stages_results() {
  return {
      .results =
          {
              settlement("final_settlement",
                         "The largest settlement of the raft after the last stage. Its other extremes are the "
                         "worst of all stages."),
              demand("max_rebound", units::displacement,
                     "The furthest that the ground at any of the points rises above where it began."),
              demand("points.rebound", units::displacement, "The furthest that the ground at the point rises."),
              demand("points.settlement_after_rebound", units::displacement,
                     "The furthest that it then settles from that height."),
              words("stages.name", "The name of the stage."),
              neutral("stages.excavated", units::pressure, "The pressure that has been dug off so far."),
              neutral("stages.load", units::force, "The sum of the loads so far."),
              demand("stages.pile_load", units::force, "The part of it that the piles carry."),
              settlement("stages.max_settlement",
                         "The largest settlement of the raft, counted from when it was first loaded."),
              settlement("stages.settlement",
                         "The ground's settlement at the first point, counted from before the first stage."),
              neutral("history.stage", units::none,
                      "The number of stages done. A half marks the end of the digging."),
              settlement("history.settlement", "The ground's settlement at the first point."),
              settlement("history.point_*_settlement", "The same at each further point, which counts from 1."),
          },
      .tables =
          {
              {"stages", Shown::printed, "each stage, at its end"},
              {"history", Shown::drawn, "the start, and the end of each stage's digging and of its loading"},
          },
  };
}

constexpr Paragraph stages_method{"Each stage is solved with its own stiffness, and the stages are summed.", "",
                                  "Nakanishi, §2.1.3"};

Paragraphs explain_stages(const Field& model, Method method) {
  return followed_by(explain_raft(model, method), stages_method);
}

}  // namespace

Analysis declare_stages() {
  using enum Method;
  return {
      .name = "stages",
      .methods = {layered, fem},
      .keys = with_requirements({"ground", "raft", "stages", "piles", "pile_defaults", "points", "mesh"}),
      .read = read_stages,
      .glossary =
          stages_results().with(raft_glossary().with(fem_glossary()), "raft").with(layer_glossary(), "stiffness"),
      .plausible = {{"stages.dig_to", 0.05, 60},
                    {"stages.excavation", 1, 1500},
                    {"stages.water_depth", 0.01, 200},
                    {"stages.pressure", 1, 1e4},
                    {"stages.buoyancy", 0.5, 600}},
      .prefers_fem = true,
      .builds_on = {"raft"},
      .shares_evidence_with = {"raft", "settlement"},
      .refinement = raft_refinement,
      .explain = explain_stages,
      .leaves_out = beyond_elasticity,
      .corrections = raft_corrections(
          {{2, {"max_*", "min_*", "tilt"}, "The extremes were those of the last stage alone."},
           {2, {"*"}, "Piles that earlier stages had loaded unevenly were taken as symmetric.", {"piles*"}, "fem"},
           {2, {"*"}, "The raft's moment was ignored.", {"raft.moment*"}},
           {2, {"*"}, "A stage's water_depth was ignored unless it dug.", {"stages*.water_depth=*"}}})};
}

}  // namespace kiso
