#include "analyses/optimise/step_program.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// Further from the limit than these ratios, the reciprocal is no better a guess than the settlement itself.
constexpr double least_reciprocal_factor = 0.3, most_reciprocal_factor = 2;
/// A step must save this share of the cost, which is more than the integer solver's own tolerance.
constexpr double least_saving = 1e-5;
/// The price of missing a limit by its whole size, in costs of the design. Until some design meets the limits,
/// little else counts. After that a near miss is worth trying, since the estimates may be wrong.
constexpr double price_before_feasible = 1000, price_after_feasible = 30;

}  // namespace

double reciprocal_factor(const Estimate& estimate, double allowed) {
  if (estimate.what != Limited::settlement) return 1;
  return std::clamp(estimate.value / allowed, least_reciprocal_factor, most_reciprocal_factor);
}

template <class Weight>
IntegerProgram::Row& StepProgram::bound_sum(Weight weight, double upper) {
  IntegerProgram::Row row{.lower = -HUGE_VAL, .upper = upper};
  for (size_t column = 0; column < moves_.size(); ++column) row.terms.emplace_back(column, weight(moves_[column]));
  return program_.rows.emplace_back(std::move(row));
}

StepProgram::StepProgram(const Space& space, Choice from, const std::vector<Estimate>& estimates,
                         const Vector& allowed, TrustRegion region, std::optional<double> cost_to_beat)
    : from_(std::move(from)) {
  Vector scales;
  for (size_t i = 0; i < estimates.size(); ++i) scales.push_back(std::max(allowed[i], estimates[i].value));
  list_moves(space, estimates, scales, region);

  // Minimise the cost, and the price of the excess over the limits.
  const double whole_cost = cost_to_beat.value_or(space.cost(space.largest()));
  const auto cost_of = [&](const Move& move) { return space.cost(move.variable, move.choice) / whole_cost; };
  for (const Move& move : moves_) program_.variables.push_back({cost_of(move), 0, 1, true});
  const size_t excess = moves_.size();
  program_.variables.push_back({cost_to_beat ? price_after_feasible : price_before_feasible, 0, HUGE_VAL});

  choose_one_move_for_each_variable();
  // Σ change − excess ≤ what is left of each limit.
  for (size_t i = 0; i < estimates.size(); ++i) {
    const double room = reciprocal_factor(estimates[i], allowed[i]) * (allowed[i] - estimates[i].value) / scales[i];
    bound_sum([&](const Move& move) { return move.changes[i]; }, room).terms.emplace_back(excess, -1);
  }
  bound_sum([](const Move& move) { return move.size; }, region.radius);
  bound_sum(cost_of, cost_to_beat ? 1 - least_saving : HUGE_VAL);
}

void StepProgram::list_moves(const Space& space, const std::vector<Estimate>& estimates, const Vector& scales,
                             TrustRegion region) {
  for (size_t v = 0; v < from_.size(); ++v) {
    for (int choice = 0; choice < static_cast<int>(space.values.size()); ++choice) {
      const int stride = std::abs(choice - from_[v]);
      if (stride > region.stride || (choice < region.lowest && stride > 0 && !space.removes(choice))) continue;
      Move move{v, choice};
      for (size_t i = 0; i < estimates.size(); ++i)
        move.changes.push_back((estimates[i].changes(choice, v) - estimates[i].changes(from_[v], v)) / scales[i]);
      move.size = largest_size(move.changes);
      if (stride == 1) move.size = std::min(move.size, region.radius / 2);  // the smallest moves are always open
      if (move.size <= region.radius) moves_.push_back(std::move(move));
    }
  }
}

void StepProgram::choose_one_move_for_each_variable() {
  program_.rows.assign(from_.size(), {.lower = 1, .upper = 1});
  for (size_t column = 0; column < moves_.size(); ++column)
    program_.rows[moves_[column].variable].terms.emplace_back(column, 1);
}

std::optional<Step> StepProgram::solve() const {
  const std::optional<Vector> picked = minimise(program_);
  if (!picked) return std::nullopt;
  Step step{from_};
  for (size_t column = 0; column < moves_.size(); ++column) {
    if ((*picked)[column] < 0.5) continue;
    step.choice[moves_[column].variable] = moves_[column].choice;
    step.size += moves_[column].size;
  }
  return step;
}

void StepProgram::exclude(const Choice& design) {
  IntegerProgram::Row not_all{.lower = -HUGE_VAL, .upper = design.size() - 1.0};
  for (size_t column = 0; column < moves_.size(); ++column) {
    if (design[moves_[column].variable] == moves_[column].choice) not_all.terms.emplace_back(column, 1);
  }
  program_.rows.push_back(std::move(not_all));
}

}  // namespace kiso
