#include "model/analyses/building_results.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/analyses/merged_rafts.hpp"
#include "model/analyses/raft_results.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

/// A rigid raft that is this many times as wide as its column is far from a beam.
constexpr double widest_beam = 10;

/// Statics alone tells whether rafts without piles are strong enough, unless their bending is wanted.
bool needs_solving(const Building& building, const Combination& combination) {
  const auto has_size = [](const LoadRow& row) { return row.column.size > 0; };
  return combination.in_service || !building.whole.piles.empty() || std::ranges::any_of(building.rows, has_size);
}

void add_face_values(Results& results, const RaftResult& raft) {
  if (!raft.faces) return;
  results.add("design_moment", raft.faces->moment);
  results.at(at_place(raft.faces->moment_at.x, raft.faces->moment_at.y));
  results.add("design_shear", raft.faces->shear);
  results.at(at_place(raft.faces->shear_at.x, raft.faces->shear_at.y));
}

void add_punching(Results& results, const Building& building, const RaftResult& raft) {
  if (!raft.faces) return;
  double most = 0;
  std::string where;
  const auto consider = [&](double force, const auto& place) {
    if (std::abs(force) <= (1 + 1e-9) * most) return;
    most = std::abs(force);
    where = place();
  };
  for (size_t c = 0; c < raft.columns.size(); ++c)
    consider(raft.columns[c].punching_force, [&] {
      return c < building.column_names.size() ? "under the column " + building.column_names[c]
                                              : "under a column of this case";
    });
  for (size_t p = 0; p < raft.piles.size(); ++p)
    consider(raft.piles[p].punching_force, [&] { return in_pile(building.whole.piles, p, 0); });
  results.add("max_punching_force", most);
  results.at(where);
}

/// `cases` are the merged results of every combination that was solved, the lasting one first.
void add_columns(Results& results, const Building& building, const RaftModel& model,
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

void add_rafts(Results& results, const Building& building, const MergedRafts& merged,
               const std::vector<RaftResult>& rafts) {
  const std::vector<RaftModel>& models = building.group.rafts;
  results.add_words("rafts.name", building.group.names);
  results.add("rafts.x", models, [](const RaftModel& m) { return m.raft.plan.bounds().centre().x; });
  results.add("rafts.y", models, [](const RaftModel& m) { return m.raft.plan.bounds().centre().y; });
  results.add("rafts.load", rafts, &RaftResult::total_load);
  results.add("rafts.settlement", rafts, mean_settlement);
  results.add("rafts.tilt", rafts, &RaftResult::tilt);
  const std::vector<Span> spans = merged.spans(rafts);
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
                        {{Chart::Kind::map, "Settlement", {{"", "rafts.settlement"}}},
                         {Chart::Kind::map, "Distortion between columns", {{"", "spans.distortion"}}}});
}

void add_case_table(Results& results, const std::vector<std::string>& names, const std::vector<Results>& solved) {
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
void add_load_cases(Results& results, const Building& building, const RaftModel& model,
                    const std::vector<const Combination*>& combinations, const std::vector<RaftResult>& cases) {
  std::vector<std::string> names{combinations[0]->name};
  std::vector<Results> solved{results.blank()};
  solved[0].values = results.values;
  results.add_state(solved[0], "under " + combinations[0]->name);
  for (size_t c = 1; c < cases.size(); ++c) {
    const Combination& combination = *combinations[c];
    Results own = results.blank();
    if (combination.in_service || combination.own_limits) add_raft_values(own, model, cases[c]);
    add_face_values(own, cases[c]);
    add_punching(own, building, cases[c]);
    if (cases[0].faces && !cases[c].faces)
      own.warn("its forces have no size, so design_moment and design_shear leave it out. Give each a size.");
    results.add_state(own, "in the load case " + excerpt(combination.name), combination.own_limits);
    for (const std::string& warning : own.warnings) {
      if (std::ranges::count(results.warnings, warning) == 0)
        results.warn("In the load case " + excerpt(combination.name) + ": " + warning);
    }
    if (!combination.in_service) continue;
    names.push_back(combination.name);
    solved.push_back(own);
  }
  if (solved.size() > 1) add_case_table(results, names, solved);
  keep_worst_of_raft(results);
  results.keep_largest({"design_moment", "design_shear", "max_punching_force"});
}

void question_faces(Results& results, const Building& building, const RaftResult& raft) {
  for (const RaftModel& one : building.group.rafts) {
    const Rectangle box = one.raft.plan.bounds();
    for (const ColumnLoad& column : one.loads.columns) {
      if (!raft.faces && column.size > 0)
        results.remark("design_moment and design_shear need a plate or a rigid raft, and a size for every column.");
      if (raft.faces && std::holds_alternative<Rigid>(one.raft.structure) &&
          std::min(box.width(), box.length()) > widest_beam * column.size)
        results.warn(
            "On a rigid raft design_moment and design_shear are means over its whole width, far below those at a "
            "column. Give its thickness.");
    }
  }
}

void set_range(Results& results, const Building& building, RaftModel model, double load) {
  const std::vector<RaftModel>& rafts = building.group.rafts;
  if (rafts.size() == 1) return;
  // Piled caps settle as one building. Pads each have a size of their own.
  if (!model.piles.empty()) {
    model.raft.plan = Region(building.whole.box());
    results.range_of_application = range_of_application_of(model, load);
    return;
  }
  const RaftModel& largest =
      *std::ranges::max_element(rafts, {}, [](const RaftModel& m) { return m.raft.plan.area(); });
  results.range_of_application =
      range_of_application_of(largest, resultant_on(largest.raft.plan, {largest.loads}).force);
}

}  // namespace

RaftResult add_building(Results& results, const Building& building, const RaftOptions& options) {
  std::vector<size_t> wanted{0};
  std::vector<std::vector<Loading>> loadings;
  for (size_t c = 1; c < building.combinations.size(); ++c) {
    if (!needs_solving(building, building.combinations[c])) continue;
    wanted.push_back(c);
    loadings.push_back(building.loadings(building.combinations[c].factors));
  }
  const std::vector<LoadCaseResult> found = solve_rafts(building.group, loadings, options);

  const MergedRafts merged(building);
  WholeFoundation foundation = foundation_of(building);
  std::vector<const Combination*> combinations;
  std::vector<RaftResult> cases;
  for (size_t i = 0; i < found.size(); ++i) {
    const Combination& combination = building.combinations[wanted[i]];
    Situation& situation = foundation.situations[wanted[i]];
    situation.failure = found[i].failure;
    if (!situation.failure.empty()) {
      if (combination.must_stand)
        throw NoSolution(fmt::format("in the load case {}: {}", excerpt(combination.name), situation.failure));
      results.warn(
          fmt::format("The load case {} has no solution: {}.", excerpt(combination.name), situation.failure));
      continue;
    }
    for (size_t r = 0; r < found[i].rafts.size(); ++r)
      situation.actions[r].pile_forces = head_forces(found[i].rafts[r]);
    combinations.push_back(&combination);
    cases.push_back(merged.merge(found[i].rafts));
    if (i > 0) cases.back().nodes = {};
  }

  add_raft(results, merged.model(), cases[0]);
  if (std::ranges::any_of(building.whole.ground.layers, &Layer::consolidates))
    results.add("consolidation", cases[0].consolidation);
  add_face_values(results, cases[0]);
  add_punching(results, building, cases[0]);
  question_faces(results, building, cases[0]);
  add_columns(results, building, merged.model(), cases);
  add_rafts(results, building, merged, found[0].rafts);
  if (cases.size() > 1) add_load_cases(results, building, merged.model(), combinations, cases);
  set_range(results, building, merged.model(), cases[0].total_load);

  take_movements(foundation, results);
  find_light_parts(foundation, building, found[0].rafts);
  foundation.consolidation = cases[0].consolidation;
  add_limit_states(results, judge_limit_states(foundation));
  return cases[0];
}

Glossary building_glossary() {
  constexpr Unit moment_per_metre{"kN*m/m"};
  return {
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
           words("columns.name", "The name of the column."),
           neutral("columns.x", units::length, "Its x."),
           neutral("columns.y", units::length, "Its y."),
           neutral("columns.force", units::force, "Its lasting load."),
           settlement("columns.settlement", "Its settlement."),
           demand("columns.punching_force", units::force,
                  "Its force less the reactions right below it, in the worst load case."),
           words("rafts.name", "The name of the raft."),
           neutral("rafts.x", units::length, "The x of its middle."),
           neutral("rafts.y", units::length, "The y of its middle."),
           neutral("rafts.load", units::force, "The sum of its lasting loads."),
           settlement("rafts.settlement", "Its mean settlement."),
           slope("rafts.tilt", "Its tilt."),
           neutral("spans.x", units::length, "The x of the span's middle."),
           neutral("spans.y", units::length, "The y of its middle."),
           neutral("spans.length", units::length, "Its length."),
           slope("spans.distortion", "The difference of the two settlements over that length."),
           words("cases.name", "The name of the load case."),
           neutral("cases.total_load", units::force, "The sum of its vertical loads."),
           settlement("cases.max_settlement", "The largest settlement under it."),
           slope("cases.max_distortion", "The largest distortion under it."),
           demand("cases.max_pressure", units::pressure, "The largest contact pressure under it."),
           demand("cases.max_pile_force", units::force, "The largest axial force in one pile under it."),
           resistance("cases.min_pile_force", units::force, "The smallest axial force in one pile under it.")},
      .tables = {{"columns", Shown::printed, "each force among the model's loads", true},
                 {"rafts", Shown::printed, "each raft", true},
                 {"spans", Shown::printed, "each pair of neighbouring columns, with several rafts", true},
                 {"cases", Shown::printed, "each load case in which the limits hold"}}};
}

}  // namespace kiso
