#include "interaction/sway.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "messages/say.hpp"
#include "numerics/iteration.hpp"

namespace kiso {
namespace {

/// Each linear solve closes the gaps to a share of the displacement: loosely while the springs still change, and
/// finely at the end.
constexpr double first_tolerance = 1e-3, final_tolerance = 1e-9;
/// A linear solve need be only this many times as precise as the springs that it uses.
constexpr double precision_over_springs = 30;
/// A sliding raft grips again only when it has moved back by this share of its displacement, so that the error of a
/// loose solve cannot switch it to and fro.
constexpr double regrip_share = 1e-3;
/// The base's stand-in springs are this many times as stiff as the ground. Any factor gives the same answer.
constexpr double base_stiffness_factor = 3;
/// Secant springs converge slowly near the ground's limit.
constexpr int max_sway_passes = 3000;

[[noreturn]] void throw_unresisted() {
  throw NoSolution(say(
      "the horizontal force is beyond what the raft, the piles and the ground can resist. Lower it, or add piles"));
}

/// The foundation on its present secant springs, whose far ends are moved by a shift. The base's springs are
/// stand-ins: their shift is solved for so that they do not stretch the joint, which is rigid until it slides.
struct Frame {
  const SwayModel& model;
  Vector base;  ///< Stiffness of each base interface point; zero while it slides.
  Vector unit;  ///< The interface points' forces when the raft alone moves by 1.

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

  /// Returns the raft's displacement under `force`, and sets the interface points' forces.
  double solve(double force, const Vector& shift, Vector& result) const {
    result = forces(0, shift);
    const double raft = (force - std::accumulate(result.begin(), result.end(), 0.0)) /
                        std::accumulate(unit.begin(), unit.end(), 0.0);
    add_scaled(result, raft, unit);
    return raft;
  }

  /// The gaps between the base and the ground, and between each pile spring's far end and the ground.
  Vector gaps(double raft, const Vector& shift, const Vector& ground) const {
    Vector result = shift;
    add_scaled(result, -1, ground);
    for (size_t i = 0; i < base.size(); ++i) result[i] = base[i] > 0 ? raft - ground[i] : 0;
    return result;
  }
};

/// The steps of `sway`. docs/methods/horizontal-load.md derives them.
class SwayIteration {
 public:
  SwayIteration(SwayModel& model, SwayGround& ground)
      : model_(model),
        ground_(ground),
        shares_(ground.base_shares()),
        slides_(model.friction_limit == 0 && !model.beams.empty()) {
    size_t points = shares_.size();
    for (const LateralBeam& beam : model.beams) points += beam.size();
    state_ = {.forces = Vector(points), .base_points = shares_.size()};
    springs_.resize(points);
    shift_.resize(points);
    friction_pattern_ = shares_;
    friction_pattern_.resize(points);
    base_stiffness_ = base_stiffness_factor / dot(friction_pattern_, ground.displace(friction_pattern_));
    update_pile_springs();
  }

  const Sway& state() const { return state_; }

  /// Finds the shift of the springs' far ends at which foundation and ground move together.
  void solve_linear_problem(double tolerance) {
    Frame frame{model_, shares_};
    for (double& stiffness : frame.base) stiffness *= slides_ ? 0 : base_stiffness_;
    frame.unit = frame.forces(1, Vector(shift_.size()));
    const auto change_of_gaps = [&](const Vector& shift) {
      Vector forces;
      const double raft = frame.solve(0, shift, forces);
      return frame.gaps(raft, shift, ground_.displace(forces));
    };
    apply_force(frame);
    Convergence convergence;
    const Vector gaps = frame.gaps(state_.displacement, shift_, state_.ground);
    add_scaled(shift_, -1, gmres(change_of_gaps, gaps, tolerance * std::abs(state_.displacement), convergence));
    apply_force(frame);
  }

  /// Lets the base slide when its friction passes the limit, and grip when it slides backward. Returns whether it
  /// switched.
  bool update_sliding() {
    const double sliding = slides_ ? state_.displacement - dot(friction_pattern_, state_.ground) : 0;
    state_.sliding = std::max(sliding, 0.0);
    if (model_.friction_limit <= 0 || model_.beams.empty()) return false;
    if (slides_) {
      slides_ = sliding >= -regrip_share * state_.displacement;
      return !slides_;
    }
    const double friction = std::accumulate(state_.forces.begin(), state_.forces.begin() + state_.base_points, 0.0);
    if (friction <= model_.friction_limit) return false;
    // It goes on sliding with the friction spread as it was when it broke loose, so that the two states meet.
    for (size_t i = 0; i < shares_.size(); ++i) friction_pattern_[i] = state_.forces[i] / friction;
    slides_ = true;
    return true;
  }

  /// Sets each pile spring to its secant at its present movement (Nakanishi 2010, Eq. 4.1-5). Returns the largest
  /// relative change.
  double update_pile_springs() {
    double change = 0;
    size_t first = state_.base_points;
    for (size_t p = 0; p < model_.beams.size(); ++p) {
      LateralBeam& beam = model_.beams[p];
      for (size_t i = 0; i < beam.size(); ++i) {
        double& spring = springs_[first + i];
        const double next =
            model_.spring(p, i) * subgrade_ratio(spring > 0 ? state_.forces[first + i] / spring : 0);
        change = std::max(change, std::abs(spring / next - 1));
        spring = next;
      }
      beam.set_springs({springs_.begin() + first, springs_.begin() + first + beam.size()});
      first += beam.size();
    }
    return change;
  }

 private:
  /// The frame under the force, less the friction of a sliding base, and the ground under the frame.
  void apply_force(const Frame& frame) {
    state_.displacement = frame.solve(model_.force - (slides_ ? model_.friction_limit : 0), shift_, state_.forces);
    if (slides_) add_scaled(state_.forces, model_.friction_limit, friction_pattern_);
    state_.ground = ground_.displace(state_.forces);
    if (const Vector offset = ground_.offset(); !offset.empty()) add_scaled(state_.ground, 1, offset);
  }

  SwayModel& model_;
  SwayGround& ground_;
  Vector shares_;
  bool slides_;
  Sway state_;
  Vector springs_, shift_;
  Vector friction_pattern_;  ///< Each point's share of the base's friction; zero on the piles.
  double base_stiffness_ = 0;
};

}  // namespace

Sway sway(SwayModel& model, SwayGround& ground) {
  if (model.beams.empty() && model.force > model.friction_limit) throw_unresisted();
  SwayIteration iteration(model, ground);
  double tolerance = first_tolerance;
  for (int pass = 0; pass < max_sway_passes; ++pass) {
    iteration.solve_linear_problem(tolerance);
    if (!(std::abs(iteration.state().displacement) < model.most_movement)) throw_unresisted();
    const bool switched = iteration.update_sliding();
    const double softening = ground.soften(iteration.state().forces);
    if (tolerance <= final_tolerance && softening == 0 && !switched) return iteration.state();
    const double change = std::max(softening, iteration.update_pile_springs());
    tolerance =
        switched ? first_tolerance : std::clamp(change / precision_over_springs, final_tolerance, first_tolerance);
  }
  throw NotConverged(say("the sway of raft, piles and ground did not converge: try another spacing or method"));
}

}  // namespace kiso
