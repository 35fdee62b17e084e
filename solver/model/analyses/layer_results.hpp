#pragma once

#include "kiso/ground.hpp"
#include "model/results/results.hpp"

namespace kiso {

/// The table `layers`, with the columns of excavation and loading where those changed anything, and its chart.
void add_layers(Results& results, std::vector<LayerState> layers);

/// What add_layers gives.
Glossary layer_glossary();

}  // namespace kiso
