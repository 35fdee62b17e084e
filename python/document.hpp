#pragma once

#include <pybind11/pybind11.h>

#include "io/node.hpp"

namespace kiso {

/// A dict of the same shape as a model file. A key whose value is None is left out. Throws InputError.
Node document_of(pybind11::handle model);

}  // namespace kiso
