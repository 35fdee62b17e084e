#include "kiso/sizing.hpp"

#include <bit>
#include <set>

#include "analyses/optimise/sizing/few_types.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

/// By trying every set of types.
double least_cost_of_any(const std::vector<double>& costs, const std::vector<SupportSet>& suited, size_t most) {
  double least = HUGE_VAL;
  for (unsigned set = 1; set < 1U << costs.size(); ++set) {
    if (static_cast<size_t>(std::popcount(set)) > most) continue;
    double sum = 0;
    for (size_t s = 0; s < suited[0].size(); ++s) {
      double own = HUGE_VAL;
      for (size_t type = 0; type < costs.size(); ++type) {
        if ((set >> type & 1U) != 0 && suited[type][s]) own = std::min(own, costs[type]);
      }
      sum += own;
    }
    least = std::min(least, sum);
  }
  return least;
}

TEST(Sizing, TheChoiceOfAFewTypesIsThatOfExhaustiveSearch) {
  Random random(24);
  for (int trial = 0; trial < 300; ++trial) {
    const size_t supports = random.whole(1, 12), most = random.whole(1, 4);
    std::vector<double> costs;
    std::vector<SupportSet> suited(random.whole(2, 10), SupportSet(supports));
    for (SupportSet& set : suited) {
      costs.push_back((costs.empty() ? 1 : costs.back()) + random.whole(0, 3));
      for (size_t s = 0; s < supports; ++s) set[s] = random.whole(0, 2) > 0;
    }
    const std::optional<Layout> found = cheapest_layout(costs, suited, most);
    const Layout layout = found.value_or(Layout());
    double cost = found ? 0 : HUGE_VAL;
    for (size_t s = 0; s < layout.size(); ++s) cost += suited[layout[s]][s] ? costs[layout[s]] : -HUGE_VAL;
    EXPECT_EQ(cost, least_cost_of_any(costs, suited, most));
    EXPECT_LE(std::set(layout.begin(), layout.end()).size(), most);
  }
}

TEST(Sizing, ThePilesOfEveryCapKeepTheirDistancesAndCentreOnTheColumn) {
  constexpr double diameter = 0.7, slack = 1e-3;
  for (int count = 1; count <= most_piles_in_a_cap; ++count) {
    const SupportType cap = cap_types({Pile{.diameter = diameter}}, {12}, {count}, 0.5, {}).at(0);
    EXPECT_EQ(std::ssize(cap.piles), count);
    Point sum;
    for (const Pile& pile : cap.piles) {
      sum += pile.at;
      EXPECT_LE(std::abs(pile.at.x) + diameter, cap.width / 2 + slack);
      EXPECT_LE(std::abs(pile.at.y) + diameter, cap.length / 2 + slack);
      for (const Pile& other : cap.piles)
        EXPECT_TRUE(&pile == &other || distance(pile.at, other.at) >= 2.5 * diameter - slack);
    }
    EXPECT_LT(norm(sum) / count, 0.01);
  }
}

}  // namespace
}  // namespace kiso
