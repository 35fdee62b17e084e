#pragma once

// The cyclic stress and the resistance of one level, whose stresses, N and fines are known.

#include "kiso/liquefaction.hpp"

namespace kiso {

LiquefactionLevel by_institute(LiquefactionLevel level, const Earthquake& earthquake);
LiquefactionLevel by_boulanger_idriss(LiquefactionLevel level, const Earthquake& earthquake);
LiquefactionLevel by_boulanger_idriss(LiquefactionLevel level, const Earthquake& earthquake, const Cone& cone);

}  // namespace kiso
