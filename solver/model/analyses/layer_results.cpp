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
  results.add("layers.top", layers, &L::top);
  results.add("layers.bottom", layers, &L::bottom);
  results.add("layers.depth", layers, [](const L& l) { return (l.top + l.bottom) / 2; });
  results.add("layers.initial_modulus", layers, &L::initial_modulus);
  Chart chart{
      Chart::Kind::down, say("Young's modulus"), {{"layers.depth", "layers.initial_modulus", say("initial")}}};
  if (dug) {
    results.add("layers.stress_before", layers, &L::stress_before);
    results.add("layers.stress_change", layers, [](const L& l) { return -l.stress_relief; });
    results.add("layers.stress_after", layers, [](const L& l) { return l.stress_before - l.stress_relief; });
    results.add("layers.excavation_ratio", layers,
                [](const L& l) { return l.excavated_modulus / l.initial_modulus; });
    results.add("layers.excavated_modulus", layers, &L::excavated_modulus);
    chart.traces.push_back({"layers.depth", "layers.excavated_modulus", say("after excavation")});
  }
  if (loaded) {
    results.add("layers.compression", layers, &L::compression);
    results.add("layers.strain", layers, &L::strain);
    results.add("layers.strain_ratio", layers, [](const L& l) { return l.modulus / l.excavated_modulus; });
    chart.traces.push_back({"layers.depth", "layers.modulus", say("under load")});
  }
  results.add("layers.modulus", layers, &L::modulus);
  results.charts.push_back(chart);
}

Glossary layer_glossary() {
  return {
      .results =
          {
              neutral("layers.top", units::length, "The depth of its top, below the ground surface."),
              neutral("layers.bottom", units::length, "The depth of its bottom."),
              neutral("layers.depth", units::length, "The depth of its middle."),
              resistance("layers.initial_modulus", units::modulus,
                         "Young's modulus at small strain, before excavation."),
              neutral("layers.stress_before", units::pressure,
                      "The vertical effective stress at its middle, before excavation."),
              neutral("layers.stress_change", units::pressure,
                      "The change of that stress under the centre of the excavation."),
              neutral("layers.stress_after", units::pressure, "The effective stress after excavation."),
              resistance("layers.excavation_ratio", units::none,
                         "The modulus after excavation over the initial one."),
              resistance("layers.excavated_modulus", units::modulus, "Young's modulus after excavation."),
              demand("layers.compression", units::displacement,
                     "How much it is compressed under the heaviest loaded area."),
              demand("layers.strain", units::none, "The vertical strain that the strain law is given."),
              resistance("layers.strain_ratio", units::none, "The modulus under load over that after excavation."),
              resistance("layers.modulus", units::modulus, "Young's modulus under load."),
          },
      .tables =
          {
              {"layers", Shown::printed, "each stratum below the foundation, on strain-dependent ground"},
          },
  };
}

}  // namespace kiso
