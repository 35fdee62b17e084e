#include "model/readers/layer_soil.hpp"

#include <fmt/core.h>

#include "model/readers/blow_counts.hpp"
#include "model/readers/soil_names.hpp"

namespace kiso {
namespace {

void question_soil(const Field& soil, const SoilName& name, const Layer& layer) {
  const std::string_view taken = soil_names[static_cast<size_t>(layer.soil.value_or(Soil::sand))];
  if (name.rock && !name.doubtful && (layer.soil == Soil::gravel || layer.qu)) {
    if (!layer.qu) soil.remark(say("without a qu, rock is taken by its N."));
  } else if (name.rock && !name.doubtful) {
    soil.warn(
        say("this rock has an N below 50, and is taken as sand that does not liquefy. If it has weathered to soil, "
            "write \"sand\", or \"clay\" with its qu."));
  } else if (name.doubtful || !name.soil) {
    soil.warn(say("{} does not settle the class, which is taken as {}. Write sand, gravel or clay.",
                  excerpt(soil.node().text), taken));
  }
}

/// `kiso import` notes its doubts among the estimates.
void question_estimates(const Field& row, const Layer& layer) {
  const std::string notes = row.has("estimate") ? row["estimate"].node().text : "";
  const auto says = [&](const std::string& words) { return notes.find(words) != std::string::npos; };
  if (layer.soil && (says("soil in doubt") || says("soil from N")))
    row.warn(
        say("the layer's class is in doubt, and is taken as {}. Check it, and delete the note in \"estimate\".",
            soil_names[static_cast<size_t>(*layer.soil)]));
  for (const std::string key : {"n_value", "qu", "qc", "fines", "yield_stress"}) {
    if (says(key + std::string(" in doubt")))
      row.warn(
          say("the log leaves \"{}\" in doubt, for the reason in \"estimate\". Choose a safe value or "
              "divide the layer, and delete that note.",
              key));
  }
}

}  // namespace

void read_soil(const Field& row, bool bears, Layer& layer) {
  const auto soil = row.find("soil");

  SoilName name;
  if (soil) {
    name = read_soil_name(soil->text());
    layer.soil =
        name.rock ? layer.n_value.value_or(refusal_blows) >= refusal_blows ? Soil::gravel : Soil::sand : name.soil;
    if (!layer.soil)
      layer.soil = name.fill || name.organic ? Soil::sand : static_cast<Soil>(soil->choice(soil_names));
    if (bears) question_soil(*soil, name, layer);
  }
  layer.alluvial = row.has("alluvial") ? row["alluvial"].flag() : !name.rock;
  const auto told_by = [&](const char* key) { return read_soil_name(row.has(key) ? row[key].node().text : ""); };
  const SoilName noted = told_by("note"), labelled = told_by("name");
  // An imported table has the class under "soil", and the log's own words under "name".
  layer.rock = name.rock || (labelled.rock && !layer.alluvial && layer.soil == Soil::gravel);
  layer.silt = layer.soil == Soil::clay && (name.silt || labelled.silt || name.fill || labelled.fill);
  layer.qu_from_blows =
      layer.qu && row.has("estimate") && row["estimate"].node().text.find("qu = 12.5 N") != std::string::npos;
  layer.organic = name.organic || noted.organic || labelled.organic;
  if (!bears) return;
  question_estimates(row, layer);
  if (name.fill || noted.fill || labelled.fill)
    row.warn(
        say("this layer is fill, and lies below the foundation level. Found below it, or show by tests that it is "
            "compacted and give only its class."));
  else if (layer.organic && !layer.secondary_index)
    row.warn(layer.mv
                 ? say("this layer is organic, and lies below the foundation level. Its creep is left out: give "
                       "its secondary_index and its void_ratio.")
                 : say("this layer is organic, and lies below the foundation level. Its creep is only estimated, "
                       "as Cα = 0.06 Cc: give its secondary_index."));
}

}  // namespace kiso
