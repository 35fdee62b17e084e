#include "analyses/optimise/trial.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "interaction/checks.hpp"
#include "interaction/summary.hpp"
#include "methods/ground_choice.hpp"
#include "numerics/parallel.hpp"

namespace kiso {
namespace {

constexpr double trial_tolerance = 1e-4, adjoint_tolerance = 3e-3;

/// A pile's forces when its head is held and the ground around it is moved, by projected Gauss-Seidel.
/// `forces` is by site, and comes in as the first guess.
void settle_alone(const PileChain& chain, const Matrix& own, const double* movements, Vector& forces) {
  const size_t n = chain.size();
  Matrix block(n, n);
  Vector pieces(n), gaps(n);
  for (size_t b = 0; b < n; ++b) {
    for (size_t a = 0; a < n; ++a) block(a, b) = own(chain.sites[a], chain.sites[b]);
    gaps[b] = movements[chain.sites[b]];
  }
  block = whole_flexibility(chain, std::move(block));
  for (size_t i = 0; i < n; ++i) {
    pieces[i] = std::clamp(forces[chain.sites[i]], chain.links[i].lower, chain.links[i].upper);
    add_scaled(gaps, -pieces[i], {block.column(i), n});
  }
  for (int sweep = 0; sweep < 300; ++sweep) {
    double moved = 0;
    for (size_t i = 0; i < n; ++i) {
      const double change =
          std::clamp(pieces[i] + gaps[i] / block(i, i), chain.links[i].lower, chain.links[i].upper) - pieces[i];
      pieces[i] += change;
      add_scaled(gaps, -change, {block.column(i), n});
      moved = std::max(moved, std::abs(change));
    }
    if (moved <= 1e-4 * largest_size(pieces)) break;
  }
  std::fill(forces.begin(), forces.end(), 0.0);
  for (size_t i = 0; i < n; ++i) forces[chain.sites[i]] = pieces[i];
}

}  // namespace

Trial::Trial(const Space& space, size_t load_case, const RaftOptions& options)
    : space_(space), load_case_(load_case), options_(options), model_(space.model_at(space.largest(), load_case)) {
  std::vector<std::string> unused;
  foundation_ = prepare(model_, options, unused);
  std::vector<Pile> kinds, all;
  for (size_t p = 0; p < model_.piles.size(); ++p) {
    Pile pile = model_.piles[p];
    pile.at = {};
    kind_of_.push_back(std::find(kinds.begin(), kinds.end(), pile) - kinds.begin());
    if (kind_of_.back() < kinds.size()) continue;
    kinds.push_back(pile);
    for (size_t choice = 0; choice < space.values.size(); ++choice)
      all.push_back(space.pile_at(p, static_cast<int>(choice)));
  }
  PileLayout layout = lay_out(model_.ground, all, is_papers(options.method));
  foundation_.layout.sites = layout.sites;
  chains_.resize(kinds.size());
  for (size_t n = 0; n < all.size(); ++n) {
    PileChain& chain = chains_[n / space.values.size()].emplace_back(std::move(layout.chains[n]));
    if (space.removes(static_cast<int>(n % space.values.size()))) chain.links.assign(chain.size(), Link{});
  }
  profile_ = profile_under(foundation_, options.method);
  states_ = relieve(model_.ground, profile_, excavated_load(model_.ground, foundation_.grid.box));
}

void Trial::place(const Choice& choice) {
  const Matrix before =
      balance_.solution.forces.empty() ? Matrix() : by_site(foundation_, balance_.solution.forces);
  for (size_t v = 0; v < choice.size(); ++v) {
    for (const size_t p : space_.variables[v]) {
      model_.piles[p] = space_.pile_at(p, choice[v]);
      foundation_.layout.chains[p] = chains_[kind_of_[p]][choice[v]];
    }
  }
  link_piles(foundation_);
  // The number of piles at a place changes their distances to everything else.
  if (!ground_ || (space_.problem->vary == Vary::count && !is_papers(options_.method))) {
    ground_ = make_ground(foundation_, profile_, states_, options_);
    sites_ = &dynamic_cast<const SiteResponse&>(*ground_);
  }
  ground_->start_again(trial_tolerance);
  balance_.states.clear();
  if (before.rows() == 0) return;
  balance_.solution.forces.resize(foundation_.bearings());
  for (size_t p = 0; p < foundation_.piles(); ++p) {
    for (const size_t site : foundation_.layout.chains[p].sites)
      balance_.solution.forces.push_back(before(site, p));
  }
}

void Trial::analyse(Analysed& design) {
  place(design.choice);
  Balance start = std::exchange(balance_, {});
  check_statics(foundation_);
  balance_ = balance(foundation_, *ground_, std::move(start), trial_tolerance / 10);
  add_uses(design, space_, load_case_, summarise(foundation_, balance_.solution, balance_.scale), model_.piles);
}

// Adjoint solves are the cost, so the gauges are the highest of each neighbourhood, and one of each set of twins.
std::vector<Gauge> Trial::watched(Limited what) const {
  std::vector<Gauge> all = gauges_for(foundation_, balance_.solution, what), chosen;
  std::vector<std::pair<double, size_t>> order;
  for (size_t i = 0; i < all.size(); ++i) order.emplace_back(-all[i].read(balance_.solution), i);
  std::sort(order.begin(), order.end());
  const double neighbourhoods = std::clamp(0.8 * model_.piles.size(), 9.0, 40.0);
  const double radius =
      what == Limited::pile_force ? 0 : std::sqrt(model_.raft.plan.area() / neighbourhoods) * 0.97;
  const double least = 0.5 * std::min(limit_on(space_.cases[load_case_].limits, what).value(), -order[0].first);
  std::vector<Point> taken;
  double last = 0;
  for (const auto& [negative, i] : order) {
    const bool twin = std::abs(-negative - last) < 1e-9 * last;
    if (!taken.empty() && !twin && (-negative <= least || chosen.size() == 40)) break;
    if (!twin &&
        std::any_of(taken.begin(), taken.end(), [&, i = i](Point p) { return distance(p, all[i].at) < radius; }))
      continue;
    taken.push_back(all[i].at);
    last = -negative;
    if (!twin) chosen.push_back(std::move(all[i]));
  }
  return chosen;
}

/// Sites × piles: how much further each pile's head moves than the ground would at that site without the pile.
Matrix Trial::free_movements(const BedSolution& solution, bool transposed) const {
  Matrix movements = sites_->settle_sites(solution.forces, transposed);
  for (size_t p = 0; p < foundation_.piles(); ++p) {
    const double head = foundation_.grid.read(foundation_.heads[p], solution.unknowns);
    for (size_t s = 0; s < movements.rows(); ++s) movements(s, p) = head - movements(s, p);
  }
  return movements;
}

std::vector<Matrix> Trial::force_changes() const {
  const Matrix movements = free_movements(balance_.solution, false),
               present = by_site(foundation_, balance_.solution.forces);
  const size_t sites = movements.rows(), choices = space_.values.size();
  const auto column = [&](const Matrix& matrix, size_t p) { return std::span(matrix.column(p), sites); };
  std::vector<size_t> twin_of(foundation_.piles());
  for (const auto& piles : space_.variables) {
    for (const size_t p : piles) {
      twin_of[p] = *std::find_if(piles.begin(), piles.end(), [&](size_t other) {
        return kind_of_[other] == kind_of_[p] &&
               largest_difference(column(movements, p), column(movements, other)) <=
                   1e-7 * largest_size(column(movements, p));
      });
    }
  }
  std::vector<Matrix> changes(foundation_.piles());
  parallel_for(changes.size(), 5e3 * choices * changes.size(), [&](size_t p) {
    if (twin_of[p] != p) return;
    changes[p] = Matrix(sites, choices);
    Vector forces(present.column(p), present.column(p) + sites);
    for (size_t choice = choices; choice-- > 0;) {
      settle_alone(chains_[kind_of_[p]][choice], sites_->own_flexibility(p), movements.column(p), forces);
      for (size_t s = 0; s < sites; ++s) changes[p](s, choice) = forces[s] - present(s, p);
    }
  });
  for (size_t p = 0; p < changes.size(); ++p) {
    if (twin_of[p] != p) changes[p] = changes[twin_of[p]];
  }
  return changes;
}

void Trial::estimate(std::vector<Estimate>& estimates) const {
  const std::vector<Matrix> changes = force_changes();
  const SpringBed bed(foundation_, *ground_, balance_.states, bearing_compliances(foundation_, *ground_),
                      balance_.scale);
  const size_t choices = space_.values.size(), sites = foundation_.layout.sites.size();
  for (const Limited what : all_limited) {
    if (!limit_on(space_.cases[load_case_].limits, what)) continue;
    for (const Gauge& gauge : watched(what)) {
      Vector nodal(foundation_.loads.size()), imposed(foundation_.links.size());
      for (const auto& [unknown, weight] : gauge.on_unknowns) nodal[unknown] += weight;
      std::fill(imposed.begin() + gauge.first_link, imposed.begin() + gauge.end_link, gauge.per_force);
      Matrix influence = free_movements(
          adjoint(foundation_, *sites_, bed, balance_.states, nodal, imposed, adjoint_tolerance), true);
      for (size_t s = 0; gauge.pile && s < sites; ++s) influence(s, *gauge.pile) -= gauge.per_force;
      Estimate& found = estimates.emplace_back(
          Estimate{load_case_, what, gauge.read(balance_.solution), Matrix(choices, space_.variables.size())});
      for (size_t v = 0; v < space_.variables.size(); ++v) {
        for (size_t choice = 0; choice < choices; ++choice) {
          double& change = found.changes(choice, v);
          for (const size_t p : space_.variables[v])
            change -= dot({changes[p].column(choice), sites}, {influence.column(p), sites});
          const auto& piles = space_.variables[v];
          if (!gauge.pile || std::find(piles.begin(), piles.end(), *gauge.pile) == piles.end()) continue;
          // The gauge is of one pile, so it also changes with their number.
          change = (found.value + change) * model_.piles[*gauge.pile].count /
                       space_.pile_at(*gauge.pile, static_cast<int>(choice)).count -
                   found.value;
        }
      }
    }
  }
}

}  // namespace kiso
