#include "kiso/defaults.hpp"

#include "kiso/lateral.hpp"

namespace kiso {
namespace {

/// α of Eq. 4.1-6 for small-strain moduli, which matches the thesis's own results.
constexpr double small_strain_subgrade_factor = 5;

}  // namespace

Defaults current_defaults(const Ground& ground, bool moduli_from_vs) {
  const bool softens = ground.stiffness == Stiffness::strain_dependent, uneven = softens || !ground.blocks.empty();
  return {
      .analysis = {.method = uneven ? Method::fem : Method::layered},
      .confirm_by_fem = uneven,
      .subgrade_factor = softens || moduli_from_vs ? small_strain_subgrade_factor : LateralLoad{}.subgrade_factor};
}

}  // namespace kiso
