#include "ground/strain_law.hpp"

#include <algorithm>
#include <cmath>

#include "geometry/polygon.hpp"
#include "ground/steinbrenner.hpp"

namespace kiso {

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
      if (++own.iterations > 200) throw NoSolution("the strain law did not converge");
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

}  // namespace kiso
