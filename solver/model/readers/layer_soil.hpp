#pragma once

#include "model/readers/other_readings.hpp"

namespace kiso {

/// Sets the layer's class and whether it is alluvial. The layer has its N already.
void read_soil(const Field& row, Layer& layer);
/// Warns of what a class does not convey, in a layer that reaches below the foundation level.
void question_layer(const Field& row, const Layer& layer, const LayerInDoubt& doubt);

}  // namespace kiso
