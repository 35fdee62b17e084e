// Uses every public function of commit 5bb11ba, and fills every public struct by position. Each answer is held to a
// closed form or to statics, so a member that has moved or changed its meaning fails here.
#include <cmath>
#include <cstdio>
#include <kiso/contact.hpp>
#include <kiso/design.hpp>
#include <kiso/grid_wall.hpp>
#include <kiso/lateral.hpp>
#include <kiso/pile.hpp>
#include <kiso/stages.hpp>
#include <numbers>

namespace {

using namespace kiso;
using std::numbers::pi;

int failures = 0;

void expect(bool holds, int line) {
  if (holds) return;
  std::printf("line %d fails\n", line);
  ++failures;
}
#define EXPECT(condition) expect(condition, __LINE__)

bool near(double value, double expected, double share = 1e-6) {
  return std::abs(value - expected) <= share * std::abs(expected);
}

template <class Error, class Action>
bool throws(Action action) {
  try {
    action();
  } catch (const Error&) {
    return true;
  }
  return false;
}

const FemOptions automatic_mesh{std::nullopt, std::nullopt, std::nullopt, Sides::roller, false, {}};
const Rectangle plan{0, 6, 0, 6};

Ground sand(double thickness, double modulus) {
  return {{Layer{thickness, modulus, 0, 18, Soil::sand, 20, std::nullopt}},
          Base::rigid,
          Stiffness::linear,
          2,
          0,
          Excavation{std::nullopt, std::nullopt},
          std::nullopt,
          10,
          {},
          {}};
}

RaftModel piled_raft() {
  RaftModel model{sand(30, 5e4),
                  Raft{Region(plan), 3, Plate{1, 2.5e7, 0.2}, true, false},
                  Loads{{AreaLoad{plan, 100, 0}}, {ColumnLoad{{3, 3}, 400, 0}}},
                  {},
                  {},
                  {Point{3, 3}},
                  Point{0, 0}};
  for (const Point at : {Point{1, 1}, Point{5, 1}, Point{1, 5}, Point{5, 5}})
    model.piles.push_back(Pile{at, 0.5, 12, 3e7, std::nullopt, Installation::driven, Shaft::slip, 1, 1});
  return model;
}

void footings() {
  const std::vector<Block> blocks{Block{6, 2}};
  const BlockContact strip = solve_contact(blocks, FootingLoad{120, {2, 0}, 30}, ContactOptions{false, true});
  EXPECT(near(strip.max_pressure, 20) && near(strip.shares.at(0).horizontal, 30) && !strip.steps.empty());
  const PlaneContact plane = solve_contact(block_plan(blocks), FootingLoad{120, {1, 0}, 0});
  EXPECT(near(plane.max_pressure, 40) && near(plane.contact_area, 6) && near(plane.plane({0, 0}), 40));
  EXPECT(throws<NoSolution>([&] { solve_contact(blocks, FootingLoad{120, {7, 0}, 0}); }));
  const Region holed({{{0, 0}, {4, 0}, {4, 4}, {0, 4}}}, {{{1, 1}, {2, 1}, {2, 2}, {1, 2}}});
  EXPECT(near(holed.area(), 15) && !holed.contains({1.5, 1.5}) && holed.hull().size() == 4);
  EXPECT(holed.rings().size() == 2 && near(holed.bounds().area(), 16));
}

void ground() {
  EXPECT(near(modulus_from_vs(100, 19.6133, 0.25), 5e4) && near(modulus_ratio(1e-3), 0.01 * std::pow(1e-3, -0.45)));
  EXPECT(near(effective_stress(sand(10, 1e4), 5), 60));
  const Loads loads{{AreaLoad{plan, 100, 0}}, {}};
  for (const Method method : {Method::layered, Method::simplified, Method::as_published, Method::fem}) {
    const Settlement thin =
        solve_settlement(sand(0.05, 1e4), loads, {Probe{{3, 3}, 0}}, SettlementOptions{method, automatic_mesh});
    EXPECT(near(thin.at_points.at(0), 5e-4, 0.01) && thin.layers.size() == 1);
  }
  Ground stiffened = sand(0.05, 1e4);
  stiffened.blocks = {Inclusion{{-3, 9, -3, 9}, 0, 0.05, 2e4, 0}};
  const FemOptions kept{Rectangle{-3, 9, -3, 9}, 0.5, 0.05, Sides::roller, true, {}};
  const Settlement solid = solve_settlement(stiffened, loads, {Probe{{3, 3}, 0}}, {Method::fem, kept});
  EXPECT(near(solid.at_points.at(0), 2.5e-4, 0.01) && solid.fem.field->x.size() == 25);
  EXPECT(throws<InputError>([&] { solve_settlement(sand(-1, 1e4), loads, {}); }));
}

void rafts() {
  const RaftModel model = piled_raft();
  const RaftResult raft = solve_raft(model, RaftOptions{Method::layered, false, automatic_mesh});
  EXPECT(near(raft.total_load, 4000) && near(4 * raft.piles.at(0).force, (1 - raft.raft_share) * 4000, 1e-5));
  EXPECT(near(raft.piles[0].capacity.value_or(0), 40 * pi * 0.5 * 12 + 6000 * pi / 16));
  EXPECT(near(raft.at_points.at(0), raft.max_settlement) && raft.nodes.size() == 9);

  for (const auto& structure : {decltype(Raft::structure){Rigid{}}, {Grillage{1e9, 1e9}}}) {
    const RaftModel bare{sand(0.01, 1e3), Raft{Region(plan), 3, structure, true, false}, {{{plan, 100, 0}}, {}}};
    EXPECT(near(solve_raft(bare).max_settlement, 1e-3, 0.01));
  }

  RaftModel unloaded = model;
  unloaded.loads = {};
  const Staged staged =
      solve_stages(unloaded, {Stage{std::nullopt, std::nullopt, std::nullopt, model.loads, true, false}});
  EXPECT(near(staged.stages.at(0).load, 4000) && near(staged.last.max_settlement, raft.max_settlement, 1e-4));

  const LateralResult swayed =
      solve_lateral(model, LateralLoad{500, true, 4, 0.4, 1000, 5, {{0, 900}, {9000, 900}}});
  EXPECT(near(swayed.friction_limit, 400) && near(swayed.raft_force + swayed.pile_force, 500));
  EXPECT(near(swayed.piles.at(0).utilisation.value_or(0), swayed.piles[0].max_moment / 900));

  const Limits limits{1.001 * raft.max_settlement, std::nullopt, std::nullopt, std::nullopt};
  const DesignProblem problem{
      model, limits, {LoadCase{{}, {0, 0}, limits}}, {0, 0, 0, 0}, Vary::length, 6, 18, 6, false, 2, 10};
  const Design design =
      optimise(problem, DesignOptions{RaftOptions{}, Procedure::search, std::nullopt, true, false, {}, {}, {}});
  EXPECT(near(design.total_length, 48) && near(design.cost, 136) && design.uses.at(0).limit == "settlement");
}

void single_piles() {
  const Blow blow{60, 0.005, 0.01, 0.6};
  EXPECT(near(hiley_capacity(blow), 1200) && near(code_capacity(blow), 480));

  const DraggedPile pile{0.5, 12, 300, std::nullopt, true, 0, 3e7};
  const DowndragRules rules{FrictionRule::n_qu, 10, 1, 0.5, 0.3, 0.25, 300, 2, 40};
  const Downdrag downdrag{rules, 10, 0.8, {}};
  const DowndragResult dragged = solve_downdrag(sand(20, 1e4), pile, downdrag);
  EXPECT(near(dragged.drag_force, 30 * pi * 0.5 * 8) && dragged.tip && near(dragged.tip->pressure, 12000));
  EXPECT(near(solve_downdrag_at(sand(20, 1e4), pile, downdrag, 5).neutral_depth, 4));
  EXPECT(near(settlement_in_clay(sand(20, 1e4), 10, 0.1).at(0).y, 0.1) && damage_at(4e-3) == Damage::cracked);
}

void grid_walls() {
  const double ratio = equivalent_modulus_ratio(WallBay{4, 4, 1, 4, 0.25, 2});
  EXPECT(ratio > 0.25 && ratio < 1);
  const GridWall wall{plan, 1, 2, 0.5, 4, 5e5, 0.25, 0.3};
  const GridWallResult found =
      solve_grid_wall(sand(20, 1e4), wall, {{{plan, 50, 0}}, {}}, SettlementOptions{Method::simplified, {}});
  EXPECT(wall.walls().size() == 5 && found.equivalent_ratio == 0.3 && found.settlements.at(0) > 0);
}

}  // namespace

int main() {
  set_threads(1);
  try {
    footings();
    ground();
    rafts();
    single_piles();
    grid_walls();
  } catch (const std::exception& error) {
    std::printf("unexpected: %s\n", error.what());
    return 1;
  }
  return failures == 0 ? 0 : 1;
}
