#include "kiso/pile.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

void check(const Blow& blow) {
  require(positive(blow.energy) && blow.efficiency > 0 && blow.efficiency <= 1,
          "the hammer needs an energy above zero, and an efficiency above 0 and at most 1");
  require(non_negative(blow.set) && non_negative(blow.rebound), "the set and the rebound must be zero or more");
}

}  // namespace

double hiley_capacity(const Blow& blow) {
  check(blow);
  require(blow.set + blow.rebound > 0,
          "the set and the rebound are both zero, which would mean infinite resistance: give what was measured");
  return blow.efficiency * blow.energy / (blow.set + blow.rebound / 2) / 3;
}

double code_capacity(const Blow& blow) {
  check(blow);
  return 0.2 * blow.energy / (blow.set + 0.02);
}

}  // namespace kiso
