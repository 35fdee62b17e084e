#pragma once

// A design code as data: its factors, and what else the limit states need to be told.

#include <array>

#include "kiso/bearing.hpp"
#include "kiso/building.hpp"
#include "model/readers/ground_reader.hpp"

namespace kiso {

enum class CodeName { japan, ec7, none };

inline const Names term_names{"long", "short", "seismic", "a1", "a2"};

/// What the resistances are divided by.
struct Factors {
  Message name;
  BearingOptions strength;
  double bearing = 1, sliding = 1, pile = 1, pull_out = 1;
};

/// Eurocode 7's factors on unfavourable and favourable permanent loads, and on variable ones.
struct LoadFactors {
  double permanent = 1, favourable = 1, variable = 1;
};

struct Code {
  CodeName name = CodeName::none;
  /// The sets of factors that the combinations of each term must meet.
  std::map<Term, std::vector<Factors>> factors;
  Factors long_term,
      in_earthquake;  ///< For the piles that hold a foundation down, and for those in liquefied ground.
  double weight = 1;  ///< Times the weight that resists the water.
  double downdrag = 1, liquefaction = 1;
  std::array<PileRules, 3> piles;  ///< In the order of Installation.
  bool counts_pile_weight = false;

  std::map<Term, LoadFactors> loads;
  /// The shares of live load, snow and wind beside another leading load, and those of live load and snow in an
  /// earthquake.
  double psi_live = 1, psi_snow = 0, psi_wind = 0, seismic_live = 1, seismic_snow = 0;
  double long_term_snow = 0;
};

/// No factors at all, and the factors of safety that are usual without a code.
Code unfactored_code();
Code usual_code();

/// All that the limit states take from a model, besides its ground and its foundation.
struct Requirements {
  Code code;
  Earthquake earthquake;
  bool earthquake_given = false;
  SiteChange change;
  std::optional<bool> ground_settles;
  std::optional<double> settlement, distortion;  ///< The model's limits.
};

/// Those keys of a model that `read_requirements` reads, after these.
Names with_requirements(Names keys);

/// `in_time` says whether the analysis reads the times and the drainage in [consolidation].
Requirements read_requirements(const Field& model, const ReadGround& ground, bool in_time = false);

}  // namespace kiso
