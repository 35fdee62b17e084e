#pragma once

#include "io/field.hpp"

namespace kiso {

/// If the model's ground names a boring log, puts the log's layers, tests and water level in its place.
void expand_named_log(Node& model, Reading& reading);

}  // namespace kiso
