#pragma once

#include "io/field.hpp"
#include "kiso/ground.hpp"

namespace kiso {

/// Sets the layer's class and whether it is alluvial, and warns of what a class does not convey. The layer has its
/// N already. `bears` says that it reaches below the foundation level.
void read_soil(const Field& row, bool bears, Layer& layer);

}  // namespace kiso
