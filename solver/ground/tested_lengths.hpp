#pragma once

// The lengths of hole that penetration tests stand for. docs/limit-states.md has the rule.

#include "kiso/liquefaction.hpp"

namespace kiso {

/// Layers that follow one another and differ in nothing but their thickness, as one. Each part has the index of its
/// first layer, and depths below the ground surface.
std::vector<LayerPart> distinct_layers(const Ground& ground);
/// The same for some parts of them, with their own depths.
std::vector<LayerPart> distinct_layers(const Ground& ground, const std::vector<LayerPart>& given);

struct TestedLength {
  double top = 0, bottom = 0;
  const BlowCount* test = nullptr;  ///< Null where no test is near enough.
};

/// All of a part of one layer, from the top down. `tests` are in the order of their depths, and those outside the
/// part stand for none of it. Of several at one depth the weakest counts.
std::vector<TestedLength> tested_lengths(const std::vector<BlowCount>& tests, double top, double bottom);

/// An N, with the energy of its hammer if that is stated.
struct Blows {
  double n_value = 0;
  std::optional<double> energy_ratio;
};
/// A test without an energy takes the lesser of its layer's and the ground's.
Blows blows_of(const BlowCount& test, const Layer& layer, const Ground& ground);
/// The N where no test is near: the layer's own, or else that of the weakest test.
std::optional<Blows> blows_between(const Ground& ground, const Layer& layer,
                                   const std::vector<TestedLength>& lengths);

/// In the order of their depths. Throws InputError for one that cannot be.
std::vector<BlowCount> checked_tests(std::vector<BlowCount> tests);
/// The same, with none reaching further than the limit states allow.
std::vector<BlowCount> tests_within_reach(const std::vector<BlowCount>& given);

}  // namespace kiso
