#include "geometry/symmetry.hpp"

#include <cmath>

namespace kiso {

Rectangle mirrored(const Rectangle& a, Point middle, bool along_x) {
  return along_x ? Rectangle{2 * middle.x - a.x1, 2 * middle.x - a.x0, a.y0, a.y1}
                 : Rectangle{a.x0, a.x1, 2 * middle.y - a.y1, 2 * middle.y - a.y0};
}

bool same_place(const Rectangle& a, const Rectangle& b) {
  return std::abs(a.x0 - b.x0) + std::abs(a.x1 - b.x1) + std::abs(a.y0 - b.y0) + std::abs(a.y1 - b.y1) < 1e-8;
}

}  // namespace kiso
