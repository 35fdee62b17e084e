#pragma once

// Analysing one design after another under one load case, and estimating what every other choice would do.
//
// The ground is tabulated once, for all the depths that any choice reaches, and each solve starts from the last.
// An estimate takes one adjoint solve for each gauge. Each choice of each pile is then solved alone, with its slip,
// against the movement that the rest gives its head and its ground. So the estimate follows a pile through a jump
// in tip resistance, which no derivative can.

#include <memory>

#include "analyses/optimise/constraints.hpp"
#include "interaction/balance.hpp"

namespace kiso {

/// One gauge, and what each choice of each variable would add to it.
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

  /// Adds this load case's uses. Throws NoSolution.
  void analyse(Analysed& design);
  /// About the design last analysed.
  void estimate(std::vector<Estimate>& estimates) const;

 private:
  void place(const Choice& choice);
  std::vector<Gauge> watched(Limited what) const;
  /// For each pile, sites × choices: the forces of that choice less the present ones.
  std::vector<Matrix> force_changes() const;
  Matrix free_movements(const BedSolution& solution, bool transposed) const;

  const Space& space_;
  size_t load_case_;
  RaftOptions options_;
  RaftModel model_;
  Foundation foundation_;
  Profile profile_;
  std::vector<LayerState> states_;
  std::unique_ptr<GroundResponse> ground_;
  const SiteResponse* sites_ = nullptr;
  std::vector<size_t> kind_of_;                 ///< Piles of one kind differ in their place alone.
  std::vector<std::vector<PileChain>> chains_;  ///< Of each kind at each choice.
  Balance balance_;
};

}  // namespace kiso
