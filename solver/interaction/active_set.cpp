#include "interaction/active_set.hpp"

#include <algorithm>

#include "messages/say.hpp"

namespace kiso {
namespace {

/// A force beyond its bound by less than this share of the largest force is rounding.
constexpr double force_rounding = 1e-10;
/// A foundation with a reserve takes a few dozen rounds of the active set at most.
constexpr int max_active_set_rounds = 400;
/// After so many rounds without fewer wrong states, the active set is taken to cycle.
constexpr int patient_rounds = 8;

}  // namespace

bool ActiveSet::update(const std::vector<InterfaceSpring>& springs, const Vector& forces, const Vector& gaps,
                       double slack, std::vector<SpringState>& states) {
  const double force_scale = largest_size(forces), gap_scale = largest_size(gaps);
  std::vector<std::pair<double, size_t>> wrong;
  for (size_t i = 0; i < springs.size(); ++i) {
    if (springs[i].lower == springs[i].upper) continue;
    if (states[i] == SpringState::elastic) {
      const double excess = std::max(springs[i].lower - forces[i], forces[i] - springs[i].upper);
      if (excess > force_rounding * force_scale) wrong.emplace_back(excess / force_scale, i);
    } else if (const double closing = states[i] == SpringState::at_lower ? gaps[i] : -gaps[i]; closing > slack) {
      wrong.emplace_back(closing / gap_scale, i);
    }
  }
  if (wrong.empty()) {
    *this = {};
    return false;
  }
  if (++rounds_ > max_active_set_rounds)
    throw NotConverged(say("the contact and slip of raft and piles did not converge: try another spacing"));
  // Changing all at once can cycle. When it stops gaining, change only the worst, and ever fewer.
  stalled_ = wrong.size() < fewest_ ? 0 : stalled_ + 1;
  fewest_ = std::min(fewest_, wrong.size());
  if (stalled_ > patient_rounds) {
    std::sort(wrong.rbegin(), wrong.rend());
    wrong.resize(std::max<size_t>(1, wrong.size() >> std::min((stalled_ - 6) / 3, 30)));
  }
  for (const auto& [size, i] : wrong) {
    states[i] = states[i] != SpringState::elastic ? SpringState::elastic
                : forces[i] < springs[i].lower    ? SpringState::at_lower
                                                  : SpringState::at_upper;
  }
  return true;
}

std::vector<SpringState> initial_states(const MeshedSupport& support) {
  std::vector<SpringState> states;
  states.reserve(support.springs.size());
  for (const InterfaceSpring& spring : support.springs)
    states.push_back(spring.lower == spring.upper ? SpringState::at_lower : SpringState::elastic);
  return states;
}

}  // namespace kiso
