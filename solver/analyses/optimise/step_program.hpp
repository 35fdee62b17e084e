#pragma once

// The integer program that picks the search's next design. docs/methods/optimiser.md writes it out.

#include "analyses/optimise/integer_program.hpp"
#include "analyses/optimise/trial.hpp"

namespace kiso {

/// How far one step may go.
struct TrustRegion {
  double radius = 0;  ///< The sum of the sizes of its changes, each as a share of the limits.
  int stride = 0;     ///< The most choices that one variable may move by.
  int lowest = 0;     ///< No pile that stays takes a choice below this.
};

struct Step {
  Choice choice;
  double size = 0;  ///< As TrustRegion::radius.
};

/// Piles add stiffness, so the estimates add up better in the reciprocal of a settlement than in itself. This is
/// the factor by which that shrinks or widens the change that takes a constraint to its limit.
double reciprocal_factor(const Estimate& estimate, double allowed);

/// It has a binary column for each choice in the trust region, and a last for the share by which limits are missed.
class StepProgram {
 public:
  /// `allowed` has the limit of each estimate. `cost_to_beat` is that of the best design that meets the limits.
  StepProgram(const Space& space, Choice from, const std::vector<Estimate>& estimates, const Vector& allowed,
              TrustRegion region, std::optional<double> cost_to_beat);

  std::optional<Step> solve() const;
  /// Rules out a design that `solve` has given.
  void exclude(const Choice& design);

 private:
  struct Move {
    size_t variable = 0;
    int choice = 0;
    double size = 0;
    Vector changes;  ///< What it adds to each estimate, as a share of that estimate's scale.
  };

  void list_moves(const Space& space, const std::vector<Estimate>& estimates, const Vector& scales,
                  TrustRegion region);
  void choose_one_move_for_each_variable();
  /// Adds the row Σ weight(move) × its column ≤ upper.
  template <class Weight>
  IntegerProgram::Row& bound_sum(Weight weight, double upper);

  Choice from_;
  std::vector<Move> moves_;
  IntegerProgram program_;
};

}  // namespace kiso
