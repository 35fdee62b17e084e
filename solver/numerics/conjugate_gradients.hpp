#pragma once

#include <functional>

#include "numerics/iteration.hpp"

namespace kiso {

/// Conjugate gradients from the x given, until the error's energy, as the preconditioner measures it, is below
/// tolerance² times the solution's. Both functions write their second argument. Throws NoSolution on failure.
using InPlace = std::function<void(const Vector&, Vector&)>;
Convergence conjugate_gradients(const InPlace& apply, const InPlace& precondition, const Vector& loads, Vector& x,
                                double tolerance, const std::function<void(const Convergence&)>& progress = {});

}  // namespace kiso
