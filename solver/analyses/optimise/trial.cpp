#include "analyses/optimise/trial.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interaction/checks.hpp"
#include "interaction/whole.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

/// A trial only steers the search, whose answer is solved again in full.
constexpr double trial_tolerance = 1e-4;
/// An estimate leaves out how the changes act on one another, which is a larger error than this.
constexpr double adjoint_tolerance = 1e-2;
/// One pile alone is swept until no force moves by this share of the largest, or this often.
constexpr double sweep_tolerance = 1e-4;
constexpr int max_sweeps = 300;

/// Each watched constraint costs an adjoint solve, so a limit has at most this many.
constexpr size_t max_watched = 40;
/// The raft is divided into neighbourhoods, of about one pile each, whose highest constraint stands for the rest.
constexpr double neighbourhoods_per_pile = 0.8, fewest_neighbourhoods = 9;
/// Their radius is a little short, so that rounding does not decide about nodes that lie exactly that far apart.
constexpr double radius_share = 0.97;
/// A constraint below this share of the limit, or of the highest, is not reached in one step.
constexpr double least_watched_share = 0.5;
constexpr double least_watched_resistance = 0.6;
/// Values that agree to this share belong to places that are mirror images.
constexpr double twin_rounding = 1e-9;

/// A pile's forces when its head is held and the ground around it is moved, by projected Gauss-Seidel.
/// `forces` is by depth interval, and comes in as the first guess.
void settle_alone(const PileMesh& pile_mesh, const Matrix& own, const double* movements, Vector& forces) {
  const size_t n = pile_mesh.size();
  Matrix block(n, n);
  Vector pieces(n), gaps(n);
  for (size_t b = 0; b < n; ++b) {
    for (size_t a = 0; a < n; ++a) block(a, b) = own(pile_mesh.intervals[a], pile_mesh.intervals[b]);
    gaps[b] = movements[pile_mesh.intervals[b]];
  }
  block = whole_flexibility(pile_mesh, std::move(block));
  for (size_t i = 0; i < n; ++i) {
    pieces[i] = pile_mesh.springs[i].bounded(forces[pile_mesh.intervals[i]]);
    add_scaled(gaps, -pieces[i], {block.column(i), n});
  }
  for (int sweep = 0; sweep < max_sweeps; ++sweep) {
    double moved = 0;
    for (size_t i = 0; i < n; ++i) {
      const InterfaceSpring& spring = pile_mesh.springs[i];
      const double change =
          spring.bounded(spring.curve.force_for(gaps[i] + block(i, i) * pieces[i], block(i, i))) - pieces[i];
      pieces[i] += change;
      add_scaled(gaps, -change, {block.column(i), n});
      moved = std::max(moved, std::abs(change));
    }
    if (moved <= sweep_tolerance * largest_size(pieces)) break;
  }
  std::fill(forces.begin(), forces.end(), 0.0);
  for (size_t i = 0; i < n; ++i) forces[pile_mesh.intervals[i]] = pieces[i];
}

}  // namespace

Trial::Trial(const Space& space, size_t load_case, const RaftOptions& options)
    : space_(space),
      load_case_(load_case),
      options_(options),
      removed_(space.piles.size()),
      foundation_(set_up(space.building_at(space.largest()), options, load_case)) {
  for (size_t s = 0; s < foundation_.size(); ++s)
    loads_.push_back(
        resultant_on(foundation_.supports[s].model.raft.plan, space.building->situations[load_case].loadings[s]));
  std::vector<Pile> kinds, all;
  std::vector<size_t> first_of_kind;
  for (size_t p = 0; p < space.piles.size(); ++p) {
    Pile kind = pile(p);
    // Where the ground differs from place to place, so does each pile.
    if (space.building->site.holes() == 1 && foundation_.between.empty()) kind.at = {};
    kind_of_.push_back(std::find(kinds.begin(), kinds.end(), kind) - kinds.begin());
    if (kind_of_.back() < kinds.size()) continue;
    kinds.push_back(kind);
    first_of_kind.push_back(p);
    for (size_t choice = 0; choice < space.values.size(); ++choice)
      all.push_back(space.pile_at(p, static_cast<int>(choice)));
  }
  PileLayout layout = lay_out(foundation_.supports[0].model.ground, all, is_papers(options.method), [&](size_t n) {
    const auto [s, index] = space.places[first_of_kind[n / space.values.size()]];
    return foundation_.supports[s].holes_around(index);
  });
  for (MeshedSupport& support : foundation_.supports) support.layout.intervals = layout.intervals;
  meshes_.resize(kinds.size());
  for (size_t n = 0; n < all.size(); ++n) {
    PileMesh& pile_mesh = meshes_[n / space.values.size()].emplace_back(std::move(layout.meshes[n]));
    if (space.removes(static_cast<int>(n % space.values.size())))
      pile_mesh.springs.assign(pile_mesh.size(), InterfaceSpring{});
  }
}

const Pile& Trial::pile(size_t index) const {
  return foundation_.supports[space_.places[index].support].model.piles[space_.places[index].index];
}

Matrix Trial::side_by_side(const std::vector<Matrix>& each) const {
  Matrix all(foundation_.supports[0].layout.intervals.size(), space_.piles.size());
  for (size_t p = 0; p < all.columns(); ++p)
    std::copy_n(each[space_.places[p].support].column(space_.places[p].index), all.rows(), all.column(p));
  return all;
}

Matrix Trial::pile_forces() const {
  std::vector<Matrix> each;
  for (size_t s = 0; s < foundation_.size(); ++s)
    each.push_back(by_interval(foundation_.supports[s], solutions_[s].forces));
  return side_by_side(each);
}

void Trial::place(const Choice& choice) {
  choice_ = choice;
  const Matrix before = balance_.supports.empty() ? Matrix() : pile_forces();
  for (size_t v = 0; v < choice.size(); ++v) {
    for (const size_t p : space_.variables[v]) {
      const auto [s, index] = space_.places[p];
      foundation_.supports[s].model.piles[index] = space_.pile_at(p, choice[v]);
      foundation_.supports[s].layout.meshes[index] = meshes_[kind_of_[p]][choice[v]];
      removed_[p] = space_.removes(choice[v]);
    }
  }
  for (MeshedSupport& support : foundation_.supports) attach_piles(support);
  // The number of piles at a place changes their distances to everything else.
  if (!ground_ || (space_.range.vary == Vary::count && !is_papers(options_.method))) {
    ground_ = make_ground(foundation_, options_);
    influence_ = &dynamic_cast<const DepthInfluence&>(*ground_);
  }
  ground_->start_again(trial_tolerance);
  for (size_t s = 0, p = 0; s < balance_.supports.size(); ++s) {
    SupportBalance& start = balance_.supports[s];
    start.states.clear();
    start.solution.forces.resize(foundation_.supports[s].patches());
    for (const PileMesh& pile_mesh : foundation_.supports[s].layout.meshes) {
      for (const size_t interval : pile_mesh.intervals) start.solution.forces.push_back(before(interval, p));
      ++p;
    }
  }
}

void Trial::solve(const Choice& choice) {
  place(choice);
  Balance start = std::exchange(balance_, {});
  check_statics(foundation_);
  balance_ = balance(foundation_, *ground_, std::move(start), trial_tolerance / 10);
  solutions_ = balance_.solutions();
}

void Trial::add_to(Analysed& design) const {
  FoundationResult result = summarise(foundation_, balance_);
  Foundation built{std::vector<Support>(foundation_.size())};
  for (size_t p = 0; p < removed_.size(); ++p) {
    if (!removed_[p]) built.supports[space_.places[p].support].piles.push_back(pile(p));
  }
  for (size_t p = removed_.size(); p-- > 0;) {
    if (removed_[p]) result.whole.piles.erase(result.whole.piles.begin() + p);
  }
  add_uses(design, space_, load_case_, result, built);
}

// A code has many load cases, most of which leave the piles far from their resistance.
std::vector<Constraint> Trial::most_used_piles(std::vector<Constraint> all,
                                               const std::vector<std::pair<double, size_t>>& order) const {
  std::vector<Constraint> chosen;
  std::vector<bool> is_watched(space_.piles.size());
  for (const auto& [negative, pile] : order) {
    if (-negative < least_watched_resistance || chosen.size() == max_watched) break;
    if (is_watched[pile]) continue;
    const auto has_it = [&, pile = pile](const std::vector<size_t>& piles) {
      return std::ranges::count(piles, pile) > 0;
    };
    for (const size_t other : *std::ranges::find_if(space_.variables, has_it)) is_watched[other] = true;
    chosen.push_back(std::move(all[pile]));
  }
  return chosen;
}

// Adjoint solves are the cost, so the constraints are the highest of each neighbourhood, and one of each set of
// twins.
std::vector<Constraint> Trial::watched(Limited what) const {
  std::vector<Constraint> all = constraints_for(foundation_, solutions_, what), chosen;
  const bool of_piles = what == Limited::pile_force || what == Limited::pile_resistance;
  std::vector<std::pair<double, size_t>> order;
  for (size_t i = 0; i < all.size(); ++i)
    order.emplace_back(-all[i].read(solutions_) * per_resistance(all[i], pile(all[i].pile.value_or(0))), i);
  std::sort(order.begin(), order.end());
  const double neighbourhoods =
      std::clamp(neighbourhoods_per_pile * space_.piles.size(), fewest_neighbourhoods, 1.0 * max_watched);
  double area = 0;
  for (const MeshedSupport& support : foundation_.supports) area += support.model.raft.plan.area();
  const double radius = of_piles ? 0 : std::sqrt(area / neighbourhoods) * radius_share;
  const double least =
      least_watched_share * std::min(limit_on(space_.limits[load_case_], what).value(), -order[0].first);
  if (what == Limited::pile_resistance) return most_used_piles(std::move(all), order);
  std::vector<Point> taken;
  double last = 0;
  for (const auto& [negative, i] : order) {
    const bool twin = std::abs(-negative - last) < twin_rounding * last;
    if (!taken.empty() && !twin && (-negative <= least || chosen.size() == max_watched)) break;
    if (!twin &&
        std::any_of(taken.begin(), taken.end(), [&, i = i](Point p) { return distance(p, all[i].at) < radius; }))
      continue;
    taken.push_back(all[i].at);
    last = -negative;
    if (!twin) chosen.push_back(std::move(all[i]));
  }
  return chosen;
}

/// Intervals × piles: how much further each pile's head moves than the ground would at that depth interval without
/// the pile.
Matrix Trial::free_movements(const Solutions& solutions, bool transposed) const {
  Matrix movements = side_by_side(influence_->settle_intervals(forces_of(solutions), transposed));
  for (size_t p = 0; p < movements.columns(); ++p) {
    const MeshedSupport& support = foundation_.supports[space_.places[p].support];
    const double head =
        support.grid.read(support.heads[space_.places[p].index], solutions[space_.places[p].support].unknowns);
    for (size_t s = 0; s < movements.rows(); ++s) movements(s, p) = head - movements(s, p);
  }
  return movements;
}

std::vector<Matrix> Trial::force_changes() const {
  const Matrix movements = free_movements(solutions_, false), present = pile_forces();
  const size_t intervals = movements.rows(), choices = space_.values.size();
  const auto column = [&](const Matrix& matrix, size_t p) { return std::span(matrix.column(p), intervals); };
  std::vector<size_t> twin_of(space_.piles.size());
  for (const auto& piles : space_.variables) {
    for (const size_t p : piles) {
      twin_of[p] = *std::find_if(piles.begin(), piles.end(), [&](size_t other) {
        return kind_of_[other] == kind_of_[p] &&
               largest_difference(column(movements, p), column(movements, other)) <=
                   1e-7 * largest_size(column(movements, p));
      });
    }
  }
  std::vector<Matrix> changes(space_.piles.size());
  parallel_for(changes.size(), 5e3 * choices * changes.size(), [&](size_t p) {
    if (twin_of[p] != p) return;
    changes[p] = Matrix(intervals, choices);
    const Matrix own = influence_->own_flexibility(space_.places[p].support, space_.places[p].index);
    Vector forces(present.column(p), present.column(p) + intervals);
    for (size_t choice = choices; choice-- > 0;) {
      settle_alone(meshes_[kind_of_[p]][choice], own, movements.column(p), forces);
      for (size_t s = 0; s < intervals; ++s) changes[p](s, choice) = forces[s] - present(s, p);
    }
  });
  for (size_t p = 0; p < changes.size(); ++p) {
    if (twin_of[p] != p) changes[p] = changes[twin_of[p]];
  }
  return changes;
}

// By reciprocity a constraint falls by (a further force on a pile) × (that pile's free movement in the adjoint
// solution), whose loads are the constraint's own weights.
Matrix Trial::influence_on(const Constraint& constraint, const FoundationBed& bed) const {
  PerSupport nodal, on_springs;
  for (const MeshedSupport& support : foundation_.supports) {
    nodal.emplace_back(support.loads.size());
    on_springs.emplace_back(support.springs.size());
  }
  for (const auto& [support, unknown, weight] : constraint.on_unknowns) nodal[support][unknown] += weight;
  Vector& own = on_springs[constraint.support];
  std::fill(own.begin() + constraint.first_spring, own.begin() + constraint.end_spring, constraint.per_force);
  const Vector imposed = joined(on_springs);
  Matrix influence =
      free_movements(adjoint(foundation_, *influence_, bed, balance_, nodal, imposed, adjoint_tolerance), true);
  if (constraint.pile) {
    for (size_t s = 0; s < influence.rows(); ++s) influence(s, *constraint.pile) -= constraint.per_force;
  }
  return influence;
}

Estimate Trial::estimate_of(const Constraint& constraint, const Matrix& influence,
                            const std::vector<Matrix>& force_changes) const {
  const size_t choices = space_.values.size(), intervals = influence.rows();
  Estimate found{load_case_, constraint.what, constraint.read(solutions_),
                 Matrix(choices, space_.variables.size())};
  for (size_t v = 0; v < space_.variables.size(); ++v) {
    const std::vector<size_t>& piles = space_.variables[v];
    const bool reads_own_pile =
        constraint.pile && std::find(piles.begin(), piles.end(), *constraint.pile) != piles.end();
    for (size_t choice = 0; choice < choices; ++choice) {
      double& change = found.changes(choice, v);
      for (const size_t p : piles)
        change -= dot({force_changes[p].column(choice), intervals}, {influence.column(p), intervals});
      if (!reads_own_pile) continue;
      // The constraint is on one pile of a group, so it also changes with their number.
      const int count = space_.pile_at(*constraint.pile, static_cast<int>(choice)).count;
      change = (found.value + change) * pile(*constraint.pile).count / count - found.value;
    }
  }
  return found;
}

double Trial::per_resistance(const Constraint& constraint, const Pile& pile) const {
  if (constraint.what != Limited::pile_resistance) return 1;
  return share_of_resistance(space_.limits[load_case_], pile, std::copysign(pile.count, constraint.per_force));
}

// A pile's resistance changes with its own choice, and its force with every choice.
Estimate Trial::as_share(Estimate force, const Constraint& constraint) const {
  if (constraint.what != Limited::pile_resistance || !constraint.pile) return force;
  const double now = per_resistance(constraint, pile(*constraint.pile));
  for (size_t v = 0; v < space_.variables.size(); ++v) {
    const bool own = std::ranges::count(space_.variables[v], *constraint.pile) > 0;
    for (size_t choice = 0; choice < space_.values.size(); ++choice) {
      const double then =
          own ? per_resistance(constraint, space_.pile_at(*constraint.pile, static_cast<int>(choice))) : now;
      force.changes(choice, v) = (force.value + force.changes(choice, v)) * then - force.value * now;
    }
  }
  force.value *= now;
  return force;
}

Estimate Trial::estimate_of_bearing(size_t s) const {
  const Limits& limits = space_.limits[load_case_];
  const auto carried = [&](const Pile& one, bool removed) {
    return removed ? 0 : one.count * limits.pile_resistance(one, false);
  };
  const auto is_its_own = [&](size_t p) { return space_.places[p].support == s; };
  double resistance = whole_resistance(limits, s, {});
  for (size_t p = 0; p < space_.piles.size(); ++p) resistance += is_its_own(p) ? carried(pile(p), removed_[p]) : 0;
  const double load = std::max(resultant(foundation_.supports[s].grid, foundation_.supports[s].loads)[0], 0.0);
  Estimate found{load_case_, Limited::bearing, load / resistance,
                 Matrix(space_.values.size(), space_.variables.size())};
  // The limit is reached exactly when the resistance has fallen to the load, so the estimate is made true there.
  for (size_t v = 0; v < space_.variables.size(); ++v) {
    for (int choice = 0; choice < static_cast<int>(space_.values.size()); ++choice) {
      for (const size_t p : space_.variables[v]) {
        if (!is_its_own(p)) continue;
        found.changes(choice, v) +=
            (carried(pile(p), removed_[p]) - carried(space_.pile_at(p, choice), space_.removes(choice))) /
            resistance;
      }
    }
  }
  return found;
}

Vector Trial::shares_alone_at(const Choice& choice) const {
  std::vector<Support> supports(foundation_.size());
  std::vector<std::vector<size_t>> variables(supports.size());
  for (size_t v = 0; v < choice.size(); ++v) {
    for (const size_t p : space_.removes(choice[v]) ? std::vector<size_t>() : space_.variables[v]) {
      supports[space_.places[p].support].piles.push_back(space_.pile_at(p, choice[v]));
      variables[space_.places[p].support].push_back(v);
    }
  }
  Vector most(choice.size());
  for (size_t s = 0; s < supports.size(); ++s) {
    supports[s].raft.plan = foundation_.supports[s].model.raft.plan;
    const Vector shares = shares_alone(space_.limits[load_case_], supports[s], loads_[s]);
    for (size_t p = 0; p < shares.size(); ++p) most[variables[s][p]] = std::max(most[variables[s][p]], shares[p]);
  }
  return most;
}

// Statics gives what each choice would do exactly, though not what several do together.
void Trial::estimate_alone(std::vector<Estimate>& estimates) const {
  const Vector now = shares_alone_at(choice_);
  std::vector<Estimate> each;
  for (const double share : now)
    each.push_back({load_case_, Limited::piles_alone, share, Matrix(space_.values.size(), choice_.size())});
  for (size_t v = 0; v < choice_.size(); ++v) {
    Choice other = choice_;
    for (other[v] = 0; other[v] < static_cast<int>(space_.values.size()); ++other[v]) {
      const Vector then = shares_alone_at(other);
      for (size_t i = 0; i < each.size(); ++i) each[i].changes(other[v], v) = then[i] - now[i];
    }
  }
  std::ranges::move(each, std::back_inserter(estimates));
}

void Trial::estimate(std::vector<Estimate>& estimates) const {
  const std::vector<Matrix> changes = force_changes();
  const FoundationBed bed(foundation_, *ground_, balance_.supports);
  for (const Limited what : all_limited) {
    if (!limit_on(space_.limits[load_case_], what)) continue;
    if (what == Limited::bearing) {
      for (size_t s = 0; s < foundation_.size(); ++s) estimates.push_back(estimate_of_bearing(s));
      continue;
    }
    if (what == Limited::piles_alone) {
      estimate_alone(estimates);
      continue;
    }
    const std::vector<Constraint> constraints = watched(what);
    const size_t first = estimates.size();
    estimates.resize(first + constraints.size());
    parallel_try(constraints.size(), 1e4 * constraints.size() * foundation_.springs(), [&](size_t i) {
      estimates[first + i] = estimate_of(constraints[i], influence_on(constraints[i], bed), changes);
    });
    // This asks Limits::pile_resistance, which need not be safe for threads.
    for (size_t i = 0; i < constraints.size(); ++i)
      estimates[first + i] = as_share(std::move(estimates[first + i]), constraints[i]);
  }
}

}  // namespace kiso
