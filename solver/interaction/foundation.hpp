#pragma once

// A raft and its piles as one structure that meets the ground at a list of interface springs: first one for each
// patch of the grid, then the pieces of each pile. An interface spring's force is positive when it presses the
// ground down.

#include "pile/pile_mesh.hpp"
#include "raft/structure.hpp"

namespace kiso {

struct Foundation {
  const RaftModel* model = nullptr;
  RaftGrid grid;
  PileLayout layout;
  /// True if a patch meets the ground with the mean settlement of its area, and not with its node's.
  bool by_area = true;
  Vector loads;  ///< On the grid's unknowns.
  std::vector<ShapeWeights> heads;
  std::vector<InterfaceSpring> springs;
  std::vector<size_t> first_spring;  ///< The index of each pile's first spring, and then the end.

  Vector imposed;  ///< The ground's settlement at each interface spring from other causes than the interface
                   ///< springs. May be empty.

  size_t patches() const { return grid.patches.size(); }
  size_t piles() const { return heads.size(); }
  Point lever(const ContactPatch& patch) const { return by_area ? patch.offset : Point{}; }

  /// How far the raft moves each interface spring: its patch, or its pile's head.
  Vector read(const Vector& unknowns) const;
  /// loads += factor × what the interface springs' forces put on the grid's unknowns.
  void load(const Vector& forces, double factor, Vector& nodal) const;
  /// Adds what lies between the raft and the ground: the piles' shortening and the springs' compliances.
  void add_give(const Vector& forces, Vector& displacements) const;
};

/// The springs' slip as straight lines, offset + compliance × force. Both are empty if no spring has a curve.
struct SlipLines {
  Vector offsets, compliances;
};

/// The tangents to the springs' curves at these forces, or at the bounds that they pass.
SlipLines slip_tangents(const Foundation& foundation, const Vector& forces);

/// `layout` is of the model's piles. The model must outlive the result.
Foundation make_foundation(const RaftModel& model, RaftGrid grid, PileLayout layout, bool by_area);

/// Takes the piles' interface springs from the layout's meshes, after those have changed.
void attach_piles(Foundation& foundation);

/// The piles' part of values on the interface springs, as depth intervals × piles, and back.
Matrix by_interval(const Foundation& foundation, const Vector& forces);
void from_intervals(const Foundation& foundation, const Matrix& at_intervals, Vector& values);

/// The force, and the moments about the box's centre, of loads on a grid's unknowns.
std::array<double, 3> resultant(const RaftGrid& grid, const Vector& nodal);

/// What the ground does under the interface springs' forces.
class GroundResponse {
 public:
  virtual ~GroundResponse() = default;
  /// Its settlement at each interface spring is settle(forces) + offset() once `soften` has returned 0. The first
  /// is linear.
  virtual Vector settle(const Vector& forces) const = 0;
  virtual Vector offset() const { return {}; }
  /// The same at the present moduli, for any forces.
  virtual Vector settle_exactly(const Vector& forces) const { return settle(forces); }
  /// The settlement of a whole patch under unit pressure on itself.
  virtual double local_flexibility() const = 0;
  /// The settlement at a pile's pieces under unit forces on them.
  virtual Matrix pile_flexibility(size_t pile) const = 0;
  /// Brings the moduli nearer to what the forces call for. Returns the relative change, and 0 once they agree.
  virtual double soften(const Vector& forces) = 0;
  /// Readies it for other forces or piles, from its present moduli, which then need agree only to this share.
  virtual void start_again(double /*tolerance*/) {}
  virtual std::vector<LayerState> layers() const = 0;
};

/// What a design needs besides, of a ground whose response is tabulated for all the layout's depth intervals.
class DepthInfluence {
 public:
  virtual ~DepthInfluence() = default;
  /// GroundResponse::settle with its matrix transposed.
  virtual Vector settle_transposed(const Vector& forces) const = 0;
  /// Intervals × piles: the settlement at every depth interval of each pile, from all forces but that pile's own.
  virtual Matrix settle_intervals(const Vector& forces, bool transposed) const = 0;
  /// Intervals × depth intervals: that from its own.
  virtual const Matrix& own_flexibility(size_t pile) const = 0;
};

}  // namespace kiso
