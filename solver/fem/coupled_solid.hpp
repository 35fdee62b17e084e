#pragma once

// A solid that a structure meets at interface points, all along one axis.
//
// The interface points' equations are solved against the direct solver's layers. What the true ground does
// differently, through softened bricks, blocks or free sides, enters as an offset that is iterated together with
// the strain law.

#include "fem/solid_ground.hpp"

namespace kiso {

class CoupledSolid {
 public:
  CoupledSolid(SolidGround solid, size_t axis)
      : solid_(std::move(solid)), axis_(axis), loads_(solid_.mesh().field_size()) {}

  /// `compliance` is that of the ground right around the interface point, which the mesh misses.
  void add_point(const Sampler& sampler, double compliance);
  const SolidGround& solid() const { return solid_; }
  const Sampler& sampler(size_t point) const { return samplers_[point]; }
  double compliance(size_t point) const { return compliances_[point]; }

  /// The interface points' displacements are respond(forces) + offset() once `soften` has returned 0.
  Vector respond(const Vector& forces) const;
  const Vector& offset() const { return offset_; }
  Vector respond_exactly(const Vector& forces) const;
  /// One pass of the iteration. Returns the relative change, and 0 once it has converged.
  double soften(const Vector& forces);

  /// For a caller that iterates by itself: the interface points' displacements in the true ground, under these
  /// forces and further nodal loads. The moduli then move towards the strain law, and `change` says by how much.
  Vector displace_and_soften(const Vector& forces, const Vector& nodal, double& change);

  /// As the last pass left them.
  const Vector& displacements() const { return displacements_; }
  const Vector& loads() const { return loads_; }

 private:
  const Vector& nodal_loads(const Vector& forces) const;
  Vector read(const Vector& displacements, const Vector& forces) const;

  SolidGround solid_;
  size_t axis_;
  size_t levels_ = 0;  ///< The planes of nodes, from the top, that the interface points touch.
  std::vector<Sampler> samplers_;
  Vector compliances_, offset_, displacements_;
  mutable Vector loads_, work_;
  AndersonAcceleration anderson_{8};
  Convergence rounds_{0, 1};
};

}  // namespace kiso
