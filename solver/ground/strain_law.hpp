#pragma once

#include "ground/profile.hpp"

namespace kiso {

struct Convergence {
  int iterations = 0;
  double residual = 0;
};

/// The thesis's iteration (Fig. 2.1.1-5): softens each state until its modulus agrees with the strain that the
/// loads cause under the centre and the corners of `zone` (Eq. 2.1.1-10).
Convergence soften_by_steinbrenner(std::vector<LayerState>& states, const Profile& profile, const Loads& loads,
                                   const Rectangle& zone, std::optional<double> strain_factor);

}  // namespace kiso
