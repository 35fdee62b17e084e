#pragma once

// The clay under one raft, as columns of slices on a coarse grid. docs/methods/consolidation.md has the equations.

#include "ground/clay.hpp"
#include "interaction/support.hpp"
#include "numerics/even_convolution.hpp"

namespace kiso {

class ClayBed {
 public:
  using Lists = std::vector<const std::vector<AreaLoad>*>;

  /// The support must outlive it. One that never `settles` only gives its net_loads.
  ClayBed(const MeshedSupport& support, const Ground& ground, const SiteChange& change, double whole_breadth,
          bool settles);

  /// What its forces and its excavation put on the clay, for the beds beside it. `spread` gives a load for each
  /// cell of the grid and each depth, and otherwise there is one for each depth. Their depths count from the
  /// highest support's level, as do those of set_beside. Without `spread`, the forces along each `joined` length of
  /// its piles act at their centroid.
  std::vector<AreaLoad> net_loads(const Vector& forces, bool spread, double joined = 0) const;
  /// Sets the stress from outside the raft. The far loads are taken to be the same under all of it.
  /// The `middling` ones are taken at four Gauss points.
  void set_beside(const Lists& near, const Lists& far, const Lists& middling = {});

  /// Near the forces that it was last linearised at, the clay settles each interface spring by settle + offset.
  Vector settle(const Vector& forces) const;
  const Vector& offset() const { return offset_; }
  /// Returns by how much the last linearisation was wrong at these forces, over the largest settlement. If that
  /// is `within`, it stands, and 0 is returned.
  double linearise(const Vector& forces, double within);
  /// The settlement of each interface spring at those forces.
  const Vector& settlements() const { return settlements_; }

 private:
  /// Weights on four nodes of the grid.
  using Corners = std::array<std::pair<size_t, double>, 4>;
  /// An interface spring's place, and the depths below the foundation between which it acts.
  struct Place {
    Corners corners;
    double top = 0, bottom = 0;
    std::vector<std::pair<size_t, double>> levels;  ///< Its share of each.
  };

  void share_among_levels(Place& place) const;

  Corners corners_of(Point at) const;
  size_t nodes() const { return cells_.size(); }
  /// Forces act at levels. The first is the foundation's, and each slice that a pile reaches has one.
  double depth_of(size_t level) const { return level == 0 ? 0 : slices_[level - 1].middle(); }
  void set_influence();
  void set_buried(double hx, double hy);
  /// Nodes × levels.
  Matrix gather(const Vector& forces) const;
  /// Nodes × slices. `only_yielding` leaves out the slices that a change of stress does not strain.
  Matrix stress_of(const Matrix& forces, bool only_yielding = false) const;
  Vector settle_by(const Matrix& strains) const;

  const MeshedSupport* support_;
  std::vector<Slice> slices_;
  int nx_ = 0, ny_ = 0;
  std::vector<Rectangle> cells_;  ///< The area that belongs to each node.
  std::vector<Place> places_;
  size_t levels_ = 1;
  /// For each slice of clay: nodes × nodes, from the foundation level; and a spectrum from each level below it.
  std::vector<Matrix> influence_, buried_;
  std::optional<EvenConvolution> convolution_;
  Matrix relief_;  ///< The excavation, as gathered forces.
  Matrix beside_, increase_, slope_;
  Vector offset_, settlements_;
};

}  // namespace kiso
