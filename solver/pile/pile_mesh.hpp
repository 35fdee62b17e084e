#pragma once

// Piles cut into pieces that each pass one force to the ground: lengths of shaft from the head down, then the tip.

#include "ground/spectrum.hpp"
#include "pile/resistance.hpp"

namespace kiso {

/// A connection that yields: force = displacement / compliance, kept between two bounds.
struct Link {
  double compliance = 0;
  double lower = 0;
  double upper = 0;
};

struct PileChain {
  std::vector<size_t> sites;  ///< Of its pieces, in PileLayout::sites.
  Vector depths;              ///< The ends of its lengths of shaft, from 0 to its own length.
  std::vector<Link> links;
  double axial_stiffness = 0;  ///< EA of all the piles at this place.

  size_t size() const { return sites.size(); }
  /// Adds to `displacements` how much less each piece moves than the head, under the pieces' forces.
  void add_shortening(const double* forces, double* displacements) const;
};

/// All piles share their depths, so that the ground's response is tabulated once for each pair of depths.
struct PileLayout {
  std::vector<Site> sites;  ///< The foundation level, then the lengths of shaft downward, then the tips.
  std::vector<PileChain> chains;
  double snapped = 0;  ///< The furthest that a tip was moved in the ground's response, to share a depth.
};

/// The depths at which shafts are cut, besides their tips: layer boundaries, and steps that suit the diameter.
Vector shaft_cuts(const Ground& ground, double diameter, double length);

/// With `efficiency`, a group's stiffness and limits are reduced by its own.
PileChain make_chain(const Ground& ground, const Pile& pile, Vector depths, bool efficiency);
PileLayout lay_out(const Ground& ground, const std::vector<Pile>& piles, bool efficiency);

/// The ground's flexibility at a pile's pieces, with the pile's shortening and its links' give added.
Matrix whole_flexibility(const PileChain& chain, Matrix ground);

}  // namespace kiso
