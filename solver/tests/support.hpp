#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "kiso/ground.hpp"

namespace kiso {

/// Seeded, and the same under every standard library.
class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  double operator()(double low, double high) { return low + (high - low) * (engine_() / 4294967296.0); }
  int whole(int low, int high) { return static_cast<int>((*this)(low, high + 1)); }

 private:
  std::mt19937 engine_;
};

MATCHER_P2(Within, expected, share, "") { return std::abs(arg - expected) <= share * std::abs(expected); }

template <class Error>
auto Refuses(const char* words) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

inline Ground uniform_ground(double thickness, double modulus, double poisson, Base base = Base::rigid) {
  return {.layers = {{.thickness = thickness, .modulus = modulus, .poisson = poisson}}, .base = base};
}

inline Ground random_ground(Random& random) {
  Ground ground;
  for (int k = random.whole(1, 5); k > 0; --k) {
    ground.layers.push_back({.thickness = random(5, 12),
                             .modulus = random(2e4, 4e5),
                             .poisson = random(0.2, 0.5),
                             .unit_weight = random(15, 20),
                             .soil = Soil::sand,
                             .n_value = random(5, 50)});
  }
  return ground;
}

}  // namespace kiso
