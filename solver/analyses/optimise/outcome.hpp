#pragma once

// From a search to a Design.

#include "analyses/optimise/search.hpp"

namespace kiso {

/// Designs for DesignOptions::curve too, and records all that the search has tried.
void add_search(Design& design, Search& search, const Space& space, const DesignOptions& options);
void add_choice(Design& design, const Space& space, const Analysed& chosen);

}  // namespace kiso
