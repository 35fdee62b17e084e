#pragma once

#include <algorithm>

#include "numerics/dense.hpp"

namespace kiso {

/// Adds to the ascending marks those of `more` that lie within them and no nearer than `clearance` to any.
inline void add_marks(Vector& marks, const Vector& more, double clearance) {
  for (const double mark : more) {
    const auto after = std::lower_bound(marks.begin(), marks.end(), mark);
    if (after != marks.end() && after != marks.begin() && *after - mark > clearance && mark - after[-1] > clearance)
      marks.insert(after, mark);
  }
}

}  // namespace kiso
