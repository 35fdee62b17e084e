

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/analyses/building_results.hpp"
#include "model/analyses/explanations.hpp"
#include "model/analyses/fem_results.hpp"
#include "model/analyses/frame_results.hpp"
#include "model/analyses/layer_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/method_cautions.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/analyses/site_results.hpp"
#include "model/readers/site_cautions.hpp"

namespace kiso {
namespace {

/// The history of each point, with a row after each digging and each loading.
void add_history(Results& results, const std::vector<StageResult>& stages, size_t points) {
  std::vector<double> steps{0}, rebounds, settlements;
  for (size_t s = 0; s < stages.size(); ++s) steps.insert(steps.end(), {s + 0.5, s + 1.0});
  results.add("history.stage", steps);
  Chart chart{Chart::Kind::along, say("Settlement of the ground under the raft, stage by stage")};
  for (size_t p = 0; p < points; ++p) {
    std::vector<double> history{0};
    for (const StageResult& stage : stages)
      history.insert(history.end(), {stage.after_digging[p], stage.at_points[p]});
    const auto highest = std::min_element(history.begin(), history.end());
    rebounds.push_back(0 - *highest);
    settlements.push_back(*std::max_element(highest, history.end()) - *highest);
    const std::string name = p == 0 ? "history.settlement" : fmt::format("history.point_{}_settlement", p);
    results.add(name, history);
    chart.traces.push_back({"history.stage", name, points > 1 ? say("point {}", p) : Message()});
  }
  results.add("max_rebound", *std::max_element(rebounds.begin(), rebounds.end()));
  results.add("points.rebound", rebounds);
  results.add("points.settlement_after_rebound", settlements);
  results.charts.insert(results.charts.begin(), chart);
}

/// A limit holds at the end of every stage, and in the piles also while the ground is dug around them.
void add_worst_of_stages(Results& results, const RaftModel& model, const std::vector<Situation>& situations,
                         const std::vector<StageResult>& stages) {
  results.add("final_settlement", results.find("max_settlement")->numbers[0]);
  for (size_t s = 0; s < stages.size(); ++s) {
    const Message& name = situations[s].name;
    const Message stage = name.empty() || name == verbatim(std::to_string(s + 1))
                              ? say("stage {}", s + 1)
                              : say("stage {} {}", s + 1, quoted(name));
    const auto add = [&](const RaftResult& state, bool loaded, const Message& when) {
      Results own = results.blank();
      loaded ? add_raft_values(own, model, state) : add_pile_values(own, model.piles, state.piles);
      results.add_state(own, when);
      for (const Caution& caution : own.cautions) {
        if (!results.cautions.has(caution.message))
          results.warn(caution.id + ":" + stage.text(), say("In {}: {}", stage, caution.message));
      }
    };
    if (const auto& dug = stages[s].dug)
      add(*dug, s > 0 && stages[s - 1].loaded, say("after the digging of {}", stage));
    if (const auto& loaded = stages[s].loaded) add(*loaded, true, say("in {}", stage));
  }
  keep_worst_of_raft(results, 0);
}

void question_staged_water(const Field& model, const ReadBuilding& building) {
  Ground ground = building.ground;
  bool lifted = building.ground.buoyancy != Buoyancy::unstated, moves = false;
  for (const Situation& stage : building.situations) {
    const Works works = stage.stage.value_or(Works{});
    const bool digs = works.dig_to || works.excavation;
    if (works.water_depth && digs) ground.water_depth = works.water_depth;
    moves = moves || (works.water_depth && !digs);
    for (const Loading& loading : stage.loadings)
      lifted = lifted ||
               std::ranges::any_of(loading.loads.areas, [](const AreaLoad& load) { return load.pressure < 0; });
  }
  if (!lifted && uplift_pressure(ground) > 0) {
    model["ground"].remark(
        say("after the digging, the water presses on the foundation's base with {} kPa. That is not taken off the "
            "loads. Give it as a stage's buoyancy.",
            rounded(uplift_pressure(ground), 3)));
  }
  if (!moves && ground.stiffness == Stiffness::linear) {
    model["ground"].passes_over({"water_depth", "water_unit_weight", "pore_pressure"});
    for (const Field& stage : model["stages"].items())
      stage.ignores("water_depth", say("with digging, on linear ground"));
  }
  if (moves) {
    model["stages"].remark(
        say("a change of water_depth moves the foundation with the ground, elastically, without "
            "consolidation or drag on piles. {}",
            lifted ? say("It adds no buoyancy to that which the model gives.")
                   : say("Its change of pressure on the base acts on the raft.")));
  }
}

StageResult stage_in_model_order(const ReadBuilding& building, StageResult stage) {
  for (std::vector<double>* values : {&stage.after_digging, &stage.at_points})
    *values = relisted(*values, building.foundation, &Support::points, building.points);
  for (std::optional<RaftResult>* state : {&stage.dug, &stage.loaded}) {
    if (*state) (*state)->piles = relisted((*state)->piles, building.foundation, &Support::piles, building.piles);
  }
  return stage;
}

void add_stage_table(Results& results, const std::vector<Situation>& situations,
                     const std::vector<StageResult>& stages) {
  std::vector<Message> names;
  names.reserve(situations.size());
  for (const Situation& stage : situations)
    names.push_back(stage.name.empty() ? verbatim(std::to_string(names.size() + 1)) : stage.name);
  results.add_words("stages.name", names);
  results.add("stages.excavated", stages, &StageResult::excavated);
  results.add("stages.load", stages, &StageResult::load);
  results.add("stages.pile_load", stages, &StageResult::pile_load);
  results.add("stages.settlement", stages, [](const StageResult& stage) { return stage.at_points[0]; });
  results.add("stages.max_settlement", stages,
              [](const StageResult& stage) { return stage.loaded ? stage.loaded->max_settlement : 0; });
}

Task read_stages(const Field& model, Method method) {
  const ReadBuilding building = read_building_in_stages(model, method);
  model["ground"].ignores("excavation", say("in this analysis, whose stages dig"));
  question_staged_water(model, building);
  return [=](Results& results, const SolveOptions& options) {
    const BuildingOptions how{.analysis = for_run(building, options), .horizontal = building.horizontal};
    const std::vector<SituationResult> solved = solve_building(building, how);
    std::vector<StageResult> stages;
    stages.reserve(solved.size());
    for (const SituationResult& found : solved)
      stages.push_back(stage_in_model_order(building, found.stage.value_or(StageResult{})));
    const FoundationResult& last = solved.back().foundation;
    RaftModel whole = as_one_raft(building);
    whole.loads = {};
    add_raft(results, whole, in_model_order(building, last));
    if (last.supports.size() > 1) add_supports(results, building, last);
    add_site(results, building);
    add_beams(results, building.foundation, beams_in(solved));
    add_worst_of_stages(results, whole, building.situations, stages);
    add_fem(results, last.whole.fem);
    remark_on_method(results, method, building);
    add_stage_table(results, building.situations, stages);
    add_history(results, stages, building.points.size());
    if (options.limit_states)
      add_limit_states(results, assess_stages(building, solved, building.finished.value_or(Building()),
                                              building.requirements, how));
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

const Paragraph stages_method{say("Each stage is solved with its own stiffness, and the stages are summed."), "",
                              say("Nakanishi, §2.1.3")};

Paragraphs explain_stages(const Field& model, Method method) {
  return followed_by(explain_raft(model, method), stages_method);
}

}  // namespace

Analysis declare_stages() {
  using enum Method;
  return {.name = "stages",
          .methods = {layered, fem},
          .keys = with_foundation({"stages", "beams", "beam_defaults", "lateral"}),
          .read = read_stages,
          .glossary = stages_results()
                          .with(raft_glossary().with(support_glossary()).with(fem_glossary()), "raft")
                          .with(layer_glossary(), "stiffness"),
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
          .leaves_out = beyond_elasticity};
}

}  // namespace kiso
