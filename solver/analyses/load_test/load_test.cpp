#include <algorithm>
#include <cmath>

#include "interaction/balance.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

constexpr size_t max_loads = 1'000;
/// This near its capacity a pile's settlement has no precision left, so it counts as plunging.
constexpr double plunging_share = 1 - 1e-6;

}  // namespace

LoadCurve solve_load_test(const Ground& ground, const Pile& pile, const std::vector<double>& loads,
                          const RaftOptions& options) {
  require(loads.size() <= max_loads && std::ranges::all_of(loads, [](double load) { return non_negative(load); }),
          "a load test takes at most {} loads, each zero or more", max_loads);
  check(ground, options.method);
  check(ground, pile);
  MeshedFoundation foundation = set_up(building_of(pile_alone(ground, pile, options.method)), options);
  MeshedSupport& cap = foundation.supports[0];
  const Vector unit_load = cap.loads;
  double capacity = 0;
  for (const InterfaceSpring& spring : cap.springs) capacity += spring.upper;

  LoadCurve curve{std::isfinite(capacity) ? std::optional(capacity) : std::nullopt};
  std::unique_ptr<GroundResponse> response;
  for (const double load : loads) {
    std::optional<double>& settlement = curve.settlements.emplace_back();
    if (load == 0) settlement = 0;
    if (load == 0 || load >= plunging_share * capacity) continue;
    if (!response || ground.stiffness == Stiffness::strain_dependent) response = make_ground(foundation, options);
    cap.loads.assign(unit_load.size(), 0);
    add_scaled(cap.loads, load, unit_load);
    settlement = cap.grid.read(cap.heads[0], balance(foundation, *response).supports[0].solution.unknowns);
  }
  return curve;
}

}  // namespace kiso
