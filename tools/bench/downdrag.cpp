#include <fmt/core.h>

#include "bench.hpp"
#include "kiso/pile.hpp"

namespace kiso {

void bench_downdrag() {
  Ground ground{.water_depth = 2};
  for (int k = 0; k < 8; ++k) {
    ground.layers.push_back({.thickness = 5,
                             .unit_weight = 17,
                             .soil = k % 2 == 0 || k == 7 ? Soil::sand : Soil::clay,
                             .n_value = 5.0 + 5 * k,
                             .qu = 90});
  }
  const DraggedPile pile{
      .diameter = 0.4572, .length = 37, .head_load = 880, .wall_thickness = 0.009, .modulus = 2.05e8};
  Downdrag downdrag{{FrictionRule::effective_stress}, 35};
  for (const char* what :
       {"one downdrag pile, neutral point assumed", "one downdrag pile, neutral point solved for"}) {
    fmt::print("{:<66} {:8.3f} ms\n", what, 1e3 * best_time(200, [&] { solve_downdrag(ground, pile, downdrag); }));
    downdrag.ground_settlement = settlement_in_clay(ground, 35, 0.5);
  }
}

}  // namespace kiso
