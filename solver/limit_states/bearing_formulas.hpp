#pragma once

// The two codes' formulas for a footing on uniform ground.

#include "kiso/bearing.hpp"

namespace kiso {

/// The load on the effective area.
struct Inclination {
  double vertical = 0;
  double along_width = 0, along_length = 0;
};

/// Sets the mode's factors N, s and i, from its strength and its size.
void set_factors(BearingMode& mode, const Inclination& load, BearingFormula formula);

/// c Nc sc ic + q Nq sq iq + ½ γ B Nγ sγ iγ
double resistance_of(const BearingMode& mode);

}  // namespace kiso
