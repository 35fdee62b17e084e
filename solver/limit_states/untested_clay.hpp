#pragma once

// What is taken for clay without an oedometer test.

#include "kiso/limit_states.hpp"
#include "limit_states/strata.hpp"

namespace kiso {

/// Less compression than this is lost in the scatter of the elastic settlement.
inline constexpr double negligible_settlement = 0.001;

/// The site's ground with data for that clay put in. Absent if none lies below the foundation. Throws MissingData
/// for a layer that may be such clay, and has nothing to guess from.
std::optional<Ground> with_guessed_clay(const Site& site, ClayGuess guess);

/// The layer of untested clay that is the nearest to yielding.
std::optional<size_t> softest_untested_clay(const Strata& strata);

/// As it is stated, or by the guess, where the effective stress is `stress`.
double yield_stress_in(const Strata& strata, const TestedStratum& stratum, double depth, double stress,
                       ClayGuess guess);
/// Its strain under a further stress, by its test or by the soft guess.
double most_strain(const Strata& strata, const TestedStratum& stratum, double depth, double stress,
                   double increase);

Message guesses_in_words();

}  // namespace kiso
