#pragma once

// A solid that a structure meets at links, all along one axis.
//
// The links' equations are solved against the direct solver's layers. What the true ground does differently,
// through softened bricks, blocks or free sides, enters as an offset that is iterated together with the strain law.

#include "fem/solid_ground.hpp"

namespace kiso {

class LinkedSolid {
 public:
  LinkedSolid(SolidGround solid, size_t axis)
      : solid_(std::move(solid)), axis_(axis), loads_(solid_.mesh().field_size()) {}

  /// `compliance` is that of the ground right around the link, which the mesh misses.
  void add_link(const Sampler& sampler, double compliance);
  const SolidGround& solid() const { return solid_; }
  const Sampler& sampler(size_t link) const { return samplers_[link]; }
  double compliance(size_t link) const { return compliances_[link]; }

  /// The links' displacements are respond(forces) + offset() once `soften` has returned 0.
  Vector respond(const Vector& forces) const;
  const Vector& offset() const { return offset_; }
  Vector respond_exactly(const Vector& forces) const;
  /// One pass of the iteration. Returns the relative change, and 0 once it has converged.
  double soften(const Vector& forces);

  /// As the last pass left them.
  const Vector& displacements() const { return displacements_; }
  const Vector& loads() const { return loads_; }

 private:
  const Vector& nodal_loads(const Vector& forces) const;
  Vector read(const Vector& displacements, const Vector& forces) const;

  SolidGround solid_;
  size_t axis_;
  std::vector<Sampler> samplers_;
  Vector compliances_, offset_, displacements_;
  mutable Vector loads_, work_;
  Accelerator accelerator_{8};
  Convergence rounds_{0, 1};
};

}  // namespace kiso
