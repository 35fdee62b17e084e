#include "kiso/lateral.hpp"

#include <algorithm>

#include "model/analyses/analysis.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/readers/raft_reader.hpp"
#include "model/results/fem_files.hpp"
#include "model/results/range_of_application.hpp"

namespace kiso {
namespace {

void add_piles(Results& results, const std::vector<Pile>& piles, const std::vector<LateralPile>& found) {
  using P = LateralPile;
  const auto largest = [&](auto get) {
    return std::invoke(get, *std::max_element(found.begin(), found.end(), [&](const P& a, const P& b) {
                         return std::invoke(get, a) < std::invoke(get, b);
                       }));
  };
  const auto head_shear = [](const P& p) { return p.shears[0]; };
  results.add("max_moment", units::moment, largest(&P::max_moment));
  results.add("max_shear", units::force, largest(head_shear));
  results.add("max_pile_force", units::force,
              largest([](const P& p) { return std::max(p.forward_force, p.backward_force); }));
  results.add("min_pile_force", units::force,
              -largest([](const P& p) { return -std::min(p.forward_force, p.backward_force); }));
  results.add("piles.x", units::length, piles, [](const Pile& p) { return p.at.x; });
  results.add("piles.y", units::length, piles, [](const Pile& p) { return p.at.y; });
  results.add("piles.shear", units::force, found, head_shear);
  results.add("piles.moment", units::moment, found, &P::max_moment);
  results.add("piles.static_force", units::force, found, &P::static_force);
  results.add("piles.forward_force", units::force, found, &P::forward_force);
  results.add("piles.backward_force", units::force, found, &P::backward_force);
  if (found[0].utilisation) {
    const auto used = [](const P& p) { return *p.utilisation; };
    results.add("section_utilisation", units::share, largest(used));
    results.add("piles.utilisation", units::share, found, used);
    if (largest(used) > 1)
      results.warnings.emplace_back("A pile's moment and axial force lie outside its section's capacity.");
  }
  const auto add_profiles = [&](const std::string& table, const P& all) {
    results.add(table + ".depth", units::length, all.depths);
    results.add(table + ".displacement", units::displacement, all.displacements);
    results.add(table + ".moment", units::moment, all.moments);
    results.add(table + ".shear", units::force, all.shears);
  };
  P joined;
  std::vector<double> numbers;
  for (size_t p = 0; p < found.size(); ++p) {
    for (const auto member : {&P::depths, &P::displacements, &P::moments, &P::shears})
      (joined.*member).insert((joined.*member).end(), (found[p].*member).begin(), (found[p].*member).end());
    numbers.resize(joined.depths.size(), static_cast<double>(p));
  }
  results.add("shafts.pile", units::none, numbers);
  add_profiles("shafts", joined);
  add_profiles("worst_pile", *std::max_element(found.begin(), found.end(),
                                               [](const P& a, const P& b) { return a.max_moment < b.max_moment; }));
  results.charts[0].traces.push_back({"worst_pile.depth", "worst_pile.displacement", "most bent pile"});
  results.charts.push_back(
      {Chart::Kind::down, "Moment in the most bent pile", {{"worst_pile.depth", "worst_pile.moment"}}});
  results.charts.push_back(
      {Chart::Kind::down, "Shear in the most bent pile", {{"worst_pile.depth", "worst_pile.shear"}}});
}

void add_lateral(Results& results, const RaftModel& model, const LateralLoad& load, const LateralResult& found) {
  results.scope = scope_of(model, found.vertical.total_load);
  results.scope["shear_ratio"] = load.force / found.vertical.total_load;
  results.add("displacement", units::displacement, found.displacement);
  results.add("horizontal_force", units::force, load.force);
  results.add("raft_force", units::force, found.raft_force);
  results.add("pile_force", units::force, found.pile_force);
  results.add("raft_share", units::share, found.raft_force / load.force);
  results.add("friction_limit", units::force, found.friction_limit);
  results.add("sliding", units::displacement, found.sliding);
  results.add("overturning_moment", units::moment, found.overturning_moment);
  results.add("max_pressure", units::pressure, found.max_pressure);
  results.add("total_load", units::force, found.vertical.total_load);
  results.add("vertical_raft_share", units::share, found.vertical.raft_share);
  results.add("max_settlement", units::displacement, found.vertical.max_settlement);
  results.add("max_distortion", units::none, found.vertical.max_distortion);
  results.add("column.depth", units::length, found.depths);
  results.add("column.displacement", units::displacement, found.ground_displacements);
  results.add("column.modulus_ratio", units::none, found.modulus_ratios);
  results.charts.push_back(
      {Chart::Kind::down, "Horizontal displacement", {{"column.depth", "column.displacement", "shear column"}}});
  results.warnings.insert(results.warnings.end(), found.vertical.warnings.begin(), found.vertical.warnings.end());
  if (found.sliding > 0)
    results.warnings.emplace_back("The raft slides on the ground, and the piles take the rest of the force.");
  if (!model.piles.empty()) add_piles(results, model.piles, found.piles);
  add_fem(results, found.fem);
}

}  // namespace

Task read_lateral(const Field& model, Method method) {
  const NamedRaftModel raft = read_raft_model(model, method);
  const Field table = model["lateral"].allow(
      {"force", "direction", "height", "friction", "raft_load", "subgrade_factor", "section_capacity"});
  LateralLoad load{.force = table["force"].number(units::force, Range::positive),
                   .along_y = table.choice_or("direction", {"x", "y"}, false),
                   .height = table.maybe("height", units::length, Range::non_negative).value_or(0),
                   .raft_load = table.maybe("raft_load", units::force, Range::non_negative)};
  load.friction = table.maybe("friction", units::none, Range::non_negative).value_or(load.friction);
  load.subgrade_factor = table.maybe("subgrade_factor", {"1/m"}, Range::positive).value_or(load.subgrade_factor);
  if (!table.has("subgrade_factor") && !raft.piles.empty() &&
      raft.ground.stiffness == Stiffness::strain_dependent) {
    table.warn(
        "subgrade_factor is 80 by default, which suits moduli from borehole or laboratory tests. With small-strain "
        "moduli it gives the piles too much of the force: about 5 matches the thesis.");
  }
  if (table.has("section_capacity"))
    load.section_capacity = read_curve(table["section_capacity"], units::force, units::moment);
  return [=](Results& results, const SolveOptions& options) {
    RaftOptions how = raft.options;
    how.fem = for_run(how.fem, options);
    add_lateral(results, raft, load, solve_lateral(raft, load, how));
  };
}

}  // namespace kiso
