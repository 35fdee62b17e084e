// Uses every public function that commit 6780ccc added, and fills their structs by position. Each answer is held to
// a closed form, to statics or to what that commit gave, so a member that has moved or changed its meaning fails
// here.
#include <cmath>
#include <cstdio>
#include <cstring>
#include <kiso/bearing.hpp>
#include <kiso/consolidation.hpp>
#include <kiso/design.hpp>
#include <kiso/lateral.hpp>
#include <kiso/liquefaction.hpp>
#include <kiso/stages.hpp>
#include <numbers>

namespace {

using namespace kiso;
using std::numbers::pi;

int failures = 0;

void expect_near(double value, double expected, double share, int line) {
  if (std::abs(value - expected) <= share * std::abs(expected)) return;
  std::printf("line %d: %.7g\n", line, value);
  ++failures;
}
#define NEAR(value, expected, share) expect_near(value, expected, share, __LINE__)

Ground sand() { return {{{20, 4e4, 0.3, 18, Soil::sand, 20, {}, 32, 0, 5}}, Base::rigid, Stiffness::linear, 2, 0}; }

Ground clay() { return {{{4, 1e4, 0.3, 16, Soil::clay, 4, 80, {}, {}, {}, {}, {}, {}, {}, {}, 5e-4, 0.01, true}}}; }

Pile pile_at(double x, double y) {
  return {{x, y}, 0.6, 10, 3e7, {}, Installation::bored, Shaft::nonlinear, 1, 1, LoadTransfer{{}, {}}, 1};
}

void resistances() {
  const BearingResult strip =
      solve_bearing(clay(), Region(Rectangle{0, 1, 0, 1000}), BearingLoad{100, {0.5, 500}, {}},
                    BearingOptions{BearingFormula::ec7, 1, 1, 1, false});
  NEAR(strip.ultimate_pressure, (2 + pi) * 40, 1e-3);
  const PileResistance one = pile_resistance(sand(), pile_at(0, 0), PileRules{2, 50, 1, 100, 200, 1e4, 4});
  NEAR(one.friction(), 2 * 20 * pi * 0.6 * 10, 1e-9);
  NEAR(one.tip(), 200 * 20 * pi * 0.09, 1e-9);
  NEAR(thesis_pile_rules(Installation::driven).tip_per_blow, 300, 0);
  NEAR(horizontal_resistance(sand(), pile_at(0, 0), 300, {}), 220.1956, 1e-5);
  const Liquefaction found = solve_liquefaction(sand(), {BlowCount{6, 8, 5}}, Earthquake{7.5, 2});
  NEAR(found.index, 26.81432, 1e-5);
}

void settlements() {
  const ConsolidationOptions wide_fill{SiteChange{30, {}, {}, false}, {}, false};
  NEAR(solve_consolidation(clay(), {}, {Probe{{0, 0}, 0}}, wide_fill).at_points.at(0), 5e-4 * 30 * 4, 1e-6);
  const LoadCurve curve = solve_load_test(sand(), pile_at(0, 0), {600, 1e5}, RaftOptions{});
  NEAR(curve.settlements.at(0).value_or(0), 0.003041544, 1e-5);
  NEAR(curve.settlements.at(1).has_value(), 0, 0);
}

RaftModel cap_at(double x, double force) {
  return {sand(),
          Raft{Region(Rectangle{x - 1.5, x + 1.5, -1, 1}), 0.5, Plate{1, 25e6, 0.2}, true, false},
          Loads{{}, {ColumnLoad{{x, 0}, force, 0, 0.5}}},
          {pile_at(x - 0.9, 0), pile_at(x + 0.9, 0)}};
}

void several_rafts() {
  const RaftGroup group{
      {cap_at(0, 1500), cap_at(5, 900)}, Loads{{{{9, 12, -2, 2}, 50, 0}}, {}}, SiteChange{}, {"A", "B"}};
  const Loading lifted{Loads{{}, {ColumnLoad{{5, 0}, -9000, 0, 0.5}}}, {0, 0}};
  const std::vector<LoadCaseResult> found = solve_rafts(group, {{Loading{group.rafts[0].loads, {200, 0}}, lifted}});
  NEAR(found.at(0).rafts.at(1).total_load, 900, 1e-9);
  NEAR(found[0].rafts[0].max_settlement, 0.005502412, 2e-4);
  NEAR(found[0].rafts[1].piles.at(0).force, 386.013, 2e-4);
  NEAR(found[0].rafts[0].faces.value_or(FaceForces{}).moment, 341.6219, 2e-4);
  NEAR(found.at(1).failure.rfind("B: the foundation lifts out", 0), 0, 0);
  NEAR(resultant_on(group.rafts[1].raft.plan, Loading{group.rafts[1].loads, {7, 0}}).moment.x, 7, 1e-9);
}

void stages_and_sway() {
  RaftModel model = cap_at(0, 1500);
  const LateralResult swayed = solve_lateral(model, LateralLoad{200, false, 1, 0.5, {}, 80, {}});
  NEAR(swayed.forward.piles.at(1).force, 405.4718, 1e-5);
  Loads half;
  add_loads(half, model.loads, 0.5);
  model.loads = {};
  const Staged staged =
      solve_stages(model, {Stage{{}, {}, {}, half, false, false}, Stage{{}, {}, {}, half, true, false}});
  NEAR(staged.stages.at(0).pile_load, 750, 1e-9);
  NEAR(staged.stages.at(1).loaded.value_or(RaftResult{}).max_settlement, 0.004823979, 1e-5);
}

void design() {
  const Limits limits{0.02, {}, {}, {}, [](const Pile& pile, bool) { return 60 * pile.length; }, 1e4};
  RaftModel model = cap_at(0, 1500);
  model.raft.contact = false;
  const Design chosen = optimise(DesignProblem{model, limits, {}, {}, Vary::length, 8, 18, 1, false, 1, 0});
  NEAR(chosen.total_length, 26, 0);  // 750 kN on each, at 60 kN a metre
  NEAR(chosen.result.piles.at(0).force, 750, 1e-6);
}

void errors() {
  const auto says = [](const std::exception& error) { return std::strcmp(error.what(), "own words") == 0; };
  NEAR(says(InputError("own words")) && says(MeshTooLarge(std::string("own words"))), 1, 0);
  NEAR(says(NoSolution("own words")) && says(NotConverged("own words")), 1, 0);
}

}  // namespace

int main() {
  try {
    resistances();
    settlements();
    several_rafts();
    stages_and_sway();
    design();
    errors();
  } catch (const std::exception& error) {
    std::printf("unexpected: %s\n", error.what());
    return 1;
  }
  return failures == 0 ? 0 : 1;
}
