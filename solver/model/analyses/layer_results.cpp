#include "model/analyses/layer_results.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {

void add_layers(Results& results, std::vector<LayerState> layers) {
  using L = LayerState;
  std::erase_if(layers, [](const L& layer) { return std::isinf(layer.bottom); });
  if (layers.empty()) return;
  const bool dug = std::any_of(layers.begin(), layers.end(), [](const L& l) { return l.stress_relief != 0; });
  const bool loaded = std::any_of(layers.begin(), layers.end(), [](const L& l) { return l.strain != 0; });
  results.add("layers.top", units::length, layers, &L::top);
  results.add("layers.bottom", units::length, layers, &L::bottom);
  results.add("layers.depth", units::length, layers, [](const L& l) { return (l.top + l.bottom) / 2; });
  results.add("layers.initial_modulus", units::modulus, layers, &L::initial_modulus);
  Chart chart{Chart::Kind::down, "Young's modulus", {{"layers.depth", "layers.initial_modulus", "initial"}}};
  if (dug) {
    results.add("layers.stress_before", units::pressure, layers, &L::stress_before);
    results.add("layers.stress_change", units::pressure, layers, [](const L& l) { return -l.stress_relief; });
    results.add("layers.stress_after", units::pressure, layers,
                [](const L& l) { return l.stress_before - l.stress_relief; });
    results.add("layers.excavation_ratio", units::none, layers,
                [](const L& l) { return l.excavated_modulus / l.initial_modulus; });
    results.add("layers.excavated_modulus", units::modulus, layers, &L::excavated_modulus);
    chart.traces.push_back({"layers.depth", "layers.excavated_modulus", "after excavation"});
  }
  if (loaded) {
    results.add("layers.compression", units::displacement, layers, &L::compression);
    results.add("layers.strain", units::none, layers, &L::strain);
    results.add("layers.strain_ratio", units::none, layers,
                [](const L& l) { return l.modulus / l.excavated_modulus; });
    chart.traces.push_back({"layers.depth", "layers.modulus", "under load"});
  }
  results.add("layers.modulus", units::modulus, layers, &L::modulus);
  results.charts.push_back(chart);
}

}  // namespace kiso
