#pragma once

// Analysing one design after another under one load case, and estimating what every other choice would do.
//
// The ground is tabulated once, for all the depths that any choice reaches, and each solve starts from the last.
// An estimate takes one adjoint solve for each watched constraint, of which a limit has up to 40. Each choice of
// each pile is then solved alone, with its slip, against the movement that the rest gives its head and its ground.
// So the estimate follows a pile through a jump in tip resistance, which no derivative can. See
// docs/methods/optimiser.md.

#include <memory>

#include "analyses/optimise/constraints.hpp"
#include "interaction/balance.hpp"

namespace kiso {

/// One constraint, and what each choice of each variable would add to it.
struct Estimate {
  size_t load_case = 0;
  Limited what = Limited::settlement;
  double value = 0;
  Matrix changes;  ///< Choices × variables.
};

class Trial {
 public:
  Trial(const Space& space, size_t load_case, const RaftOptions& options);
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;

  /// Throws NoSolution.
  void solve(const Choice& choice);
  /// Adds this load case's uses, as last solved.
  void add_to(Analysed& design) const;
  /// About the design last analysed.
  void estimate(std::vector<Estimate>& estimates) const;

 private:
  void place(const Choice& choice);
  std::vector<Constraint> watched(Limited what) const;
  /// The highest of each variable. `order` has the negative share of each pile, ascending.
  std::vector<Constraint> most_used_piles(std::vector<Constraint> all,
                                          const std::vector<std::pair<double, size_t>>& order) const;
  /// For each pile, depth intervals × choices: the forces of that choice less the present ones.
  std::vector<Matrix> force_changes() const;
  Matrix free_movements(const Solutions& solutions, bool transposed) const;
  /// Depth intervals × piles: how far the constraint falls for a unit force there. It takes one adjoint solve.
  Matrix influence_on(const Constraint& constraint, const FoundationBed& bed) const;
  Estimate estimate_of(const Constraint& constraint, const Matrix& influence,
                       const std::vector<Matrix>& force_changes) const;

  /// One over a pile's resistance, the way that the constraint loads it; or 1 for a constraint of another kind.
  double per_resistance(const Constraint& constraint, const Pile& pile) const;
  Estimate as_share(Estimate force, const Constraint& constraint) const;
  Estimate estimate_of_bearing(size_t support) const;
  /// The largest of shares_alone in each variable.
  Vector shares_alone_at(const Choice& choice) const;
  void estimate_alone(std::vector<Estimate>& estimates) const;
  const Pile& pile(size_t index) const;
  /// Values for each support's piles, as depth intervals × all the piles.
  Matrix side_by_side(const std::vector<Matrix>& each) const;
  Matrix pile_forces() const;

  const Space& space_;
  size_t load_case_;
  RaftOptions options_;

  std::vector<bool> removed_;    ///< Such a pile stays in the model, without springs.
  MeshedFoundation foundation_;  ///< All its supports have the same depth intervals.
  std::unique_ptr<GroundResponse> ground_;
  const DepthInfluence* influence_ = nullptr;
  std::vector<size_t> kind_of_;                ///< Piles of one kind differ in their place alone.
  std::vector<std::vector<PileMesh>> meshes_;  ///< The mesh of each kind at each choice.
  std::vector<Resultant> loads_;               ///< On each support.
  Choice choice_;
  Balance balance_;
  Solutions solutions_;  ///< Those of `balance_`.
};

}  // namespace kiso
