#include "kiso/building.hpp"

#include "kiso/defaults.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

/// Two to five rigid pads of different sizes, in a row, under the given situations.
Building pads_in_a_row(Random& random, size_t situations) {
  Building building{.site = {random_ground(random)}, .situations = std::vector<Situation>(situations)};
  for (int n = random.whole(2, 5); n-- > 0;) {
    const double x = 5.0 * n, width = random(1.5, 3.5);
    const Raft pad{.plan = Region(Rectangle{x, x + width, 0, width}), .spacing = width / 4, .structure = Rigid{}};
    building.foundation.supports.push_back({.raft = pad});
    for (Situation& situation : building.situations)
      situation.loadings.push_back({{.columns = {{{x + width / 2, width / 2}, random(200, 900)}}}});
  }
  return building;
}

TEST(Building, ItsSupportsSettleOneAnotherReciprocally) {
  Random random(20);
  for (int trial = 0; trial < 8; ++trial) {
    const Building building = pads_in_a_row(random, 2);
    const std::vector<SituationResult> found = solve_building(building);
    const auto work = [&](size_t loads, size_t settlements) {
      double sum = 0;
      for (size_t s = 0; s < building.foundation.supports.size(); ++s)
        sum += building.situations[loads].loadings[s].loads.columns[0].force *
               mean_settlement(found[settlements].foundation.supports[s]);
      return sum;
    };
    EXPECT_THAT(work(0, 1), Within(work(1, 0), 2e-3));
    EXPECT_GT(mean_settlement(found[0].foundation.supports[0]), mean_settlement(solve_raft(model_of(building, 0))));
  }
}

TEST(Building, OnLinearGroundItsStagesEndWhereTheSumOfTheirLoadsDoes) {
  Random random(21);
  for (int trial = 0; trial < 8; ++trial) {
    Building staged = pads_in_a_row(random, 3), at_once = staged;
    at_once.situations.resize(1);
    for (Situation& stage : staged.situations) stage.stage = Works{};
    for (size_t s = 0; s < staged.foundation.supports.size(); ++s) {
      for (size_t later = 1; later < 3; ++later)
        at_once.situations[0].loadings[s].loads.columns.push_back(
            staged.situations[later].loadings[s].loads.columns[0]);
    }
    const FoundationResult last = solve_building(staged).back().foundation;
    const FoundationResult whole = solve_building(at_once)[0].foundation;
    for (size_t s = 0; s < whole.supports.size(); ++s)
      EXPECT_THAT(mean_settlement(last.supports[s]), Within(mean_settlement(whole.supports[s]), 1e-3));
  }
}

TEST(Building, RelievingOneSupportLeavesTheFirstLoadingOfAnotherOnTheStrainLaw) {
  Random random(24);
  Building building = pads_in_a_row(random, 3);
  building.site.ground.stiffness = Stiffness::strain_dependent;
  building.foundation.supports.resize(2);
  const auto second_pad_after = [&](const std::vector<std::array<double, 2>>& stages) {
    Building staged{building.site, building.foundation};
    for (const auto& forces : stages) {
      Situation& stage = staged.situations.emplace_back(Situation{.stage = Works{}});
      for (size_t s = 0; s < 2; ++s)
        stage.loadings.push_back(
            {{.columns = {{staged.foundation.supports[s].raft.plan.bounds().centre(), forces[s]}}}});
    }
    return mean_settlement(solve_building(staged).back().foundation.supports[1]);
  };
  const double relieved_last = second_pad_after({{4000, 2000}, {-3000, 0}});
  EXPECT_THAT(second_pad_after({{4000, 0}, {-3000, 0}, {0, 2000}}), Within(relieved_last, 1e-3));
  EXPECT_THAT(second_pad_after({{4000, 50}, {-3000, 1950}}), Within(relieved_last, 1e-3));
}

TEST(Building, OneThatIsIncompleteOrMixesStagesWithCasesIsRefused) {
  Random random(22);
  const Building building = pads_in_a_row(random, 2);
  Building mixed = building, unloaded = building, without_situations = building;
  mixed.situations[1].stage = Works{};
  unloaded.situations[1].loadings.pop_back();
  without_situations.situations.clear();
  for (const Building& bad : {mixed, unloaded, without_situations, Building{}})
    EXPECT_THROW(solve_building(bad), InputError);
}

TEST(Building, TodaysDefaultsFollowTheGround) {
  Ground ground = uniform_ground(20, 5e4, 0.3);
  EXPECT_EQ(current_defaults(ground).analysis.method, Method::layered);
  EXPECT_EQ(current_defaults(ground).subgrade_factor, 80);
  EXPECT_EQ(current_defaults(ground, true).subgrade_factor, 5);
  ground.stiffness = Stiffness::strain_dependent;
  EXPECT_EQ(current_defaults(ground).analysis.method, Method::fem);
  EXPECT_EQ(current_defaults(ground).shaft, Shaft::nonlinear);
}

}  // namespace
}  // namespace kiso
