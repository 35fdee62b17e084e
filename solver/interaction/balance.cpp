#include "interaction/balance.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

constexpr double loose_tolerance = 1e-4;

/// By how much the raft moves each link beyond the ground's `settlements` and what gives between them.
Vector gaps_of(const Foundation& foundation, const BedSolution& solution, Vector settlements) {
  foundation.add_give(solution.forces, settlements);
  Vector result = foundation.read(solution.unknowns);
  add_scaled(result, -1, settlements);
  return result;
}

Vector elastic_only(const std::vector<LinkState>& states, Vector values, double factor) {
  for (size_t i = 0; i < values.size(); ++i) values[i] = states[i] == LinkState::elastic ? factor * values[i] : 0;
  return values;
}

/// The foundation, the ground and one choice of states: a linear problem.
struct Linear {
  const Foundation& foundation;
  const GroundResponse& ground;
  const SpringBed& bed;
  const std::vector<LinkState>& states;

  /// Of a change in the solution.
  Vector change_of_gaps(const BedSolution& solution) const {
    return gaps_of(foundation, solution, ground.settle(solution.forces));
  }

  Vector gaps(const BedSolution& solution) const {
    Vector result = change_of_gaps(solution);
    for (const Vector& more : {ground.offset(), foundation.imposed}) {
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

}  // namespace

void throw_unsupported() {
  throw NoSolution(
      "the foundation overturns or plunges: its raft and piles cannot balance the loads. Move the loads inward, or "
      "add or lengthen piles");
}

bool ActiveSet::update(const std::vector<Link>& links, const Vector& forces, const Vector& gaps, double slack,
                       std::vector<LinkState>& states) {
  const double force_scale = largest_size(forces), gap_scale = largest_size(gaps);
  std::vector<std::pair<double, size_t>> wrong;
  for (size_t i = 0; i < links.size(); ++i) {
    if (links[i].lower == links[i].upper) continue;
    if (states[i] == LinkState::elastic) {
      const double excess = std::max(links[i].lower - forces[i], forces[i] - links[i].upper);
      if (excess > 1e-10 * force_scale) wrong.emplace_back(excess / force_scale, i);
    } else if (const double closing = states[i] == LinkState::at_lower ? gaps[i] : -gaps[i]; closing > slack) {
      wrong.emplace_back(closing / gap_scale, i);
    }
  }
  if (wrong.empty()) {
    *this = {};
    return false;
  }
  if (++rounds_ > 400)
    throw NoSolution(
        "the contact and slip of raft and piles did not converge: the loads are near what they can carry");
  // Changing all at once can cycle. When it stops gaining, change only the worst, and ever fewer.
  stalled_ = wrong.size() < fewest_ ? 0 : stalled_ + 1;
  fewest_ = std::min(fewest_, wrong.size());
  if (stalled_ > 8) {
    std::sort(wrong.rbegin(), wrong.rend());
    wrong.resize(std::max<size_t>(1, wrong.size() >> std::min((stalled_ - 6) / 3, 30)));
  }
  for (const auto& [size, i] : wrong) {
    states[i] = states[i] != LinkState::elastic ? LinkState::elastic
                : forces[i] < links[i].lower    ? LinkState::at_lower
                                                : LinkState::at_upper;
  }
  return true;
}

std::vector<LinkState> initial_states(const Foundation& foundation) {
  std::vector<LinkState> states;
  states.reserve(foundation.links.size());
  for (const Link& link : foundation.links)
    states.push_back(link.lower == link.upper ? LinkState::at_lower : LinkState::elastic);
  return states;
}

Vector bearing_compliances(const Foundation& foundation, const GroundResponse& ground) {
  const RaftGrid& grid = foundation.grid;
  const double local = ground.local_flexibility(), per_length = local / std::sqrt(grid.hx * grid.hy);
  const double reach = std::cbrt(bending_stiffness(foundation.model->raft, grid) * per_length);
  const double flexibility =
      std::max(local, per_length * std::min(0.7 * reach, std::min(grid.box.width(), grid.box.length()) / 4));
  Vector compliances;
  compliances.reserve(grid.bearings.size());
  for (const Bearing& bearing : grid.bearings) compliances.push_back(flexibility / bearing.area);
  return compliances;
}

double stiffness_scale(const Foundation& foundation, const Vector& compliances) {
  const RaftGrid& grid = foundation.grid;
  double total = 0;
  for (const double compliance : compliances) total += 1 / compliance;
  for (const PileChain& chain : foundation.layout.chains) total += chain.axial_stiffness / chain.depths.back();
  const double enough = 100 * total * std::pow(std::max(grid.box.width(), grid.box.length()), 4) / grid.box.area();
  const double stiffness = bending_stiffness(foundation.model->raft, grid);
  return std::isinf(stiffness) ? 1 : std::min(1.0, enough / stiffness);
}

Balance balance(const Foundation& foundation, GroundResponse& ground, Balance start, double final_tolerance) {
  Balance result = std::move(start);
  result.convergence = {};
  if (result.states.empty()) result.states = initial_states(foundation);
  const auto build = [&] {
    return SpringBed(foundation, ground, result.states, bearing_compliances(foundation, ground), result.scale);
  };
  result.scale = stiffness_scale(foundation, bearing_compliances(foundation, ground));
  SpringBed bed = build();
  ActiveSet active;
  // The linear solves are only as tight as the states and the moduli are settled.
  for (double tolerance = loose_tolerance;;) {
    const Linear linear{foundation, ground, bed, result.states};
    result.solution = linear.solve(result.solution, tolerance, result.convergence);
    const Vector gaps = linear.gaps(result.solution);
    const double settlement = largest_size(foundation.read(result.solution.unknowns));
    if (active.update(foundation.links, result.solution.forces, gaps, 10 * tolerance * settlement, result.states)) {
      bed = build();
      continue;
    }
    if (!bed.stands(result.solution)) throw_unsupported();
    const double change = ground.soften(result.solution.forces);
    if (change == 0 && tolerance == final_tolerance) {
      result.convergence.residual =
          settlement > 0 ? largest_size(elastic_only(result.states, gaps, 1)) / settlement : 0;
      if (!(result.convergence.residual < 1e4 * final_tolerance))
        throw NoSolution("the solve lost its precision: check the stiffnesses and the spacing");
      return result;
    }
    if (change > 0.1) bed = build();
    tolerance = std::clamp(change / 30, final_tolerance, tolerance);
  }
}

BedSolution adjoint(const Foundation& foundation, const SiteResponse& ground, const SpringBed& bed,
                    const std::vector<LinkState>& states, const Vector& nodal, const Vector& imposed,
                    double tolerance) {
  const auto gaps = [&](const BedSolution& solution) {
    return gaps_of(foundation, solution, ground.settle_transposed(solution.forces));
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
  const size_t bearings = foundation.bearings();
  Balance result{.states = initial_states(foundation)};
  // The first springs are those of the loads on a raft without stiffness (Eq. 2.1.1-12), spread as their mean.
  Vector forces(foundation.links.size());
  double area = 0;
  for (const Bearing& bearing : foundation.grid.bearings) area += bearing.area;
  const double pressure =
      foundation.model->raft.contact ? resultant(foundation.grid, foundation.loads)[0] / area : 0;
  for (size_t i = 0; i < bearings; ++i) forces[i] = pressure * foundation.grid.bearings[i].area;
  Vector compliances = bearing_compliances(foundation, ground);
  result.scale = stiffness_scale(foundation, compliances);
  for (int& pass = result.convergence.iterations; pass < 20'000; ++pass) {
    const double change = ground.soften(forces);
    Vector shift = ground.settle(forces);
    if (pass > 0) {
      const Vector moved = foundation.read(result.solution.unknowns);
      double& worst = result.convergence.residual = 0;
      for (size_t i = 0; i < bearings; ++i) {
        if (forces[i] > 1e-9 * pressure * area / bearings)
          worst = std::max(worst, std::abs(moved[i] - shift[i]) / largest_size(moved));
      }
      if (worst < 1e-8 && change == 0) return result;
    }
    for (size_t i = 0; i < bearings; ++i) {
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
      changed = active.update(foundation.links, result.solution.forces, gaps_of(foundation, result.solution, shift),
                              slack, result.states);
      if (!changed && !bed.stands(result.solution)) throw_unsupported();
    }
    forces = result.solution.forces;
  }
  throw NoSolution("the spring iteration did not converge: use the interaction matrix");
}

}  // namespace kiso
