#include "interaction/sway.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "numerics/iteration.hpp"

namespace kiso {
namespace {

[[noreturn]] void throw_unresisted() {
  throw NoSolution(
      "the horizontal force is beyond what the raft, the piles and the ground can resist. Lower it, or add piles");
}

/// The foundation on its present secant springs, whose far ends are moved by a shift. The base's springs are
/// stand-ins: their shift is solved for so that they do not stretch the joint, which is rigid until it slides.
struct Frame {
  const SwayModel& model;
  Vector base;  ///< Stiffness of each base link; zero while it slides.
  Vector unit;  ///< The links' forces when the raft alone moves by 1.

  Vector forces(double raft, const Vector& shift) const {
    Vector result(shift.size());
    for (size_t i = 0; i < base.size(); ++i) result[i] = base[i] * (raft - shift[i]);
    size_t first = base.size();
    for (const LateralBeam& beam : model.beams) {
      beam.forces(raft, &shift[first], &result[first]);
      first += beam.size();
    }
    return result;
  }

  /// Returns the raft's displacement under `force`, and sets the links' forces.
  double solve(double force, const Vector& shift, Vector& result) const {
    result = forces(0, shift);
    const double raft = (force - std::accumulate(result.begin(), result.end(), 0.0)) /
                        std::accumulate(unit.begin(), unit.end(), 0.0);
    add_scaled(result, raft, unit);
    return raft;
  }

  /// Of the base from the ground, and of each pile spring's far end from the ground.
  Vector gaps(double raft, const Vector& shift, const Vector& ground) const {
    Vector result = shift;
    add_scaled(result, -1, ground);
    for (size_t i = 0; i < base.size(); ++i) result[i] = base[i] > 0 ? raft - ground[i] : 0;
    return result;
  }
};

/// Returns the largest relative change of a spring.
double update_springs(SwayModel& model, const Sway& state, Vector& springs) {
  double change = 0;
  size_t first = state.base_links;
  for (size_t p = 0; p < model.beams.size(); ++p) {
    LateralBeam& beam = model.beams[p];
    for (size_t i = 0; i < beam.size(); ++i) {
      double& spring = springs[first + i];
      const double next = model.spring(p, i) * subgrade_ratio(spring > 0 ? state.forces[first + i] / spring : 0);
      change = std::max(change, std::abs(spring / next - 1));
      spring = next;
    }
    beam.set_springs({springs.begin() + first, springs.begin() + first + beam.size()});
    first += beam.size();
  }
  return change;
}

}  // namespace

Sway sway(SwayModel& model, SwayGround& ground) {
  const Vector shares = ground.base_shares();
  size_t links = shares.size();
  for (const LateralBeam& beam : model.beams) links += beam.size();
  Sway state{.forces = Vector(links), .base_links = shares.size()};
  if (model.beams.empty() && model.force > model.friction_limit) throw_unresisted();
  Vector springs(links), shift(links), pattern = shares;
  pattern.resize(links);
  const double base_stiffness = 3 / dot(pattern, ground.displace(pattern));
  const auto moved_by = [&](const Vector& forces) {
    Vector moved = ground.displace(forces);
    if (const Vector offset = ground.offset(); !offset.empty()) add_scaled(moved, 1, offset);
    return moved;
  };
  update_springs(model, state, springs);
  bool slides = model.friction_limit == 0 && !model.beams.empty();
  double tolerance = 1e-3;
  for (int pass = 0; pass < 3000; ++pass) {
    Frame frame{model, shares};
    for (double& stiffness : frame.base) stiffness *= slides ? 0 : base_stiffness;
    frame.unit = frame.forces(1, Vector(links));
    const auto solve = [&] {
      state.displacement = frame.solve(model.force - (slides ? model.friction_limit : 0), shift, state.forces);
      if (slides) add_scaled(state.forces, model.friction_limit, pattern);
      state.ground = moved_by(state.forces);
    };
    solve();
    Convergence convergence;
    add_scaled(shift, -1,
               gmres(
                   [&](const Vector& x) {
                     Vector forces;
                     const double raft = frame.solve(0, x, forces);
                     return frame.gaps(raft, x, ground.displace(forces));
                   },
                   frame.gaps(state.displacement, shift, state.ground), tolerance * std::abs(state.displacement),
                   convergence));
    solve();
    if (!(std::abs(state.displacement) < model.most_movement)) throw_unresisted();

    state.sliding = slides ? state.displacement - dot(pattern, state.ground) : 0;
    const double friction = std::accumulate(state.forces.begin(), state.forces.begin() + state.base_links, 0.0);
    const bool switches = model.friction_limit > 0 && !model.beams.empty() &&
                          (slides ? state.sliding < -1e-3 * state.displacement : friction > model.friction_limit);
    const double softening = ground.soften(state.forces);
    // It goes on sliding with the friction spread as it was when it broke loose, so that the two states meet.
    for (size_t i = 0; switches && !slides && i < shares.size(); ++i) pattern[i] = state.forces[i] / friction;
    if (switches) slides = !slides;
    state.sliding = std::max(state.sliding, 0.0);
    if (tolerance <= 1e-9 && softening == 0 && !switches) return state;
    const double change = std::max(softening, update_springs(model, state, springs));
    tolerance = std::clamp(switches ? 1e-3 : change / 30, 1e-9, 1e-3);
  }
  throw_unresisted();
}

}  // namespace kiso
