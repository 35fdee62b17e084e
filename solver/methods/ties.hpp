#pragma once

// A raft and its piles as springs, which any finite-element program can take.

#include "interaction/support.hpp"

namespace kiso {

struct GroundSpring {
  std::vector<std::pair<size_t, double>> terms;  ///< Its settlement, from the field's unknowns.
  double compliance = 0;                         ///< Beside the interface spring's own, and with its slip.
  std::optional<double> held;                    ///< Its force, if it has slipped or lifted off.
};

/// Adds the foundation's unknowns, loads and ties to a field. Contact becomes a spring a thousand times stiffer
/// than the ground, whose flexibility under a patch is given.
void add_support(FemField& field, const MeshedSupport& support, const std::vector<GroundSpring>& springs,
                 double flexibility, double scale);

}  // namespace kiso
