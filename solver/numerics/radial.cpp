#include "numerics/radial.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "numerics/gauss.hpp"
#include "numerics/hankel_filter.hpp"
#include "numerics/simd.hpp"

namespace kiso {
namespace {

using std::numbers::pi;

/// Visits Gauss points of [0, 1], graded towards 0, where the integrand may be singular.
template <class Visit>
void graded(Visit visit) {
  for (int panel = 0; panel < 20; ++panel) {
    const double to = panel < 3 ? 1 - panel / 4.0 : std::ldexp(1.0, 1 - panel);
    const double from = panel == 19 ? 0 : panel < 3 ? to - 0.25 : to / 2;
    for (const GaussPoint& p : gauss(4)) visit(from + p.at * (to - from), p.weight * (to - from));
  }
}

struct PackedRows {
  const double* weights;
  const size_t* starts;
  const uint16_t* firsts;
  size_t nodes;
};

// Most rows are one stencil. Those are summed by their first node, as whole lanes that never overlap in memory.
KISO_VECTORISED void exchange_rows(PackedRows rows, std::span<const double> amounts, const double* table,
                                   double* values, double* total) {
  static_assert(lane_count == std::size(RadialGrid::Stencil().weights));
  Vector by_first(lane_count * rows.nodes);
  for (size_t i = 0; i < amounts.size(); ++i) {
    const double* weights = rows.weights + rows.starts[i];
    const size_t first = rows.firsts[i], count = rows.starts[i + 1] - rows.starts[i];
    Lanes value = {};
    size_t n = 0;
    for (; n + lane_count <= count; n += lane_count) {
      double* sum = &by_first[lane_count * (first + n)];
      value += lanes(weights + n) * lanes(table + first + n);
      store(sum, lanes(sum) + amounts[i] * lanes(weights + n));
    }
    double rest = 0;
    for (; n < count; ++n) {
      rest += weights[n] * table[first + n];
      total[first + n] += amounts[i] * weights[n];
    }
    values[i] += (value[0] + value[2]) + (value[1] + value[3]) + rest;
  }
  for (size_t first = 0; first + lane_count <= rows.nodes; ++first) {
    for (size_t k = 0; k < lane_count; ++k) total[first + k] += by_first[lane_count * first + k];
  }
}

}  // namespace

RadialGrid::RadialGrid(double nearest, double farthest, bool fine)
    : stride_(fine ? 1 : 2),
      step_(stride_ * hankel_step),
      first_(static_cast<int>(std::floor(std::log(nearest) / step_)) - 1),
      size_(static_cast<size_t>(std::floor(std::log(std::max(farthest, nearest)) / step_) + 4 - first_)),
      nearest_(nearest) {}

double RadialGrid::radius(size_t node) const { return std::exp((first_ + static_cast<int>(node)) * step_); }

Vector RadialGrid::wavenumbers(double depth) const {
  Vector samples;
  const double least = 1e-4 / std::max(depth, radius(size_ - 1));
  for (int n = static_cast<int>(std::log(least) / hankel_step); samples.empty() || samples.back() < 50 / radius(0);
       ++n) {
    samples.push_back(std::exp(n * hankel_step));
  }
  return samples;
}

Matrix RadialGrid::hankel(const Vector& wavenumbers) const {
  const int count = static_cast<int>(wavenumbers.size());
  const int first = static_cast<int>(std::lround(std::log(wavenumbers[0]) / hankel_step));
  Matrix transform(count, size_);
  for (size_t m = 0; m < size_; ++m) {
    // Beyond its samples a spectrum is taken to stay as it is.
    const int shift = first + (first_ + static_cast<int>(m)) * stride_;
    double above = 1;
    transform(0, m) = hankel_step * std::exp(shift * hankel_step) / (1 - std::exp(-hankel_step));
    for (int n = 0; n < count; ++n) {
      if (n > 0) transform(n, m) = n + 1 < count || shift + n < 0 ? hankel_weight(shift + n) : above;
      above -= transform(n, m);
      transform(n, m) /= 2 * pi;
    }
  }
  return transform;
}

void RadialRows::add(double r, double weight) {
  const RadialGrid::Stencil stencil = grid_.stencil(r);
  for (size_t i = 0; i < 4; ++i) open_[stencil.first + i] += weight * stencil.weights[i];
  low_ = std::min<size_t>(low_, stencil.first);
  high_ = std::max<size_t>(high_, stencil.first + 4);
}

void RadialRows::integrate(const Ramp& x, const Ramp& y, double weight) {
  const double width = x.to - x.from, length = y.to - y.from, size = std::max(width, length);
  const double dx = std::max({x.from, -x.to, 0.0}), dy = std::max({y.from, -y.to, 0.0});
  const double clearance = std::sqrt(dx * dx + dy * dy) / size;
  if (clearance < 0.99 && size > 4 * grid_.nearest()) {
    // Halve the longer side, or cut it where it passes the singular point.
    const Ramp& longer = width >= length ? x : y;
    const double cut = longer.from < 0 && longer.to > 0 ? 0 : (longer.from + longer.to) / 2;
    const double there = std::lerp(longer.at_from, longer.at_to, (cut - longer.from) / size);
    for (const Ramp& part :
         {Ramp{longer.from, cut, longer.at_from, there}, Ramp{cut, longer.to, there, longer.at_to}}) {
      integrate(width >= length ? part : x, width >= length ? y : part, weight);
    }
    return;
  }
  const auto rule = gauss(clearance > 7.9 ? 2 : clearance > 1.9 ? 3 : 4);
  for (const GaussPoint& p : rule) {
    const double u = x.from + p.at * width,
                 along = weight * p.weight * width * (x.at_from + p.at * (x.at_to - x.at_from));
    for (const GaussPoint& q : rule) {
      const double v = y.from + q.at * length;
      add(std::sqrt(u * u + v * v), along * q.weight * length * (y.at_from + q.at * (y.at_to - y.at_from)));
    }
  }
}

void RadialRows::add_mean(Point point, const Rectangle& area, double weight) {
  integrate({area.x0 - point.x, area.x1 - point.x, 1, 1}, {area.y0 - point.y, area.y1 - point.y, 1, 1},
            weight / area.area());
}

void RadialRows::add_mean(const Rectangle& a, const Rectangle& b, double weight) {
  // The offset between two points spread evenly over two intervals has a trapezoidal density.
  const auto offsets = [](double a0, double a1, double b0, double b1) {
    const double low = a0 - b1, high = a1 - b0, rise = std::min(a1 - a0, b1 - b0),
                 peak = 1 / std::max(a1 - a0, b1 - b0);
    return std::array<Ramp, 3>{
        {{low, low + rise, 0, peak}, {low + rise, high - rise, peak, peak}, {high - rise, high, peak, 0}}};
  };
  const auto across = offsets(a.x0, a.x1, b.x0, b.x1), along = offsets(a.y0, a.y1, b.y0, b.y1);
  for (const Ramp& x : across) {
    for (const Ramp& y : along) {
      if ((x.to - x.from) * across[1].at_to > 1e-9 && (y.to - y.from) * along[1].at_to > 1e-9)
        integrate(x, y, weight);
    }
  }
}

void RadialRows::add_coaxial(double radius, int discs, double weight) {
  // Over the distance 2a sin φ, with its density for each pair of shapes.
  graded([&](double t, double share) {
    const double phi = t * pi / 2, twice = std::sin(2 * phi);
    const double density = discs == 0   ? 1
                           : discs == 1 ? twice * (pi - 2 * phi)
                                        : 2 * twice * (pi - 2 * phi - twice);
    add(2 * radius * std::sin(phi), weight * share * density);
  });
}

void RadialRows::exchange(size_t first_row, std::span<const double> amounts, const double* table, double* values,
                          double* total) const {
  exchange_rows({weights_.data(), &starts_[first_row], &firsts_[first_row], grid_.size()}, amounts, table, values,
                total);
}

void RadialRows::end_row() {
  low_ = std::min(low_, high_);
  weights_.insert(weights_.end(), open_.begin() + low_, open_.begin() + high_);
  std::fill(open_.begin() + low_, open_.begin() + high_, 0.0);
  starts_.push_back(weights_.size());
  firsts_.push_back(static_cast<uint16_t>(low_));
  low_ = grid_.size();
  high_ = 0;
}

}  // namespace kiso
