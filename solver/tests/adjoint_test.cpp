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
    auto [foundation, profile, excavated, warnings] = set_up(model, options);
    const auto ground = make_ground(foundation, profile, excavated, options);
    const Balance before = balance(foundation, *ground, {}, 1e-12);

    // The reading is a settlement, plus a multiple of the first pile's force that makes the two alike in size.
    Vector on_unknowns(foundation.loads.size()), on_forces(foundation.springs.size());
    foundation.grid.load(foundation.grid.shape_weights({random(1, 15), random(1, 15)}), 1, on_unknowns);
    std::fill(&on_forces[foundation.first_spring[0]], &on_forces[0] + foundation.first_spring[1], 1e-5);
    const auto reading = [&](const Balance& state) {
      return dot(on_unknowns, state.solution.unknowns) + dot(on_forces, state.solution.forces);
    };
    const SpringBed bed(foundation, *ground, before.states, patch_compliances(foundation, *ground), before.scale,
                        before.slip.compliances);
    const BedSolution influence = adjoint(foundation, dynamic_cast<const DepthInfluence&>(*ground), bed, before,
                                          on_unknowns, on_forces, 1e-10);

    Vector further(foundation.loads.size());
    foundation.grid.load(foundation.grid.shape_weights({random(1, 15), random(1, 15)}), 0.1, further);
    add_scaled(foundation.loads, 1, further);
    const Balance after = balance(foundation, *ground, before, 1e-12);
    ASSERT_EQ(after.states, before.states);
    EXPECT_THAT(dot(influence.unknowns, further), Within(reading(after) - reading(before), 1e-4)) << trial;
  }
}

}  // namespace
}  // namespace kiso
