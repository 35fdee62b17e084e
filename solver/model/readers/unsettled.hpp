#pragma once

// [[unsettled]]: the warnings about a model's logs and tables, which go with it when those are written into it.

#include "io/field.hpp"

namespace kiso {

void read_unsettled(const Field& model, Cautions& cautions);
/// Gives the model those of these cautions that are of a file.
void write_unsettled(const Cautions& cautions, Node& model);

}  // namespace kiso
