// A piled raft through the library. Numbers are in m, kN and kPa.
#include <cstdio>
#include <kiso/defaults.hpp>
#include <kiso/raft.hpp>

int main() {
  const kiso::Rectangle plan{0, 12, 0, 12};
  kiso::RaftModel model{
      .ground =
          {.layers = {{.thickness = 30, .modulus = 40e3, .poisson = 0.3, .soil = kiso::Soil::sand, .n_value = 20}}},
      .raft = {.plan = kiso::Region(plan), .spacing = 1, .structure = kiso::Plate{.thickness = 1, .modulus = 25e6}},
      .loads = {.areas = {{.area = plan, .pressure = 150}}}};
  // What a model file would get: the piles' law, and the method that suits this ground.
  const kiso::Defaults today = kiso::current_defaults(model.ground);
  for (const kiso::Point at : {kiso::Point{3, 3}, {9, 3}, {3, 9}, {9, 9}})
    model.piles.push_back({.at = at, .diameter = 0.8, .length = 15, .modulus = 30e6, .shaft = today.shaft});

  try {
    const kiso::RaftResult result = kiso::solve_raft(model, today.analysis);
    std::printf("%.0f kN settle it by %.1f mm, and a pile carries %.0f kN.\n", result.total_load,
                1000 * result.max_settlement, result.piles[0].force);
  } catch (const std::exception& error) {  // kiso::InputError or kiso::NoSolution
    std::printf("%s\n", error.what());
    return 1;
  }
}
