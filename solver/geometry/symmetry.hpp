#pragma once

#include <algorithm>

#include "kiso/geometry.hpp"

namespace kiso {

/// The image of a rectangle in the plane through `middle` that is normal to x, or else to y.
Rectangle mirrored(const Rectangle& area, Point middle, bool along_x);
bool same_place(const Rectangle& a, const Rectangle& b);

/// True if each item has a twin at its mirror image. `place` gives an item's rectangle; `alike` compares the rest.
template <class Items, class Place, class Alike>
bool is_symmetric(const Items& items, Point middle, bool along_x, Place place, Alike alike) {
  return std::all_of(items.begin(), items.end(), [&](const auto& item) {
    const auto count_at = [&](const Rectangle& where) {
      return std::count_if(items.begin(), items.end(), [&](const auto& other) {
        return same_place(place(other), where) && alike(item, other);
      });
    };
    return count_at(place(item)) == count_at(mirrored(place(item), middle, along_x));
  });
}

}  // namespace kiso
