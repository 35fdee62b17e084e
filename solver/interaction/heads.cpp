#include "interaction/heads.hpp"

#include <algorithm>
#include <numeric>

#include "geometry/vectors.hpp"
#include "messages/say.hpp"

namespace kiso {
namespace {

/// The heads agree with a balance when it would change no moment by more than this share of the largest.
constexpr double heads_agree = 1e-4;
/// A pass may gain as little as a tenth, so they end well within that. While the balance itself still moves, it is
/// enough to gain a share of the first change.
constexpr double pass_tolerance = 1e-5, enough_gain = 0.02;
/// For the other readings of the ground, which the bed only approximates.
constexpr double beside_tolerance = 2e-4;
constexpr double start_tolerance = 0.01;
constexpr int max_head_passes = 3000, max_head_rounds = 200;

[[noreturn]] void throw_unconverged() {
  throw SwayFailure(
      say("the bending of the piles did not converge, as happens near the most that the ground can resist"), false);
}

template <class Work>
auto as_sway(const Work& work) {
  try {
    return work();
  } catch (const NotConverged& error) {
    throw SwayFailure(error.message, false);
  } catch (const NoSolution& error) {
    throw SwayFailure(error.message, true);
  }
}

PerPile<Point> moments_of(const std::vector<SupportBalance>& supports) {
  PerPile<Point> moments;
  for (const SupportBalance& support : supports) moments.push_back(support.heads.moments);
  return moments;
}

double relative_change(const PerPile<Point>& before, const PerPile<Point>& after, double least_size) {
  double change = 0, size = least_size;
  for (size_t s = 0; s < after.size(); ++s) {
    for (size_t p = 0; p < after[s].size(); ++p) {
      change = std::max(change, norm(after[s][p] - before[s][p]));
      size = std::max(size, norm(after[s][p]));
    }
  }
  return change / size;
}

/// In kN·m.
constexpr double negligible_moment = 1e-3;

}  // namespace

SwayingFloors::SwayingFloors(const MeshedFoundation& foundation, std::vector<SwayingFloor> floors,
                             const PerPile<Point>& at_rest)
    : foundation_(foundation), at_rest_(at_rest), floors_(std::move(floors)) {
  for (SwayingFloor& floor : floors_) as_sway([&] { sways_.emplace_back(std::move(floor.model)); });
}

void SwayingFloors::start(const PerSupport& stiffnesses, std::vector<SupportBalance>& supports) {
  for (size_t f = 0; f < floors_.size(); ++f) {
    // Springs at their stiffest would pass on all of the ground's displacement, and plunge the piles.
    for (int passes = 0; passes < max_head_passes && as_sway([&] { return sways_[f].pass(); }) > start_tolerance;)
      ++passes;
    size_t pile = 0;
    for (const size_t s : floors_[f].supports) {
      HeadLines& heads = supports[s].heads = {stiffnesses[s]};
      for (size_t p = 0; p < stiffnesses[s].size(); ++p)
        heads.moments.push_back(sways_[f].head_moment(pile++) + stiffnesses[s][p] * at_rest_[s][p]);
    }
  }
}

double SwayingFloors::pass(const std::vector<SupportBalance>& supports, const Solutions& change,
                           PerPile<Point>& moments) {
  const PerPile<Point> before = moments;
  double springs = 0;
  for (size_t f = 0; f < floors_.size(); ++f) {
    std::vector<Point> turns;
    for (const size_t s : floors_[f].supports) {
      const MeshedSupport& support = foundation_.supports[s];
      for (size_t p = 0; p < support.piles(); ++p) {
        Point& turn = turns.emplace_back(support.head_slope(p, supports[s].solution.unknowns) - at_rest_[s][p]);
        if (!change.empty()) turn += support.head_slope(p, change[s].unknowns);
      }
    }
    springs = std::max(springs, as_sway([&] { return sways_[f].pass(turns); }));
    size_t pile = 0;
    for (const size_t s : floors_[f].supports) {
      for (size_t p = 0; p < moments[s].size(); ++p, ++pile)
        moments[s][p] =
            sways_[f].head_moment(pile) + supports[s].heads.stiffnesses[p] * (turns[pile] + at_rest_[s][p]);
    }
  }
  return std::max(springs, relative_change(before, moments, negligible_moment));
}

Solutions SwayingFloors::agree(const FoundationBed& bed, const std::vector<SupportBalance>& supports,
                               PerPile<Point>& moments, double tolerance, double gain) {
  for (size_t f = 0; f < floors_.size(); ++f) {
    const size_t s = floors_[f].supports[0];
    const Vector& forces = supports[s].solution.forces;
    const double on_ground =
        std::accumulate(forces.begin(), forces.begin() + foundation_.supports[s].patches(), 0.0);
    sways_[f].set_friction_limit(floors_[f].friction * std::max(on_ground, 0.0));
  }
  const Vector unmoved(foundation_.springs());
  Solutions change;
  for (int passes = 0; passes < max_head_passes; ++passes) {
    left_ = pass(supports, change, moments);
    if (passes == 0) tolerance = std::max(tolerance, gain * std::min(left_, 1.0));
    if (left_ <= tolerance) return change;
    PerSupport nodal;
    for (size_t s = 0; s < supports.size(); ++s) {
      Vector& own = nodal.emplace_back(foundation_.supports[s].loads.size());
      for (size_t p = 0; p < moments[s].size(); ++p)
        foundation_.supports[s].turn_head(p, moments[s][p] - supports[s].heads.moments[p], own);
    }
    change = bed.respond(unmoved, nodal);
  }
  throw_unconverged();
}

double SwayingFloors::follow(const FoundationBed& bed, std::vector<SupportBalance>& supports) {
  if (++rounds_ > max_head_rounds) throw_unconverged();
  const PerPile<Point> before = moments_of(supports);
  PerPile<Point> moments = before;
  agree(bed, supports, moments, pass_tolerance, enough_gain);
  const double change = std::max(relative_change(before, moments, negligible_moment),
                                 left_ > pass_tolerance ? left_ + heads_agree : 0);
  if (change <= heads_agree) return 0;
  for (size_t s = 0; s < supports.size(); ++s) supports[s].heads.moments = moments[s];
  return change;
}

Swaying SwayingFloors::result() {
  Swaying found{.piles = PerPile<PileBending>(foundation_.size())};
  for (size_t f = 0; f < floors_.size(); ++f) {
    const std::vector<Point> from_ground = sways_[f].forces_from_ground();
    size_t pile = 0;
    for (const size_t s : floors_[f].supports) {
      for (size_t p = 0; p < foundation_.supports[s].piles(); ++p) {
        PileBending& own = found.piles[s].emplace_back(sways_[f].bending(pile));
        own.from_ground = from_ground[pile++];
      }
    }
  }
  return found;
}

Swaying SwayingFloors::beside(const FoundationBed& bed, const Balance& found) {
  PerPile<Point> moments = moments_of(found.supports);
  const Solutions change = agree(bed, found.supports, moments, beside_tolerance, 0);
  Swaying swaying = result();
  Solutions solutions = found.solutions();
  for (size_t s = 0; s < change.size(); ++s) {
    const std::vector<size_t>& firsts = foundation_.supports[s].first_spring;
    add_scaled(solutions[s].unknowns, 1, change[s].unknowns);
    Vector nodal(change[s].unknowns.size());
    foundation_.supports[s].load(change[s].forces, 1, nodal);
    const auto [force, along_x, along_y] = resultant(foundation_.supports[s].grid, nodal);
    swaying.changes.push_back({force, {along_x, along_y}});
    for (size_t p = 0; p < swaying.piles[s].size(); ++p)
      swaying.piles[s][p].axial_change =
          std::accumulate(change[s].forces.begin() + firsts[p], change[s].forces.begin() + firsts[p + 1], 0.0);
  }
  swaying.beams = forces_in_beams(foundation_, solutions);
  return swaying;
}

}  // namespace kiso
