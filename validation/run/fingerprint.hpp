#pragma once

// Every result of a model in a few numbers, so that the baseline also holds those that no check reads.

#include "model/results/results.hpp"

namespace kiso {

struct Fingerprint {
  std::string name;
  std::string unit;
  size_t rows = 0;     ///< 0 for a single value.
  double largest = 0;  ///< In size.
  /// The single value, or a sum over the rows that moves about as far as a typical row does.
  double checksum = 0;
};

/// A bare list, to keep a baseline small: name, unit and checksum, and for a column its rows and largest size.
void to_json(Json& json, const Fingerprint& fingerprint);
void from_json(const Json& json, Fingerprint& fingerprint);

/// A fingerprint of every numerical result and limit state, but for those that the analysis declares as
/// diagnostics.
std::vector<Fingerprint> fingerprints_of(const Results& results);

struct Difference {
  std::string name;
  Message change;  ///< For people.
};

/// The pinned results that have moved by more than rounding can explain, or are gone.
std::vector<Difference> differences(const std::vector<Fingerprint>& pinned, const std::vector<Fingerprint>& now);

}  // namespace kiso
