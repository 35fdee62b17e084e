#include "ground/steinbrenner.hpp"

#include <cmath>
#include <numbers>

#include "geometry/polygon.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

/// E × settlement at depth z under the corner of a unit pressure on b × l, in a half-space. Its fall from the
/// surface to z is the thesis's B·Is. Odd in b and in l.
double corner_settlement(double b, double l, double z, double poisson) {
  if (b == 0 || l == 0 || std::isinf(z)) return 0;
  const double f1 =
      (b * std::asinh(l / std::sqrt(b * b + z * z)) + l * std::asinh(b / std::sqrt(l * l + z * z))) / pi;
  const double f2 = z > 0 ? z / (2 * pi) * std::atan(b * l / (z * std::sqrt(b * b + l * l + z * z))) : 0;
  return (1 - poisson * poisson) * f1 - (1 - poisson - 2 * poisson * poisson) * f2;
}

double rectangle_settlement(const Rectangle& area, Point p, double z, double poisson) {
  return corner_settlement(area.x1 - p.x, area.y1 - p.y, z, poisson) -
         corner_settlement(area.x0 - p.x, area.y1 - p.y, z, poisson) -
         corner_settlement(area.x1 - p.x, area.y0 - p.y, z, poisson) +
         corner_settlement(area.x0 - p.x, area.y0 - p.y, z, poisson);
}

}  // namespace

double centre_stress(const Rectangle& area, double depth) {
  const double a = area.width() / 2, b = area.length() / 2, z = depth;
  const double radius = std::sqrt(a * a + b * b + z * z);
  return 2 / pi *
         (a * b * z / radius * (1 / (a * a + z * z) + 1 / (b * b + z * z)) + std::atan2(a * b, z * radius));
}

double rectangle_influence(const Rectangle& area, Point point, double top, double bottom, double poisson) {
  return rectangle_settlement(area, point, top, poisson) - rectangle_settlement(area, point, bottom, poisson);
}

double circle_influence(double radius, double top, double bottom, double poisson) {
  const auto settlement = [&](double z) {
    if (std::isinf(z)) return 0.0;
    const double slant = std::sqrt(radius * radius + z * z);
    return (1 + poisson) / (pi * (slant + z)) * (2 * (1 - poisson) + z / slant);
  };
  return settlement(top) - settlement(bottom);
}

double point_influence(double distance, double top, double bottom, double poisson, Method method) {
  const double sign = method == Method::as_published ? -1 : 1;
  const auto settlement = [&](double z) {
    if (std::isinf(z)) return 0.0;
    const double squared = distance * distance + z * z;
    return (1 + poisson) / (2 * pi * std::sqrt(squared)) * (2 * (1 - poisson) + sign * z * z / squared);
  };
  return settlement(top) - settlement(bottom);
}

double compression(const Stratum& stratum, const Loads& loads, Point point, Method method) {
  double sum = 0;
  for (const AreaLoad& load : loads.areas) {
    sum += load.pressure * rectangle_influence(load.area, point, stratum.top, stratum.bottom, stratum.poisson);
  }
  for (const ColumnLoad& load : loads.columns) {
    sum += load.force *
           point_influence(distance(load.at, point), stratum.top, stratum.bottom, stratum.poisson, method);
  }
  return sum / stratum.modulus;
}

}  // namespace kiso
