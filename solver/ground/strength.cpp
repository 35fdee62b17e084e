#include "ground/strength.hpp"

#include <numbers>

#include "kiso/correlations.hpp"
#include "numerics/require.hpp"

namespace kiso {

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
    found.push_back({qu_from_n(*layer.n_value) / 2, 0, say("qu = 12.5 N (Terzaghi and Peck)")});
  }
  if (drained) {
    found.push_back({layer.cohesion.value_or(0), *layer.friction_angle});
  } else if (granular && layer.n_value && found.empty()) {
    found.push_back({layer.cohesion.value_or(0), friction_angle_from_n(*layer.n_value),
                     say("φ = √(20 N) + 15°, at most 40° (Osaki)")});
  }
  if (found.empty())
    throw InputError(say("{} needs {}", describe_layer(ground, index),
                         !layer.soil ? say("a friction_angle, a qu, or a soil with its n_value")
                         : granular  ? say("a friction_angle or an n_value")
                                     : say("a qu or an n_value")));
  return found;
}

}  // namespace kiso
