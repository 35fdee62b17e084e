#pragma once

#include "kiso/raft.hpp"
#include "tests/support.hpp"

namespace kiso {

inline RaftModel square_raft(Ground ground, double size, int cells, decltype(Raft::structure) structure,
                             double pressure) {
  const Rectangle plan{0, size, 0, size};
  return {.ground = std::move(ground),
          .raft = {Region(plan), size / cells, structure},
          .loads = {.areas = {{plan, pressure}}}};
}

/// A plate, a grillage or a rigid raft, square or five-sided, with up to nine piles off its nodes.
inline RaftModel random_raft(Random& random, Shaft shaft) {
  RaftModel model = square_raft(random_ground(random), 18, random.whole(4, 9), Rigid{}, random(20, 200));
  model.ground.base = Base::half_space;
  const int kind = random.whole(0, 2);
  if (kind == 1) model.raft.structure = Plate{random(0.3, 2), 2.5e7, 0.2};
  if (kind == 2) model.raft.structure = Grillage{random(1e5, 1e7), random(0, 1e6)};
  if (random(0, 1) < 0.4) model.raft.plan = Region({{{0, 0}, {18, 0}, {18, 16}, {15.5, 18}, {0, 18}}});
  for (int i = random.whole(0, 9); i-- > 0;) {
    const int row = i / 3;
    model.piles.push_back({.at = {2 + 6 * (i % 3) + random(0, 2), 2 + 6 * row + random(0, 2)},
                           .diameter = random(0.4, 1.2),
                           .length = random(4, 25),
                           .modulus = 3e7,
                           .shaft = shaft});
  }
  return model;
}

}  // namespace kiso
