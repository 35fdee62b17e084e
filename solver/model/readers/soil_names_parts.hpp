#pragma once

// What the readers of English and of Japanese soil names find, for read_soil_name to weigh.

#include "model/readers/soil_names.hpp"

namespace kiso {

/// From the coarsest to the finest.
enum class Matter { rock, gravel, sand, clay, peat };

/// How a constituent is mentioned, from the least telling to the most.
enum class Prominence { minor, formation, bracketed, plain, capitals };

struct Mention {
  Matter matter = Matter::sand;
  Prominence prominence = Prominence::plain;
  bool joined = false;  ///< To the one before, as an equal: "sand and clay".
  bool doubtful = false;
  bool takes_over =
      false;  ///< It may govern, though it is not the principal one: "becoming clay", "in a clay matrix".
};

struct Description {
  std::vector<Mention> mentions;  ///< Of two that are equally prominent, the first counts.
  bool fill = false;
  bool organic = false;
  bool interbedded = false;
  bool unsound = false;  ///< It has voids, is broken down, or was not seen.
};

Description describe_english(std::string_view name);
Description describe_japanese(std::string_view name);

}  // namespace kiso
