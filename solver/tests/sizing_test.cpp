#include "kiso/sizing.hpp"

#include <boost/test/unit_test.hpp>
#include <random>
#include <set>

#include "analyses/optimise/sizing/few_types.hpp"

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

BOOST_AUTO_TEST_SUITE(sizing)

BOOST_AUTO_TEST_CASE(the_choice_of_a_few_types_is_that_of_exhaustive_search) {
  std::mt19937 random(24);
  for (int trial = 0; trial < 300; ++trial) {
    const size_t supports = 1 + random() % 12, most = 1 + random() % 4;
    std::vector<double> costs;
    std::vector<SupportSet> suited(2 + random() % 9, SupportSet(supports));
    for (SupportSet& set : suited) {
      costs.push_back((costs.empty() ? 1 : costs.back()) + random() % 4);
      for (size_t s = 0; s < supports; ++s) set[s] = random() % 3 > 0;
    }
    const std::optional<Layout> found = cheapest_layout(costs, suited, most);
    const Layout layout = found.value_or(Layout());
    double cost = found ? 0 : HUGE_VAL;
    for (size_t s = 0; s < layout.size(); ++s) cost += suited[layout[s]][s] ? costs[layout[s]] : -HUGE_VAL;
    BOOST_TEST((cost == least_cost_of_any(costs, suited, most)));
    BOOST_TEST(std::set(layout.begin(), layout.end()).size() <= most);
  }
}

BOOST_AUTO_TEST_CASE(the_piles_of_every_cap_keep_their_distances_and_centre_on_the_column) {
  constexpr double diameter = 0.7, slack = 1e-3;
  for (int count = 1; count <= most_piles_in_a_cap; ++count) {
    const SupportType cap = cap_types({Pile{.diameter = diameter}}, {12}, {count}, 0.5, {}).at(0);
    BOOST_TEST(cap.piles.size() == static_cast<size_t>(count));
    Point sum;
    for (const Pile& pile : cap.piles) {
      sum += pile.at;
      BOOST_TEST(std::abs(pile.at.x) + diameter <= cap.width / 2 + slack);
      BOOST_TEST(std::abs(pile.at.y) + diameter <= cap.length / 2 + slack);
      for (const Pile& other : cap.piles)
        BOOST_TEST((&pile == &other || distance(pile.at, other.at) >= 2.5 * diameter - slack));
    }
    BOOST_TEST(norm(sum) / count < 0.01);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace
}  // namespace kiso
