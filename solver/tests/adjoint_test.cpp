#include "interaction/balance.hpp"
#include "methods/ground_choice.hpp"
#include "tests/raft_support.hpp"

namespace kiso {
namespace {

// The plain version solves again with one load changed. The papers' ground is not reciprocal, so it also shows that
// the transpose is taken.
TEST(Adjoint, ForeseesWhatSolvingAgainUnderAnotherLoadGives) {
  Random random(1);
  for (int trial = 0; trial < 12; ++trial) {
    const RaftModel model = random_raft(random, trial % 4 == 0 ? Shaft::nonlinear : Shaft::slip);
    if (model.piles.empty()) continue;
    const RaftOptions options{.method = trial % 2 == 0 ? Method::layered : Method::simplified};
    MeshedFoundation whole = set_up(building_of(model), options);
    MeshedSupport& raft = whole.supports[0];
    const auto ground = make_ground(whole, options);
    const Balance before = balance(whole, *ground, {}, 1e-12);

    // The reading is a settlement, plus a multiple of the first pile's force that makes the two alike in size.
    Vector on_unknowns(raft.loads.size()), on_forces(raft.springs.size());
    raft.grid.load(raft.grid.shape_weights({random(1, 15), random(1, 15)}), 1, on_unknowns);
    std::fill(&on_forces[raft.first_spring[0]], &on_forces[0] + raft.first_spring[1], 1e-5);
    const auto reading = [&](const Balance& state) {
      return dot(on_unknowns, state.supports[0].solution.unknowns) +
             dot(on_forces, state.supports[0].solution.forces);
    };
    const FoundationBed bed(whole, *ground, before.supports);
    const BedSolution influence = adjoint(whole, dynamic_cast<const DepthInfluence&>(*ground), bed, before,
                                          {on_unknowns}, on_forces, 1e-10)[0];

    Vector further(raft.loads.size());
    raft.grid.load(raft.grid.shape_weights({random(1, 15), random(1, 15)}), 0.1, further);
    add_scaled(raft.loads, 1, further);
    const Balance after = balance(whole, *ground, before, 1e-12);
    ASSERT_EQ(after.supports[0].states, before.supports[0].states);
    EXPECT_THAT(dot(influence.unknowns, further), Within(reading(after) - reading(before), 1e-4)) << trial;
  }
}

}  // namespace
}  // namespace kiso
