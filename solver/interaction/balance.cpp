#include "interaction/balance.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace kiso {
namespace {

/// The first linear solves only have to tell which springs lift or slip.
constexpr double loose_tolerance = 1e-4;
/// A gap within this many tolerances of the settlement is the linear solve's error, and changes no state.
constexpr double slack_in_tolerances = 10;
/// A linear solve need be only this many times as precise as the moduli that it uses.
constexpr double precision_over_moduli = 30;
/// After the moduli change by more than this share, the spring bed is too poor a preconditioner to keep.
constexpr double stale_bed_change = 0.1;
/// Newton's steps on the slip start from tangents at this share of each spring's limit, as under a working load.
constexpr double first_mobilisation = 0.4;
/// They take about six.
constexpr int max_slip_steps = 200;
/// GMRES only estimates its residual. A true one this many times the tolerance means that rounding has won.
constexpr double lost_precision = 1e4;

/// A force beyond its bound by less than this share of the largest force is rounding.
constexpr double force_rounding = 1e-10;
/// A foundation with a reserve takes a few dozen rounds of the active set at most.
constexpr int max_active_set_rounds = 400;
/// After so many rounds without fewer wrong states, the active set is taken to cycle.
constexpr int patient_rounds = 8;

/// By how much the raft moves each interface spring beyond the ground's `settlements` and what gives between them.
Vector gaps_of(const Foundation& foundation, const BedSolution& solution, Vector settlements,
               const Vector& slip_compliances = {}) {
  foundation.add_give(solution.forces, settlements);
  for (size_t i = 0; i < slip_compliances.size(); ++i) settlements[i] += slip_compliances[i] * solution.forces[i];
  Vector result = foundation.read(solution.unknowns);
  add_scaled(result, -1, settlements);
  return result;
}

Vector elastic_only(const std::vector<SpringState>& states, Vector values, double factor) {
  for (size_t i = 0; i < values.size(); ++i) values[i] = states[i] == SpringState::elastic ? factor * values[i] : 0;
  return values;
}

/// The foundation, the ground and one choice of states: a linear problem.
struct Linear {
  const Foundation& foundation;
  const GroundResponse& ground;
  const SpringBed& bed;
  const std::vector<SpringState>& states;
  const SlipLines& slip;

  /// How the gaps change with a change of the solution.
  Vector change_of_gaps(const BedSolution& solution) const {
    return gaps_of(foundation, solution, ground.settle(solution.forces), slip.compliances);
  }

  Vector gaps(const BedSolution& solution) const {
    Vector result = change_of_gaps(solution);
    for (const Vector& more : {ground.offset(), foundation.imposed, slip.offsets}) {
      if (!more.empty()) add_scaled(result, -1, more);
    }
    return result;
  }

  /// Finds the shift of the springs' far ends that closes the gaps, starting from an earlier solution.
  BedSolution solve(const BedSolution& earlier, double tolerance, Convergence& total) const {
    Vector shift = foundation.imposed;
    shift.resize(states.size());
    if (!earlier.forces.empty()) {
      shift = foundation.read(earlier.unknowns);
      add_scaled(shift, -1, gaps(earlier));
      add_scaled(shift, -1, bed.compression(earlier.forces));
    }
    BedSolution solution = bed.solve(shift);
    const Vector moved = elastic_only(states, foundation.read(solution.unknowns), 1);
    Convergence own;
    const Vector change =
        gmres([&](const Vector& x) { return elastic_only(states, change_of_gaps(bed.respond(x)), 1); },
              elastic_only(states, gaps(solution), -1), tolerance * std::sqrt(dot(moved, moved)), own);
    total.iterations += own.iterations;
    if (own.iterations == 0) return solution;
    add_scaled(shift, 1, change);
    return bed.solve(shift);
  }
};

/// The steps of `balance`. docs/methods/contact-and-slip.md derives them.
class ContactIteration {
 public:
  ContactIteration(const Foundation& foundation, GroundResponse& ground, Balance& state, double final_tolerance)
      : foundation_(foundation),
        ground_(ground),
        state_(state),
        final_tolerance_(final_tolerance),
        bed_(spring_bed()) {}

  /// Closes the gaps of the elastic springs, with the others held at their bounds.
  void solve_linear_problem() {
    const Linear linear{foundation_, ground_, bed_, state_.states, state_.slip};
    state_.solution = linear.solve(state_.solution, tolerance_, state_.convergence);
    gaps_ = linear.gaps(state_.solution);
    settlement_ = largest_size(foundation_.read(state_.solution.unknowns));
  }

  /// Holds each spring that passes a bound, and frees each whose gap has closed. Returns whether any changed.
  bool update_contact_and_slip() {
    if (is_weightless()) return false;
    const double slack = slack_in_tolerances * tolerance_ * settlement_;
    if (!active_set_.update(foundation_.springs, state_.solution.forces, gaps_, slack, state_.states)) return false;
    follow_curves();
    bed_ = spring_bed();
    return true;
  }

  bool stands() const { return is_weightless() || bed_.stands(state_.solution); }

  /// Moves the moduli towards the strain law and the slip towards its curves, and tightens the linear solves as
  /// both settle. Returns whether the solution must be found again.
  bool update_moduli_and_slip() {
    const double softening = ground_.soften(state_.solution.forces), misfit = follow_curves();
    const bool on_curves = misfit <= slack_in_tolerances * final_tolerance_;
    if (softening == 0 && on_curves && tolerance_ == final_tolerance_) return false;
    if (softening == 0 && !on_curves && ++slip_steps_ > max_slip_steps)
      throw NotConverged("the slip of the piles did not converge: set shaft = \"slip\"");
    if (std::max(softening, misfit) > stale_bed_change) bed_ = spring_bed();
    // Each of Newton's steps squares the misfit.
    const double change = std::max(softening, misfit * misfit);
    tolerance_ = std::clamp(change / precision_over_moduli, final_tolerance_, tolerance_);
    return true;
  }

  /// The largest gap left at an elastic spring, over the largest settlement.
  double residual() const {
    return settlement_ > 0 ? largest_size(elastic_only(state_.states, gaps_, 1)) / settlement_ : 0;
  }

 private:
  /// A raft with no load and no piles could hover anywhere above the ground, so it is taken to follow it.
  bool is_weightless() const { return foundation_.piles() == 0 && largest_size(foundation_.loads) == 0; }

  SpringBed spring_bed() const {
    return {foundation_,   ground_,
            state_.states, patch_compliances(foundation_, ground_),
            state_.scale,  state_.slip.compliances};
  }

  /// Takes new tangents at the present forces. Returns by how much the old ones missed the curves there, over the
  /// largest settlement.
  double follow_curves() {
    const Vector& forces = state_.solution.forces;
    const SlipLines old = std::exchange(state_.slip, slip_tangents(foundation_, forces));
    double misfit = 0;
    for (size_t i = 0; i < old.offsets.size(); ++i) {
      const double force = foundation_.springs[i].bounded(forces[i]);
      misfit = std::max(
          misfit, std::abs(foundation_.springs[i].curve.slip(force) - old.offsets[i] - old.compliances[i] * force));
    }
    return misfit > 0 ? misfit / std::max(settlement_, misfit) : 0;
  }

  const Foundation& foundation_;
  GroundResponse& ground_;
  Balance& state_;
  double final_tolerance_;
  SpringBed bed_;
  ActiveSet active_set_;
  double tolerance_ = loose_tolerance;
  Vector gaps_;
  double settlement_ = 0;
  int slip_steps_ = 0;
};

/// Without an earlier solution, each curve starts as a line through its origin.
SlipLines first_slip_lines(const Foundation& foundation, const Vector& forces) {
  if (!forces.empty()) return slip_tangents(foundation, forces);
  Vector working;
  for (const InterfaceSpring& spring : foundation.springs) working.push_back(first_mobilisation * spring.upper);
  SlipLines lines = slip_tangents(foundation, working);
  std::ranges::fill(lines.offsets, 0.0);
  return lines;
}

}  // namespace

void throw_unsupported() {
  throw NoSolution(
      "the foundation overturns or plunges: its raft and piles cannot balance the loads. Move the loads inward, or "
      "add or lengthen piles");
}

bool ActiveSet::update(const std::vector<InterfaceSpring>& springs, const Vector& forces, const Vector& gaps,
                       double slack, std::vector<SpringState>& states) {
  const double force_scale = largest_size(forces), gap_scale = largest_size(gaps);
  std::vector<std::pair<double, size_t>> wrong;
  for (size_t i = 0; i < springs.size(); ++i) {
    if (springs[i].lower == springs[i].upper) continue;
    if (states[i] == SpringState::elastic) {
      const double excess = std::max(springs[i].lower - forces[i], forces[i] - springs[i].upper);
      if (excess > force_rounding * force_scale) wrong.emplace_back(excess / force_scale, i);
    } else if (const double closing = states[i] == SpringState::at_lower ? gaps[i] : -gaps[i]; closing > slack) {
      wrong.emplace_back(closing / gap_scale, i);
    }
  }
  if (wrong.empty()) {
    *this = {};
    return false;
  }
  if (++rounds_ > max_active_set_rounds)
    throw NotConverged("the contact and slip of raft and piles did not converge: try another spacing");
  // Changing all at once can cycle. When it stops gaining, change only the worst, and ever fewer.
  stalled_ = wrong.size() < fewest_ ? 0 : stalled_ + 1;
  fewest_ = std::min(fewest_, wrong.size());
  if (stalled_ > patient_rounds) {
    std::sort(wrong.rbegin(), wrong.rend());
    wrong.resize(std::max<size_t>(1, wrong.size() >> std::min((stalled_ - 6) / 3, 30)));
  }
  for (const auto& [size, i] : wrong) {
    states[i] = states[i] != SpringState::elastic ? SpringState::elastic
                : forces[i] < springs[i].lower    ? SpringState::at_lower
                                                  : SpringState::at_upper;
  }
  return true;
}

std::vector<SpringState> initial_states(const Foundation& foundation) {
  std::vector<SpringState> states;
  states.reserve(foundation.springs.size());
  for (const InterfaceSpring& spring : foundation.springs)
    states.push_back(spring.lower == spring.upper ? SpringState::at_lower : SpringState::elastic);
  return states;
}

Vector patch_compliances(const Foundation& foundation, const GroundResponse& ground) {
  const RaftGrid& grid = foundation.grid;
  const double local = ground.local_flexibility(), per_length = local / std::sqrt(grid.hx * grid.hy);
  const double bending_length = std::cbrt(bending_stiffness(foundation.model->raft, grid) * per_length);
  const double flexibility = std::max(
      local, per_length * std::min(0.7 * bending_length, std::min(grid.box.width(), grid.box.length()) / 4));
  Vector compliances;
  compliances.reserve(grid.patches.size());
  for (const ContactPatch& patch : grid.patches) compliances.push_back(flexibility / patch.area);
  return compliances;
}

double stiffness_scale(const Foundation& foundation, const Vector& compliances) {
  const RaftGrid& grid = foundation.grid;
  double total = 0;
  for (const double compliance : compliances) total += 1 / compliance;
  for (const PileMesh& pile_mesh : foundation.layout.meshes)
    total += pile_mesh.axial_stiffness / pile_mesh.depths.back();
  const double enough = 100 * total * std::pow(std::max(grid.box.width(), grid.box.length()), 4) / grid.box.area();
  const double stiffness = bending_stiffness(foundation.model->raft, grid);
  return std::isinf(stiffness) ? 1 : std::min(1.0, enough / stiffness);
}

Balance balance(const Foundation& foundation, GroundResponse& ground, Balance start, double final_tolerance) {
  Balance result = std::move(start);
  result.convergence = {};
  if (result.states.empty()) result.states = initial_states(foundation);
  result.scale = stiffness_scale(foundation, patch_compliances(foundation, ground));

  result.slip = first_slip_lines(foundation, result.solution.forces);

  ContactIteration iteration(foundation, ground, result, final_tolerance);
  do {
    do {
      iteration.solve_linear_problem();
    } while (iteration.update_contact_and_slip());
    if (!iteration.stands()) throw_unsupported();
  } while (iteration.update_moduli_and_slip());

  result.convergence.residual = iteration.residual();
  if (!(result.convergence.residual < lost_precision * final_tolerance))
    throw NotConverged("the solve lost its precision: check the stiffnesses and the spacing");
  return result;
}

BedSolution adjoint(const Foundation& foundation, const DepthInfluence& ground, const SpringBed& bed,
                    const Balance& about, const Vector& nodal, const Vector& imposed, double tolerance) {
  const std::vector<SpringState>& states = about.states;
  const auto gaps = [&](const BedSolution& solution) {
    return gaps_of(foundation, solution, ground.settle_transposed(solution.forces), about.slip.compliances);
  };
  const BedSolution first = bed.respond(imposed, nodal);
  Vector right = imposed;
  add_scaled(right, -1, gaps(first));
  right = elastic_only(states, right, 1);
  Convergence convergence;
  Vector shift = gmres([&](const Vector& x) { return elastic_only(states, gaps(bed.respond(x)), 1); }, right,
                       tolerance * std::sqrt(dot(right, right)), convergence);
  add_scaled(shift, 1, imposed);
  return bed.respond(shift, nodal);
}

Balance iterate_springs(const Foundation& foundation, GroundResponse& ground) {
  const size_t patches = foundation.patches();
  Balance result{.states = initial_states(foundation)};
  // The first springs are those of the loads on a raft without stiffness (Eq. 2.1.1-12), spread as their mean.
  Vector forces(foundation.springs.size());
  double area = 0;
  for (const ContactPatch& patch : foundation.grid.patches) area += patch.area;
  const double pressure =
      foundation.model->raft.contact ? resultant(foundation.grid, foundation.loads)[0] / area : 0;
  for (size_t i = 0; i < patches; ++i) forces[i] = pressure * foundation.grid.patches[i].area;
  Vector compliances = patch_compliances(foundation, ground);
  result.scale = stiffness_scale(foundation, compliances);
  for (int& pass = result.convergence.iterations; pass < 20'000; ++pass) {
    const double change = ground.soften(forces);
    Vector shift = ground.settle(forces);
    if (pass > 0) {
      const Vector moved = foundation.read(result.solution.unknowns);
      double& worst = result.convergence.residual;
      worst = 0;
      for (size_t i = 0; i < patches; ++i) {
        if (forces[i] > 1e-9 * pressure * area / patches)
          worst = std::max(worst, std::abs(moved[i] - shift[i]) / largest_size(moved));
      }
      if (worst < 1e-8 && change == 0) return result;
    }
    for (size_t i = 0; i < patches; ++i) {
      if (forces[i] > 0 && shift[i] > 0) compliances[i] = shift[i] / forces[i];
      shift[i] = 0;
    }
    ActiveSet active;
    for (bool changed = true; changed;) {
      const SpringBed bed(foundation, ground, result.states, compliances, result.scale);
      // A pile's held pieces shorten it too, which its elastic ones see as a shift.
      Vector moved_ends = shift;
      foundation.add_give(bed.held(), moved_ends);
      result.solution = bed.solve(moved_ends);
      const double slack = 1e-9 * largest_size(foundation.read(result.solution.unknowns));
      changed = active.update(foundation.springs, result.solution.forces,
                              gaps_of(foundation, result.solution, shift), slack, result.states);
      if (!changed && !bed.stands(result.solution)) throw_unsupported();
    }
    forces = result.solution.forces;
  }
  throw NotConverged("the spring iteration did not converge: use the interaction matrix");
}

}  // namespace kiso
