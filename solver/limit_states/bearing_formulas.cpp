#include "limit_states/bearing_formulas.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "numerics/angles.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

struct TableRow {
  double friction_angle, nc, nq, n_gamma;
};

/// Notification 1113's table.
// clang-format off
constexpr std::array<TableRow, 13> japanese_factors{{
//    φ    Nc    Nq    Nγ
    { 0,  5.1,  1.0,  0.0},
    { 5,  6.5,  1.6,  0.1},
    {10,  8.3,  2.5,  0.4},
    {15, 11.0,  3.9,  1.1},
    {20, 14.8,  6.4,  2.9},
    {25, 20.7, 10.7,  6.8},
    {28, 25.8, 14.7, 11.2},
    {30, 30.1, 18.4, 15.7},
    {32, 35.5, 23.2, 22.0},
    {34, 42.2, 29.4, 31.1},
    {36, 50.6, 37.8, 44.4},
    {38, 61.4, 48.9, 64.1},
    {40, 75.3, 64.2, 93.7},
}};
// clang-format on

double squared(double value) { return value * value; }

void by_notification(BearingMode& mode, const Inclination& load) {
  const double angle = std::min(mode.friction_angle, japanese_factors.back().friction_angle),
               ratio = mode.width / mode.length;
  size_t row = 1;
  while (japanese_factors[row].friction_angle < angle) ++row;
  const TableRow &low = japanese_factors[row - 1], &high = japanese_factors[row];
  const double share = (angle - low.friction_angle) / (high.friction_angle - low.friction_angle);
  mode.capacity = {std::lerp(low.nc, high.nc, share), std::lerp(low.nq, high.nq, share),
                   std::lerp(low.n_gamma, high.n_gamma, share)};
  // The notification's α, and twice its β, since the common form has ½ before the weight.
  mode.shape = {1 + 0.2 * ratio, 1, 1 - 0.4 * ratio};
  const double lean = std::atan2(std::hypot(load.along_width, load.along_length), load.vertical) * 180 / pi;
  mode.inclination = {squared(1 - lean / 90), squared(1 - lean / 90),
                      lean < mode.friction_angle ? squared(1 - lean / mode.friction_angle) : 0};
}

void undrained_by_annex_d(BearingMode& mode, const Inclination& load) {
  const double horizontal = std::hypot(load.along_width, load.along_length),
               adhesion = mode.width * mode.length * mode.cohesion;
  mode.capacity = {pi + 2, 1, 0};
  mode.shape = {1 + 0.2 * mode.width / mode.length};
  mode.inclination = {horizontal == 0          ? 1
                      : horizontal >= adhesion ? 0.5
                                               : (1 + std::sqrt(1 - horizontal / adhesion)) / 2};
}

void drained_by_annex_d(BearingMode& mode, const Inclination& load) {
  const double angle = radians(mode.friction_angle), tangent = std::tan(angle), ratio = mode.width / mode.length;
  const double nq = std::exp(pi * tangent) * squared(std::tan(pi / 4 + angle / 2)),
               sq = 1 + ratio * std::sin(angle);
  mode.capacity = {(nq - 1) / tangent, nq, 2 * (nq - 1) * tangent};
  mode.shape = {(sq * nq - 1) / (nq - 1), sq, 1 - 0.3 * ratio};
  const double horizontal = std::hypot(load.along_width, load.along_length);
  if (horizontal == 0) return;
  const double exponent = ((2 + ratio) * squared(load.along_width) + (2 * ratio + 1) * squared(load.along_length)) /
                          ((1 + ratio) * squared(horizontal));
  const double upright =
      std::max(1 - horizontal / (load.vertical + mode.width * mode.length * mode.cohesion / tangent), 0.0);
  const double iq = std::pow(upright, exponent);
  mode.inclination = {std::max(iq - (1 - iq) / (nq - 1), 0.0), iq, iq * upright};
}

}  // namespace

void set_factors(BearingMode& mode, const Inclination& load, BearingFormula formula) {
  if (formula == BearingFormula::japan) return by_notification(mode, load);
  mode.undrained ? undrained_by_annex_d(mode, load) : drained_by_annex_d(mode, load);
}

double resistance_of(const BearingMode& mode) {
  const auto factor = [&](double BearingTerms::*term) {
    return mode.capacity.*term * (mode.shape.*term) * (mode.inclination.*term);
  };
  return mode.cohesion * factor(&BearingTerms::cohesion) + mode.overburden * factor(&BearingTerms::overburden) +
         mode.unit_weight * mode.width * factor(&BearingTerms::weight) / 2;
}

}  // namespace kiso
