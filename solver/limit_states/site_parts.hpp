#pragma once

// A building is checked on one hole and at one level at a time.

#include <array>

#include "kiso/limit_states.hpp"

namespace kiso {

/// The supports at one level for which one hole could stand.
struct SitePart {
  size_t hole = 0;
  double depth = 0;                      ///< Of their bases, below the site's surface.
  std::vector<bool> supports;            ///< Whether each of the building's is one of them.
  std::vector<std::vector<bool>> piles;  ///< Whether the hole could stand for each pile of those.
  /// For every support, as water_on gives them in the order of Water.
  std::vector<std::array<double, 3>> waters;
  std::string hole_name;  ///< As Site::name_of.
  bool singly = false;    ///< No support fails together with another.
};

/// A building without supports has one for each hole.
std::vector<SitePart> parts_of(const Building& building);

/// What is open because a support lies far outside the holes.
std::vector<Message> far_from_the_holes(const Building& building);

}  // namespace kiso
