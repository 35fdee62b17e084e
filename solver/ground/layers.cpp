// Which ground lies at a depth, and the stresses there before anything is built. Nothing else sums thicknesses.

#include <algorithm>

#include "ground/profile.hpp"
#include "numerics/polyline.hpp"
#include "numerics/require.hpp"

namespace kiso {

std::vector<LayerPart> logged_layers(const Ground& ground) {
  std::vector<LayerPart> parts;
  parts.reserve(ground.layers.size());
  for (const Layer& layer : ground.layers) {
    const double top = parts.empty() ? 0 : parts.back().bottom;
    parts.push_back({parts.size(), top, top + layer.thickness});
  }
  return parts;
}

std::vector<LayerPart> layers_between(const Ground& ground, double top, double bottom) {
  std::vector<LayerPart> found;
  double from = -ground.foundation_depth;
  for (size_t i = 0; i < ground.layers.size() && from < bottom; ++i) {
    const bool endless = ground.base == Base::half_space && i + 1 == ground.layers.size();
    const double to = endless ? bottom : from + ground.layers[i].thickness;
    const LayerPart part{i, std::max(from, top), std::min(to, bottom)};
    if (part.thickness() > depth_tolerance) found.push_back(part);
    from = to;
  }
  return found;
}

double log_depth(const Ground& ground) {
  double depth = 0;
  for (const Layer& layer : ground.layers) depth += layer.thickness;
  return depth;
}

size_t layer_at(const Ground& ground, double depth) {
  size_t index = 0;
  for (double bottom = 0; index + 1 < ground.layers.size(); ++index) {
    bottom += ground.layers[index].thickness;
    if (bottom > depth) break;
  }

  return index;
}

Message describe_layer(const Ground& ground, size_t index) {
  const LayerPart part = logged_layers(ground)[index];
  const Layer& layer = ground.layers[index];
  const Message soil = layer.rock                 ? say("rock")
                       : !layer.soil              ? Message()
                       : layer.soil == Soil::clay ? say("clay")
                       : layer.soil == Soil::sand ? say("sand")
                                                  : say("gravel");
  return say("layer {} ({})", index + 1,
             listed({soil, say("{} to {} m", rounded(part.top), rounded(part.bottom))}));
}

bool has_weights_to(const Ground& ground, double depth) {
  return depth <= depth_tolerance ||
         std::all_of(ground.layers.begin(), ground.layers.begin() + layer_at(ground, depth - depth_tolerance) + 1,
                     [](const Layer& layer) { return layer.unit_weight.has_value(); });
}

double pore_pressure(const Ground& ground, double depth) {
  const std::vector<Point>& line = ground.pore_pressures;
  if (line.empty()) return ground.water_unit_weight * std::max(0.0, depth - ground.water_depth.value_or(depth));
  if (depth >= line.back().x) return line.back().y + ground.water_unit_weight * (depth - line.back().x);
  if (depth >= line[0].x) return interpolate(line, depth);
  const double table =
      std::min(ground.water_depth.value_or(line[0].x - line[0].y / ground.water_unit_weight), line[0].x);
  return depth > table ? line[0].y * (depth - table) / (line[0].x - table) : 0;
}

double total_stress(const Ground& ground, double depth) {
  require(non_negative(depth) && (ground.base == Base::half_space || depth <= log_depth(ground) + depth_tolerance),
          "the depth {:g} m is outside the layers", depth);
  double stress = 0, top = 0;
  for (size_t i = 0; i < ground.layers.size() && top < depth - depth_tolerance; ++i) {
    const Layer& layer = ground.layers[i];
    if (!layer.unit_weight) {
      throw MissingData(say("{} needs a unit_weight, for the effective stress", describe_layer(ground, i)));
    }
    stress += *layer.unit_weight *
              ((i + 1 == ground.layers.size() ? depth : std::min(depth, top + layer.thickness)) - top);
    top += layer.thickness;
  }
  return stress;
}

double effective_stress(const Ground& ground, double depth) {
  return total_stress(ground, depth) - pore_pressure(ground, depth);
}

}  // namespace kiso
