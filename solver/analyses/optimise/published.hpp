#pragma once

#include "analyses/optimise/space.hpp"

namespace kiso {

struct PublishedRun {
  std::vector<Analysed> steps;
  Vector first_sensitivities, last_sensitivities;
};

/// The thesis's sequential linear programming (§3.1.1), from the top of the range.
PublishedRun run_published(const Space& space, const DesignOptions& options);

}  // namespace kiso
