#include "ground/strength.hpp"

#include <numbers>

#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Osaki's rule overstates dense sand, and Notification 1113 counts no more than this.
constexpr double largest_estimated_angle = 40;
constexpr double qu_per_blow = 12.5;

}  // namespace

double radians(double degrees) { return degrees * std::numbers::pi / 180; }

std::vector<Strength> strengths(const Ground& ground, size_t index) {
  const Layer& layer = ground.layers[index];
  const bool granular = layer.soil && layer.soil != Soil::clay, drained = layer.friction_angle > 0.0;
  std::vector<Strength> found;
  if (layer.cohesion && !drained && (!granular || layer.friction_angle)) {
    found.push_back({std::min(*layer.cohesion, layer.qu.value_or(HUGE_VAL) / 2)});
  } else if (layer.qu && !granular) {
    found.push_back({*layer.qu / 2});
  } else if (layer.n_value && layer.soil == Soil::clay) {
    found.push_back({qu_per_blow * *layer.n_value / 2, 0, "qu = 12.5 N (Terzaghi and Peck)"});
  }
  if (drained) {
    found.push_back({layer.cohesion.value_or(0), *layer.friction_angle});
  } else if (granular && layer.n_value && found.empty()) {
    found.push_back({layer.cohesion.value_or(0),
                     std::min(std::sqrt(20 * *layer.n_value) + 15, largest_estimated_angle),
                     "φ = √(20 N) + 15°, at most 40° (Osaki)"});
  }
  require(!found.empty(), "{} needs {}", describe_layer(ground, index),
          !layer.soil ? "a friction_angle, a qu, or a soil with its n_value"
          : granular  ? "a friction_angle or an n_value"
                      : "a qu or an n_value");
  return found;
}

}  // namespace kiso
