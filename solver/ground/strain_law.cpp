#include "ground/strain_law.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/polygon.hpp"
#include "ground/steinbrenner.hpp"
#include "kiso/correlations.hpp"
#include "messages/say.hpp"
#include "numerics/angles.hpp"

namespace kiso {

double reference_strain(const Ground& ground, size_t layer) {
  if (!ground.layers[layer].soil)
    throw InputError(
        say("{} needs a soil, for its loss of stiffness in shear: add it", describe_layer(ground, layer)));
  return ground.layers[layer].soil == Soil::clay ? 0.0018 : 0.0010;
}

ShearStrength shear_strength(const Ground& ground, size_t index, double depth) {
  const Layer& layer = ground.layers[index];
  const bool is_drained = layer.soil != Soil::clay && (layer.friction_angle > 0.0 || layer.n_value);
  if (is_drained ? !has_weights_to(ground, depth) : !layer.qu && !layer.n_value) return {HUGE_VAL};
  if (!is_drained) return {layer.qu.value_or(qu_from_n(layer.n_value.value_or(0))) / 2};
  const double angle = radians(layer.friction_angle.value_or(friction_angle_from_n(layer.n_value.value_or(0))));
  const double at_rest = 1 - std::sin(angle), mean_stress = (1 + 2 * at_rest) / 3 * effective_stress(ground, depth);
  return {layer.cohesion.value_or(0) * std::cos(angle) + mean_stress * std::sin(angle), std::sin(angle)};
}

Convergence soften_by_steinbrenner(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                                   const Rectangle& zone, std::optional<double> strain_factor) {
  Convergence worst;
  for (size_t k = 0; k < states.size(); ++k) {
    LayerState& state = states[k];
    Stratum unit = profile[k];
    unit.modulus = 1;
    const double centre = compression(unit, loads, zone.centre(), Method::simplified);
    double corner = 0;
    for (const Point& p : corners(zone)) corner += compression(unit, loads, p, Method::simplified) / 4;
    const double stress = (strain_factor ? *strain_factor * centre : (centre + corner) / 2) / unit.thickness();

    Convergence own{.residual = 1};
    state.modulus = state.excavated_modulus;
    while (own.residual > 1e-13) {
      if (++own.iterations > 200) throw NotConverged(say("the strain law did not converge"));
      const double next = state.excavated_modulus * modulus_ratio(stress / state.modulus);
      own.residual = std::abs(next / state.modulus - 1);
      state.modulus = next;
    }
    state.strain = stress / state.modulus;
    state.compression = centre / state.modulus;
    worst = {std::max(worst.iterations, own.iterations), std::max(worst.residual, own.residual)};
  }
  return worst;
}

double StrainIteration::seat_depth(const Vector& strains) const {
  double compression = 0, moment = 0;
  for (size_t k = 0; k < profile_.size(); ++k) {
    if (!(strains[k] > 0)) continue;
    compression += strains[k] * profile_[k].thickness();
    moment += strains[k] * profile_[k].thickness() * profile_[k].middle();
  }
  return compression > 0 ? moment / compression : 0;
}

bool StrainIteration::agree(Vector& moduli, const Vector& strains) {
  if (++convergence_.iterations > 200) throw NotConverged(say("the strain law did not converge"));
  Vector present(moduli.size()), image(moduli.size());
  const double depth = seat_depth(strains);
  convergence_.residual = 0;
  for (size_t i = 0; i < moduli.size(); ++i) {
    if (!std::isfinite(strains[i]))
      throw NoSolution(say("a strain is not finite: check the sizes and units of the inputs"));
    present[i] = std::log(moduli[i] / profile_[i].modulus);
    // Stress changes little with the moduli, so aim at the ratio that the present stress would settle on.
    const double unsoftened_strain = strain_scale_ * strains[i] * moduli[i] / profile_[i].modulus;
    const double ratio =
        std::max(std::pow(modulus_ratio(unsoftened_strain), 1 / (1 + strain_exponent)), least_modulus_ratio);
    const double nu = profile_[i].poisson,
                 confined = std::pow((1 + nu) * (1 - 2 * nu) / (1 - nu), depth / (2 * radius_));
    image[i] = -std::log(confined / ratio + (1 - confined) * 2 / (1 + ratio));
    convergence_.residual = std::max(convergence_.residual, std::abs(image[i] - present[i]));
  }
  if (convergence_.residual <= tolerance_) return true;
  const Vector next = anderson_.next(present, image);
  for (size_t i = 0; i < moduli.size(); ++i)
    moduli[i] = profile_[i].modulus * std::clamp(std::exp(next[i]), least_modulus_ratio, 1.0);
  return false;
}

Vector moduli_of(const Profile& profile) {
  Vector moduli;
  for (const Stratum& stratum : profile) moduli.push_back(stratum.modulus);
  return moduli;
}

Profile with_moduli(Profile profile, const Vector& moduli) {
  for (size_t k = 0; k < profile.size(); ++k) profile[k].modulus = moduli[k];
  return profile;
}

void record(std::vector<LayerState>& states, const Vector& moduli, const Vector& strains) {
  for (size_t k = 0; k < states.size(); ++k) {
    states[k].modulus = moduli[k];
    states[k].strain = strains[k];
    states[k].compression = strains[k] == 0 ? 0 : strains[k] * (states[k].bottom - states[k].top);
  }
}

double reloading_scale(double reloading, const Loads& loads, double area) {
  // Under the strain law, strain grows as stress to this power.
  constexpr double power = 1 / (1 + strain_exponent);
  double force = 0, pressure = 0;
  for (const ColumnLoad& column : loads.columns) force += std::max(column.force, 0.0);
  for (const AreaLoad& load : loads.areas) {
    double here = 0;
    for (const AreaLoad& other : loads.areas)
      here += other.area.contains(load.area.centre()) ? std::max(other.pressure, 0.0) : 0;
    pressure = std::max(pressure, here);
  }
  if (force > 0) pressure += area > 0 ? force / area : HUGE_VAL;
  if (reloading == 0 || pressure == 0) return 1;
  const double reloaded = std::pow(std::min(reloading / pressure, 1.0), power);
  return std::pow(1 - reloaded * (1 - std::pow(2, 1 - power)), 1 / (power - 1));
}

}  // namespace kiso
