#include "kiso/design.hpp"

#include <atomic>
#include <thread>

#include "tests/raft_support.hpp"

namespace kiso {
namespace {

/// Sixteen piles in two or three groups, with a limit halfway between the shortest and the longest design.
DesignProblem random_problem(Random& random, int groups, Method method) {
  DesignProblem problem{
      square_raft(random_ground(random), 18, 6, Plate{random(0.5, 1.5), 2.5e7, 0.2}, random(80, 200))};
  problem.model.ground.base = Base::half_space;
  for (int i = 0; i < 16; ++i) {
    const int column = i % 4, row = i / 4, edges = (column % 3 == 0) + (row % 3 == 0);
    problem.model.piles.push_back({.at = {6.0 * column, 6.0 * row}, .diameter = 0.8, .length = 4, .modulus = 3e7});
    problem.model.piles.back().shaft = Shaft::bonded;
    problem.groups.push_back(std::min(edges, groups - 1));
  }
  problem.low = 4;
  problem.high = 25;
  problem.step = 3;
  const double most = solve_raft(problem.model, {.method = method}).max_settlement;
  for (Pile& pile : problem.model.piles) pile.length = problem.high;
  const double least = solve_raft(problem.model, {.method = method}).max_settlement;
  problem.limits.settlement = least + random(0.2, 0.8) * (most - least);
  return problem;
}

double exhaustive(const DesignProblem& problem, int groups) {
  double best = HUGE_VAL;
  for (int code = 0; code < 1 << (3 * groups); ++code) {
    RaftModel model = problem.model;
    double total = 0;
    for (size_t p = 0; p < model.piles.size(); ++p)
      total += model.piles[p].length = problem.low + problem.step * ((code >> (3 * problem.groups[p])) & 7);
    if (total < best && solve_raft(model).max_settlement <= *problem.limits.settlement) best = total;
  }
  return best;
}

TEST(Design, APilesResistanceIsAskedOnlyOnTheCallersThread) {
  Random random(9);
  DesignProblem problem = random_problem(random, 3, Method::layered);
  problem.groups.clear();
  problem.model.loads.columns = {{{5, 2}, 3000}};
  std::atomic<int> here = 0, elsewhere = 0;
  problem.limits = {.pile_resistance = [&, caller = std::this_thread::get_id()](const Pile& pile, bool) {
    ++(std::this_thread::get_id() == caller ? here : elsewhere);
    return 2000 + 500 * pile.length;
  }};
  set_threads(4);
  optimise(problem);
  set_threads(0);
  EXPECT_GT(here, 0);
  EXPECT_EQ(elsewhere, 0);
}

TEST(Design, IsWithinOnePercentOfExhaustiveSearch) {
  Random random(1);
  for (int trial = 0; trial < 8; ++trial) {
    const int groups = trial < 6 ? 2 : 3;
    const DesignProblem problem = random_problem(random, groups, Method::layered);
    const Design design = optimise(problem);
    EXPECT_LE(solve_raft(design.model).max_settlement, *problem.limits.settlement) << trial;
    EXPECT_LE(design.total_length, 1.01 * exhaustive(problem, groups)) << trial;
  }
}

TEST(Design, KeepsTheModelsSymmetryAndTheStep) {
  Random random(2);
  DesignProblem problem = random_problem(random, 2, Method::layered);
  problem.groups.clear();
  const Design design = optimise(problem);
  for (size_t p = 0; p < 16; ++p) {
    EXPECT_EQ(design.choices[p], design.choices[15 - p]);
    EXPECT_EQ(design.choices[p], design.choices[4 * (p % 4) + p / 4]);
    EXPECT_EQ(std::fmod(design.choices[p] - problem.low, problem.step), 0);
  }
}

TEST(Design, DoesNoWorseWithoutSymmetry) {
  Random random(8);
  DesignProblem problem = random_problem(random, 2, Method::layered);
  problem.groups.clear();
  EXPECT_LE(optimise(problem, {.symmetric = false}).total_length, 1.02 * optimise(problem).total_length);
}

TEST(Design, MeetsTheLimitsOfEveryLoadCase) {
  Random random(3);
  DesignProblem problem = random_problem(random, 3, Method::layered);
  const double plain = optimise(problem).total_length;
  const Point moment{20'000, 0};
  problem.cases.push_back({.moment = moment, .limits = problem.limits});
  Design design = optimise(problem);
  EXPECT_GE(design.total_length, plain);
  design.model.moment = moment;
  EXPECT_LE(solve_raft(design.model).max_settlement, *problem.limits.settlement);
}

TEST(Design, RemovesPilesThatAreNotNeeded) {
  Random random(4);
  DesignProblem problem = random_problem(random, 2, Method::layered);
  problem.limits.settlement = 10;
  problem.removable = true;
  EXPECT_TRUE(optimise(problem).model.piles.empty());
}

TEST(Design, ConfirmingLengthensPilesThatTheFiniteElementsFindTooShort) {
  // The papers' piles cause no settlement of the ground, so that method is hopeful.
  DesignProblem problem{
      square_raft({.layers = {{40, 3e4, 0.3, 18, Soil::sand, 20}}}, 18, 6, Plate{1, 2.5e7, 0.2}, 150)};
  for (int i = 0; i < 16; ++i) {
    const int row = i / 4;
    problem.model.piles.push_back(
        {.at = {6.0 * (i % 4), 6.0 * row}, .diameter = 0.8, .length = 22, .modulus = 3e7});
  }
  const RaftOptions fem{.method = Method::fem}, simplified{.method = Method::simplified};
  problem.limits.settlement = solve_raft(problem.model, fem).max_settlement;
  problem.low = 4;
  problem.high = 31;
  problem.step = 3;
  const Design hopeful = optimise(problem, {.analysis = simplified});
  ASSERT_GT(solve_raft(hopeful.model, fem).max_settlement, *problem.limits.settlement);

  const Design confirmed = optimise(problem, {.analysis = simplified, .confirm_by_fem = true});
  EXPECT_GT(confirmed.total_length, hopeful.total_length);
  EXPECT_LE(solve_raft(confirmed.model, fem).max_settlement, *problem.limits.settlement);
}

TEST(Design, AnInterruptedSearchGivesAFeasibleDesign) {
  Random random(6);
  const DesignProblem problem = random_problem(random, 3, Method::layered);
  const Design design = optimise(problem, {.interrupted = [] { return true; }});
  EXPECT_TRUE(design.interrupted);
  EXPECT_LE(design.result.max_settlement, *problem.limits.settlement);
}

TEST(Design, RefusesWhatCannotBeMet) {
  Random random(7);
  DesignProblem problem = random_problem(random, 2, Method::layered);
  problem.limits.settlement = 1e-5;
  EXPECT_THROW(optimise(problem), NoSolution);
  problem.low = 30;
  EXPECT_THROW(optimise(problem), InputError);
}

}  // namespace
}  // namespace kiso
