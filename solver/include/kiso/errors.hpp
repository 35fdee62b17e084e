#pragma once

#include <stdexcept>

namespace kiso {

/// The input describes no valid problem. The message says what to change.
struct InputError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

/// The input is valid but has no answer: overturning, no convergence, no feasible design.
struct NoSolution : std::runtime_error {
  using std::runtime_error::runtime_error;
};

}  // namespace kiso
