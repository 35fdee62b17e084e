#pragma once

#include <stdexcept>

#include "kiso/message.hpp"

namespace kiso {

/// The input describes no valid problem. The message says what to change.
struct InputError : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
  explicit InputError(Message words) : std::invalid_argument(words.text()), message(std::move(words)) {}
  Message message = Message::verbatim(std::invalid_argument::what());  ///< what(), for translation.
};

/// The input is sound as far as it goes, but lacks a value that this calculation needs.
struct MissingData : InputError {
  using InputError::InputError;
};

/// The finite elements would need more unknowns than the limit or the machine allows.
struct MeshTooLarge : InputError {
  using InputError::InputError;
};

/// The input is valid but has no answer: overturning, no convergence, no feasible design.
struct NoSolution : std::runtime_error {
  using std::runtime_error::runtime_error;
  explicit NoSolution(Message words) : std::runtime_error(words.text()), message(std::move(words)) {}
  Message message = Message::verbatim(std::runtime_error::what());  ///< what(), for translation.
};

/// An iteration gave up. That says nothing of whether the foundation can carry its loads.
struct NotConverged : NoSolution {
  using NoSolution::NoSolution;
};

}  // namespace kiso
