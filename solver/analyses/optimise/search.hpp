#pragma once

// The default optimiser.
//
// From each design it has an estimate of what every choice of every variable would do. An integer program picks the
// cheapest design that these say meets the limits, among those that are cheaper than the best so far and not yet
// tried. The sum of the sizes of the changes is bounded, since the estimates leave out how they act on one another,
// and the bound follows how well the last step was foreseen.
// docs/methods/optimiser.md has the equations.

#include <map>

#include "analyses/optimise/step_program.hpp"

namespace kiso {

class Search {
 public:
  Search(const Space& space, const DesignOptions& options);

  /// Searches with each limit, in the order of Analysed::uses, multiplied by its factor. Designs tried before
  /// count.
  void run(const Vector& factors);
  /// The same for limits that differ little from the last. Among many designs, a step back from a near miss may do.
  void run_again(const Vector& factors);
  /// The cheapest design tried that meets those limits, or else the one that comes nearest.
  const Analysed& best(const Vector& factors) const;
  /// So that it is not offered again.
  void correct(const Analysed& design);
  const std::vector<Analysed>& tried() const { return tried_; }
  size_t limits() const { return limit_index_.size(); }

 private:
  bool move_to(const Choice& choice);
  /// `lowest` is as in TrustRegion.
  void descend(const Choice& start, const Vector& factors, int lowest = 0);
  /// With many variables, every step to the limits may pass them a little. If such a near miss is far cheaper than
  /// the best design, this steps back from it until the limits are met.
  void retreat(const Vector& factors);
  /// A descent can end far from any design that holds, and leave the best with much to spare. The cheapest design
  /// of equal piles that holds is then another start.
  void try_equal_piles(const Vector& factors);
  /// If few cheaper designs are untried, tries them all. Coarse choices, which the estimates foresee worst, leave
  /// few.
  void exhaust(const Vector& factors);
  /// The cheapest untried design that the estimates allow in the trust region.
  std::optional<Step> propose(const Choice& from, const Vector& factors, TrustRegion region) const;
  double allowed(const Estimate& estimate, const Vector& factors) const;
  /// The utilisation that the estimates foresee after a step.
  double foreseen_utilisation(const Choice& from, const Choice& to, const Vector& factors) const;

  /// How good the best design is. Less is better: first in the utilisation, then in the cost.
  struct Record {
    double utilisation = 0;  ///< 1 for any design that meets the limits.
    double cost = 0;
    bool feasible() const { return utilisation == 1; }
    auto operator<=>(const Record&) const = default;
  };
  Record record(const Vector& factors) const;
  bool interrupted() const { return options_.interrupted && options_.interrupted(); }

  const Space& space_;
  const DesignOptions& options_;
  std::vector<std::unique_ptr<Trial>> trials_;
  std::map<std::pair<size_t, Limited>, size_t> limit_index_;
  std::vector<Analysed> tried_;
  std::map<Choice, size_t> place_of_;
  std::vector<Estimate> estimates_;
};

/// Every design of a space that has few, from the cheapest up. Empty if it has many.
std::vector<Choice> all_designs(const Space& space);

/// Its largest value over limit × factor.
double utilisation(const Analysed& design, const Vector& factors);

}  // namespace kiso
