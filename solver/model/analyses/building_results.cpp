#include "model/analyses/building_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/frame_results.hpp"
#include "model/analyses/limit_state_results.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/analyses/site_results.hpp"
#include "model/analyses/size_results.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

/// A rigid raft that is this many times as wide as its column is far from a beam.
constexpr double widest_beam = 10;

Region plan_of(const Foundation& foundation) {
  std::vector<Ring> outlines, holes;
  for (const Support& support : foundation.supports) {
    // A raft of a model has one outline, and its holes follow.
    const std::vector<Ring>& rings = support.raft.plan.rings();
    outlines.push_back(rings[0]);
    holes.insert(holes.end(), rings.begin() + 1, rings.end());
  }
  return Region(outlines, holes);
}

void add_face_values(Results& results, const RaftResult& raft) {
  if (!raft.faces) return;
  results.add("design_moment", raft.faces->moment);
  results.at(at_place(raft.faces->moment_at.x, raft.faces->moment_at.y));
  results.add("design_shear", raft.faces->shear);
  results.at(at_place(raft.faces->shear_at.x, raft.faces->shear_at.y));
}

void add_punching(Results& results, const ReadBuilding& building, const RaftResult& raft) {
  if (!raft.faces) return;
  double most = 0;
  Message where;
  const auto consider = [&](double force, const auto& place) {
    if (std::abs(force) <= (1 + 1e-9) * most) return;
    most = std::abs(force);
    where = place();
  };
  for (size_t c = 0; c < raft.columns.size(); ++c)
    consider(raft.columns[c].punching_force, [&] {
      return c < building.column_names.size() ? say("under the column {}", building.column_names[c])
                                              : say("under a column of this case");
    });
  const std::vector<Pile> piles = building.listed_piles();
  for (size_t p = 0; p < raft.piles.size(); ++p)
    consider(raft.piles[p].punching_force, [&] { return in_pile(piles, p, 0); });
  results.add("max_punching_force", most);
  results.at(where);
}

/// `cases` are the merged results of every combination that was solved, the permanent one first.
void add_columns(Results& results, const ReadBuilding& building, const RaftModel& model,
                 const std::vector<RaftResult>& cases) {
  const std::vector<ColumnLoad>& columns = model.loads.columns;
  if (columns.empty()) return;
  results.add_words("columns.name", building.column_names);
  results.add("columns.x", columns, [](const ColumnLoad& c) { return c.at.x; });
  results.add("columns.y", columns, [](const ColumnLoad& c) { return c.at.y; });
  results.add("columns.force", columns, &ColumnLoad::force);
  results.add("columns.settlement", cases[0].columns, &ColumnResult::settlement);
  if (!cases[0].faces) return;
  const auto worst = [&](auto RaftResult::*rows, size_t count) {
    std::vector<double> forces(count);
    for (const RaftResult& one : cases) {
      for (size_t i = 0; i < count && one.faces; ++i)
        forces[i] = std::max(forces[i], std::abs((one.*rows)[i].punching_force));
    }
    return forces;
  };
  results.add("columns.punching_force", worst(&RaftResult::columns, columns.size()));
  if (!model.piles.empty()) results.add("piles.punching_force", worst(&RaftResult::piles, model.piles.size()));
}

void add_rafts(Results& results, const Foundation& foundation, const FoundationResult& found) {
  const std::vector<RaftResult>& rafts = found.supports;
  std::vector<Message> names;
  for (size_t s = 0; s < rafts.size(); ++s) names.push_back(foundation.name_of(s));
  results.add_words("rafts.name", names);
  results.add("rafts.x", foundation.supports, [](const Support& s) { return s.raft.plan.bounds().centre().x; });
  results.add("rafts.y", foundation.supports, [](const Support& s) { return s.raft.plan.bounds().centre().y; });
  results.add("rafts.load", rafts, &RaftResult::total_load);
  results.add("rafts.settlement", rafts, mean_settlement);
  if (!found.beams.empty())
    results.add("rafts.from_beams", found.transfers, [](const Transfer& one) { return one.vertical.force; });
  results.add("rafts.tilt", rafts, &RaftResult::tilt);
  const std::vector<Span>& spans = found.spans;
  if (spans.empty()) return;
  results.add("spans.x", spans, [](const Span& s) { return s.middle.x; });
  results.add("spans.y", spans, [](const Span& s) { return s.middle.y; });
  results.add("spans.length", spans, &Span::length);
  results.add("spans.distortion", spans, &Span::distortion);
  // Contours across pads that stand apart would be of the ground between them.
  std::erase_if(results.charts, [](const Chart& chart) {
    return chart.traces[0].value.starts_with("nodes.") || chart.traces[0].value.starts_with("section.");
  });
  results.charts.insert(results.charts.begin(),
                        {{Chart::Kind::map, say("Settlement"), {{"", "rafts.settlement"}}},
                         {Chart::Kind::map, say("Distortion between columns"), {{"", "spans.distortion"}}}});
}

void add_case_table(Results& results, const std::vector<Message>& names, const std::vector<Results>& solved) {
  results.add_words("cases.name", names);
  for (const char* name :
       {"total_load", "max_settlement", "max_distortion", "max_pressure", "max_pile_force", "min_pile_force"}) {
    if (results.find(name) != nullptr)
      results.add(std::string("cases.") + name, solved,
                  [&](const Results& one) { return one.find(name)->numbers[0]; });
  }
}

/// Each load case becomes a state, in which the limits hold. One for strength alone gives only the raft's design
/// forces.
void add_load_cases(Results& results, const ReadBuilding& building, const RaftModel& model,
                    const std::vector<const ReadCombination*>& combinations, const std::vector<RaftResult>& cases) {
  std::vector<Message> names{combinations[0]->name};
  std::vector<Results> solved{results.blank()};
  solved[0].values = results.values;
  results.add_state(solved[0], say("under {}", combinations[0]->name));
  for (size_t c = 1; c < cases.size(); ++c) {
    const ReadCombination& combination = *combinations[c];
    Results own = results.blank();
    if (combination.in_service || combination.own_limits) add_raft_values(own, model, cases[c]);
    add_face_values(own, cases[c]);
    add_punching(own, building, cases[c]);
    if (cases[0].faces && !cases[c].faces)
      own.warn("no_size",
               say("its forces have no size, so design_moment and design_shear leave it out. Give each a size."));
    results.add_state(own, say("in the load case {}", quoted(combination.name)), combination.own_limits);
    for (const Caution& caution : own.cautions) {
      if (!results.cautions.has(caution.message))
        results.warn(caution.id + ":" + combination.name.text(),
                     say("In the load case {}: {}", quoted(combination.name), caution.message));
    }
    if (!combination.in_service) continue;
    names.push_back(combination.name);
    solved.push_back(own);
  }
  if (solved.size() > 1) add_case_table(results, names, solved);
  keep_worst_of_raft(results);
  results.keep_largest({"design_moment", "design_shear", "max_punching_force"});
}

/// Over the load cases, and for the piles with the water and without it.
void add_envelopes(Results& results, const ReadBuilding& building, const BuildingRuns& runs) {
  std::vector<double> settlements(building.foundation.supports.size());
  std::vector<double> most(building.piles.size(), -HUGE_VAL), least(most.size(), HUGE_VAL);
  for (const BuildingRun& run : runs) {
    for (size_t c = 0;
         c < run.situations.size() && (run.clay == ClayGuess::none || run.clay == ClayGuess::undrained); ++c) {
      const std::vector<RaftResult>& found = run.situations[c].foundation.supports;
      const bool is_limited =
          &run == runs.data() && building.situations[c].in_service && !building.combinations[c].own_limits;
      for (size_t s = 0; s < found.size() && is_limited; ++s)
        settlements[s] = std::max({settlements[s], found[s].max_settlement, -found[s].min_settlement});
      for (size_t p = 0; p < most.size() && !found.empty(); ++p) {
        const auto [s, index] = building.piles[p];
        const double force = found[s].piles[index].force / building.foundation.supports[s].piles[index].count;
        most[p] = std::max(most[p], force);
        least[p] = std::min(least[p], force);
      }
    }
  }
  results.add("rafts.max_settlement", settlements);
  if (most.empty()) return;
  results.add("piles.max_force", most);
  results.add("piles.min_force", least);
}

void question_faces(Results& results, const ReadBuilding& building, const RaftResult& raft) {
  for (size_t s = 0; s < building.foundation.supports.size(); ++s) {
    const Support& one = building.foundation.supports[s];
    const Rectangle box = one.raft.plan.bounds();
    for (const ColumnLoad& column : building.situations[0].loadings[s].loads.columns) {
      if (!raft.faces && column.size > 0)
        results.remark(
            say("design_moment and design_shear need a plate or a rigid raft, and a size for every column."));
      if (raft.faces && std::holds_alternative<Rigid>(one.raft.structure) &&
          std::min(box.width(), box.length()) > widest_beam * column.size)
        results.warn(
            "rigid_faces",
            say("On a rigid raft design_moment and design_shear are means over its whole width, far below those at "
                "a column. Give its thickness."));
    }
  }
}

void set_range(Results& results, const ReadBuilding& building, const FoundationResult& found) {
  const std::vector<Support>& supports = building.foundation.supports;
  if (supports.size() == 1) return;
  // Piled caps settle as one building. Pads each have a size of their own.
  RaftModel model{
      .ground = building.ground, .raft = {Region(building.foundation.bounds())}, .piles = building.listed_piles()};
  double load = found.whole.total_load;
  if (model.piles.empty()) {
    const auto largest =
        std::ranges::max_element(supports, {}, [](const Support& s) { return s.raft.plan.area(); });
    model.raft = largest->raft;
    load = found.supports[largest - supports.begin()].total_load;
  }
  results.range_of_application = range_of_application_of(model, load);
}

}  // namespace

RaftModel as_one_raft(const ReadBuilding& building) {
  const std::vector<Support>& supports = building.foundation.supports;
  RaftModel model = model_of(building, 0);
  if (supports.size() == 1) return model;
  for (const Support& one : supports) {
    if (!std::holds_alternative<Rigid>(one.raft.structure)) model.raft = one.raft;
  }
  model.raft.contact = std::ranges::any_of(supports, [](const Support& one) { return one.raft.contact; });
  model.raft.plan = plan_of(building.foundation);
  model.piles = building.listed_piles();
  model.loads = {};
  model.points = {};
  for (const auto& [s, index] : building.columns)
    model.loads.columns.push_back(building.situations[0].loadings[s].loads.columns[index]);
  for (const auto& [s, index] : building.points) model.points.push_back(supports[s].points[index]);
  return model;
}

RaftResult in_model_order(const ReadBuilding& building, const FoundationResult& found) {
  RaftResult whole = found.whole;
  whole.piles = {};
  whole.at_points = {};
  whole.columns = {};
  for (const auto& [s, index] : building.piles) whole.piles.push_back(found.supports[s].piles[index]);
  for (const auto& [s, index] : building.points) whole.at_points.push_back(found.supports[s].at_points[index]);
  std::vector<size_t> named(found.supports.size());
  for (const auto& [s, index] : building.columns) {
    whole.columns.push_back(found.supports[s].columns[index]);
    ++named[s];
  }
  // The forces of one load case alone follow.
  for (size_t s = 0; s < named.size(); ++s)
    whole.columns.insert(whole.columns.end(), found.supports[s].columns.begin() + named[s],
                         found.supports[s].columns.end());
  return whole;
}

void add_supports(Results& results, const ReadBuilding& building, const FoundationResult& found) {
  add_rafts(results, building.foundation, found);
  add_sizes(results, building);
  add_holes_of_supports(results, building);
  set_range(results, building, found);
}

RaftResult add_solved_building(Results& results, const ReadBuilding& building, const BuildingRuns& runs) {
  const std::vector<SituationResult>& solved = runs[0].situations;
  std::vector<const ReadCombination*> combinations;
  std::vector<RaftResult> cases;
  for (size_t c = 0; c < solved.size(); ++c) {
    const ReadCombination& combination = building.combinations[c];
    if (const Message& failure = solved[c].failure; !failure.empty()) {
      if (combination.must_stand)
        throw NoSolution(say("in the load case {}: {}", quoted(combination.name), failure));
      results.warn("no_solution:" + combination.name.text(),
                   say("The load case {} has no solution: {}.", quoted(combination.name), failure));
    }
    if (solved[c].foundation.supports.empty()) continue;
    combinations.push_back(&combination);
    cases.push_back(in_model_order(building, solved[c].foundation));
    if (c > 0) cases.back().nodes = {};
  }

  const RaftModel model = as_one_raft(building);
  add_raft(results, model, cases[0]);
  if (consolidates(building.site)) results.add("consolidation", cases[0].consolidation);
  add_face_values(results, cases[0]);
  add_punching(results, building, cases[0]);
  question_faces(results, building, cases[0]);
  add_columns(results, building, model, cases);
  add_supports(results, building, solved[0].foundation);
  if (cases.size() > 1) add_load_cases(results, building, model, combinations, cases);
  add_envelopes(results, building, runs);
  add_site(results, building);
  add_bending(results, building, runs);
  add_beams(results, building.foundation, beams_in(runs));
  return cases[0];
}

RaftResult add_building(Results& results, const ReadBuilding& building, const BuildingRuns& runs) {
  RaftResult permanent = add_solved_building(results, building, runs);
  add_limit_states(results, check_limit_states(building, building.requirements, runs));
  return permanent;
}

Glossary support_glossary() {
  return Glossary{
      .results = {words("rafts.name", "The name of the raft."),
                  neutral("rafts.x", units::length, "The x of its middle."),
                  neutral("rafts.y", units::length, "The y of its middle."),
                  neutral("rafts.load", units::force, "The sum of its permanent loads."),
                  neutral("rafts.from_beams", units::force, "What its beams add to that, or take off."),
                  settlement("rafts.settlement", "Its mean settlement."), slope("rafts.tilt", "Its tilt."),
                  neutral("spans.x", units::length, "The x of the span's middle."),
                  neutral("spans.y", units::length, "The y of its middle."),
                  neutral("spans.length", units::length, "Its length."),
                  slope("spans.distortion", "The difference of the two settlements over that length.")},
      .tables = {{"rafts", Shown::printed, "each raft", true},
                 {"spans", Shown::printed, "each pair of neighbouring columns, with several rafts", true}}}
      .with(size_glossary())
      .with(site_glossary())
      .with(beam_glossary());
}

Glossary building_glossary() {
  constexpr Unit moment_per_metre{"kN*m/m"};
  const Glossary own{
      .results =
          {settlement("consolidation",
                      "The most that the clay under a raft compresses. The other results include it."),
           demand("design_moment", moment_per_metre,
                  "The largest moment at the faces of the columns and piles, or between them, in any load case."),
           demand("design_shear", units::spring, "The largest shear there, as a mean along a face."),
           demand("max_punching_force", units::force,
                  "The largest punching force of a column or a pile, in any load case."),
           demand("piles.punching_force", units::force,
                  "Their force less the loads right above them, in the worst load case."),
           settlement("rafts.max_settlement",
                      "Its largest settlement or rise, in any load case in which the limits hold."),
           demand("piles.max_force", units::force,
                  "The largest force on the head of one of them, in any load case."),
           resistance("piles.min_force", units::force, "The smallest, which is negative in tension."),
           words("columns.name", "The name of the column."),
           neutral("columns.x", units::length, "Its x."),
           neutral("columns.y", units::length, "Its y."),
           neutral("columns.force", units::force, "Its permanent load."),
           settlement("columns.settlement", "Its settlement."),
           demand("columns.punching_force", units::force,
                  "Its force less the reactions right below it, in the worst load case."),
           words("cases.name", "The name of the load case."),
           neutral("cases.total_load", units::force, "The sum of its vertical loads."),
           settlement("cases.max_settlement", "The largest settlement under it."),
           slope("cases.max_distortion", "The largest distortion under it."),
           demand("cases.max_pressure", units::pressure, "The largest contact pressure under it."),
           demand("cases.max_pile_force", units::force, "The largest axial force in one pile under it."),
           resistance("cases.min_pile_force", units::force, "The smallest axial force in one pile under it.")},
      .tables = {{"columns", Shown::printed, "each force among the model's loads", true},
                 {"cases", Shown::printed, "each load case in which the limits hold"}}};
  return own.with(support_glossary()).with(bending_glossary());
}

}  // namespace kiso
