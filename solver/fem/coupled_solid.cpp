#include "fem/coupled_solid.hpp"
#include "messages/say.hpp"

#include <fmt/core.h>

#include <map>

namespace kiso {
namespace {

constexpr double offset_tolerance = 1e-5;

}  // namespace

void CoupledSolid::add_point(const Sampler& sampler, double compliance) {
  std::map<size_t, double> sums;
  for (const auto& [node, weight] : sampler) sums[node] += weight;
  samplers_.emplace_back(sums.begin(), sums.end());
  if (!sums.empty()) levels_ = std::max(levels_, sums.rbegin()->first / solid_.mesh().plane() + 1);
  compliances_.push_back(compliance);
  offset_.push_back(0);
}

const Vector& CoupledSolid::nodal_loads(const Vector& forces) const {
  std::fill_n(loads_.begin() + axis_ * solid_.mesh().block(), solid_.mesh().block(), 0.0);
  for (size_t i = 0; i < forces.size(); ++i) solid_.load(samplers_[i], forces[i], loads_, axis_);
  return loads_;
}

Vector CoupledSolid::read(const Vector& displacements, const Vector& forces) const {
  Vector moved(forces.size());
  for (size_t i = 0; i < forces.size(); ++i)
    moved[i] = solid_.read(samplers_[i], displacements, axis_) + compliances_[i] * forces[i];
  return moved;
}

Vector CoupledSolid::respond(const Vector& forces) const {
  solid_.solve_as_layers(nodal_loads(forces), work_, axis_, levels_);
  return read(work_, forces);
}

Vector CoupledSolid::respond_exactly(const Vector& forces) const {
  work_.clear();
  solid_.solve(nodal_loads(forces), work_, 1e-7);
  return read(work_, forces);
}

Vector CoupledSolid::displace_and_soften(const Vector& forces, const Vector& nodal, double& change) {
  nodal_loads(forces);
  add_scaled(loads_, 1, nodal);
  solid_.solve(loads_, displacements_, solid_.softening() ? 0.03 * std::min(rounds_.residual, 0.1) : 1e-5);
  change = solid_.soften(displacements_);
  rounds_.residual = change;
  if (++rounds_.iterations <= 2 && change > 0) solid_.refresh_layers();
  solid_.report(say("pass {}, change {:.0e}", rounds_.iterations, change));
  return read(displacements_, forces);
}

double CoupledSolid::soften(const Vector& forces) {
  if (++rounds_.iterations > 400) throw NotConverged(say("the ground and the raft did not converge together"));
  const bool direct = solid_.is_layered() && !solid_.softening();
  solid_.solve(nodal_loads(forces), displacements_, direct ? 1e-7 : 0.03 * std::min(rounds_.residual, 0.1));
  if (direct) return 0;

  const double softening = solid_.soften(displacements_);
  if (softening > 0 && rounds_.iterations <= 2) {
    // The moduli change most at first. Let the layers follow them before an offset is taken from them.
    solid_.refresh_layers();
    return rounds_.residual = softening;
  }
  Vector offset = read(displacements_, forces);
  const double size = std::max(largest_size(offset), 1e-12);
  add_scaled(offset, -1, respond(forces));
  rounds_.residual = std::max({largest_difference(offset, offset_) / size, softening, offset_tolerance / 10});
  solid_.report(say("pass {}, change {:.0e}", rounds_.iterations, rounds_.residual));
  if (rounds_.residual <= offset_tolerance) return 0;
  // While the moduli move, so does the offset's target, and its history would mislead.
  offset_ = softening > 0 && rounds_.iterations < 20 ? offset : anderson_.next(offset_, offset);
  return rounds_.residual;
}

}  // namespace kiso
