// With u = U sin kx, w = W cos kx, and the shear and normal stresses on a horizontal plane k·t sin kx and k·s cos
// kx, the state y = (U, W, t, s) obeys dy/dz = k A y. Since (A² − 1)² = 0, exp(xA) is a closed form of four terms,
// and none of them is singular at ν = 0.5. The flexibility of the ground below each level is carried up from the
// base, and the stiffness of the ground above it down from the surface. Both recursions are stable at any
// thickness.

#include "ground/spectrum.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace kiso {
namespace {

/// (horizontal, vertical)
struct Pair {
  double h = 0, v = 0;
  Pair operator+(Pair o) const { return {h + o.h, v + o.v}; }
  Pair operator-(Pair o) const { return {h - o.h, v - o.v}; }
  Pair operator*(double f) const { return {h * f, v * f}; }
  double dot(Pair o) const { return h * o.h + v * o.v; }
};

struct Square {
  double a = 0, b = 0, c = 0, d = 0;
  Square operator+(const Square& o) const { return {a + o.a, b + o.b, c + o.c, d + o.d}; }
  Square operator*(double f) const { return {a * f, b * f, c * f, d * f}; }
  Square operator*(const Square& o) const {
    return {a * o.a + b * o.c, a * o.b + b * o.d, c * o.a + d * o.c, c * o.b + d * o.d};
  }
  Pair operator*(Pair p) const { return {a * p.h + b * p.v, c * p.h + d * p.v}; }
  Square inverse() const { return Square{d, -b, -c, a} * (1 / (a * d - b * c)); }
};

constexpr Square identity{1, 0, 0, 1};
constexpr size_t nowhere = -1;

/// A slice of one stratum, between two neighbouring levels.
struct Slice {
  double thickness = 0, shear = 0, poisson = 0;
  size_t interval = nowhere;
  double share = 0;  ///< Its share of its depth interval's load.

  // What the recursions find at one wavenumber.
  double decay = 0, cosh = 0, sinh = 0, x = 0;  ///< e^−x, and the hyperbolic functions times that.
  Square down;  ///< Stresses at the bottom from those at the top, if nothing below is loaded.
  Square up;    ///< Displacements at the top from those at the bottom, if nothing above is.
};

struct Level {
  std::vector<size_t> intervals;
  Square below;   ///< Displacement = below × stress.
  Square above;   ///< Stress = above × displacement.
  Square relief;  ///< (1 − above × below)⁻¹

  /// The stress just below the level when displacement and stress jump across it, and nothing else is loaded.
  Pair stress_below(Pair displacement_jump, Pair stress_jump) const {
    return relief * (stress_jump - above * displacement_jump);
  }
};

/// The blocks of exp(±xA) e^−x, between displacements (u) and stresses (t).
struct Propagator {
  Square uu, ut, tu, tt;
};

Propagator propagator(const Slice& slice, double sign) {
  const double nu = slice.poisson, g = slice.shear, n = 1 / (2 * (1 - nu));
  const double c = slice.cosh, s = sign * slice.sinh, xs = n * slice.x * slice.sinh,
               xc = n * sign * slice.x * slice.cosh;
  const double m = (1 - 2 * nu) * n * s, kappa = (3 - 4 * nu) * n * s;
  return {{c + xs, xc + m, m - xc, c - xs},
          Square{kappa + xc, xs, -xs, kappa - xc} * (1 / (2 * g)),
          Square{n * s + xc, xs, -xs, n * s - xc} * (2 * g),
          {c + xs, xc - m, -m - xc, c - xs}};
}

class Column {
 public:
  Column(const Profile& profile, const std::vector<DepthInterval>& intervals);
  /// Adds the response of every pair of depth intervals at one wavenumber.
  void respond(double k, double* pairs);

 private:
  void carry(double k);

  std::vector<Slice> slices_;
  std::vector<Level> levels_;
  size_t deepest_ = 0;  ///< The last level that any depth interval touches.
  std::vector<Pair> stresses_;
  std::vector<size_t> begun_;
};

Column::Column(const Profile& profile, const std::vector<DepthInterval>& intervals) : stresses_(intervals.size()) {
  Vector depths{0};
  for (const Stratum& stratum : profile) {
    if (std::isfinite(stratum.bottom)) depths.push_back(stratum.bottom);
  }
  for (const DepthInterval& interval : intervals) depths.insert(depths.end(), {interval.top, interval.bottom});
  std::sort(depths.begin(), depths.end());
  depths.erase(
      std::unique(depths.begin(), depths.end(), [](double a, double b) { return b - a < depth_tolerance; }),
      depths.end());
  levels_.resize(depths.size());
  size_t k = 0;
  for (size_t i = 1; i < depths.size(); ++i) {
    while (k + 1 < profile.size() && profile[k].bottom < (depths[i - 1] + depths[i]) / 2) ++k;
    slices_.push_back(
        {depths[i] - depths[i - 1], profile[k].modulus / (2 + 2 * profile[k].poisson), profile[k].poisson});
  }
  const auto level_of = [&](double depth) {
    return static_cast<size_t>(std::upper_bound(depths.begin(), depths.end(), depth) - depths.begin() - 1);
  };
  for (size_t s = 0; s < intervals.size(); ++s) {
    const size_t top = level_of(intervals[s].top), bottom = level_of(intervals[s].bottom);
    if (top == bottom) levels_[top].intervals.push_back(s);
    for (size_t i = top; i < bottom; ++i) {
      slices_[i].interval = s;
      slices_[i].share = slices_[i].thickness / (depths[bottom] - depths[top]);
    }
    deepest_ = std::max(deepest_, bottom);
  }
  if (const Stratum& last = profile.back(); std::isinf(last.bottom)) {
    const double nu = last.poisson;
    levels_.back().below = Square{nu - 1, 0.5 - nu, 0.5 - nu, nu - 1} * ((2 + 2 * nu) / last.modulus);
  }
}

void Column::carry(double k) {
  for (size_t i = slices_.size(); i-- > 0;) {
    Slice& slice = slices_[i];
    slice.x = std::min(k * slice.thickness, 45.0);  // thicker than this, a slice passes nothing on
    const double less = std::expm1(-slice.x);
    slice.decay = slice.x < 1 ? 1 + less : std::exp(-slice.x);
    slice.sinh = -less * (2 + less) / 2;
    slice.cosh = 1 - slice.sinh;
    const Propagator p = propagator(slice, -1);
    const Square& below = levels_[i + 1].below;
    const Square release = (p.tu * below + p.tt).inverse();
    levels_[i].below = (p.uu * below + p.ut) * release;
    slice.down = release * slice.decay;
  }
  for (size_t i = 0; i <= deepest_; ++i) {
    Level& level = levels_[i];
    if (i > 0) {
      const Propagator p = propagator(slices_[i - 1], 1);
      const Square& above = levels_[i - 1].above;
      const Square release = (p.uu + p.ut * above).inverse();
      level.above = (p.tu + p.tt * above) * release;
      slices_[i - 1].up = release * slices_[i - 1].decay;
    }
    level.relief = (identity + level.above * level.below * -1).inverse();
  }
}

/// What a slice of a spread depth interval does, per unit load on it.
struct Spread {
  Pair reads;   ///< Its mean settlement is this times the stress at its top, for a load above it.
  Pair sends;   ///< The stress at its bottom under its own load.
  double self;  ///< Its mean settlement under its own load.
};

Spread spread(const Slice& slice, const Level& top, const Level& bottom, double k) {
  const double x = k * slice.thickness, g = slice.shear;
  const Square through = bottom.below * slice.down;
  if (x < 1e-3) {
    // Too thin for the differences below: half the load at each face, and the slice's own shortening.
    const Pair at_top = top.stress_below({}, {0, -1}), at_bottom = bottom.stress_below({}, {0, -1});
    const double ends = (top.below * at_top).v + 2 * (through * at_top).v + (bottom.below * at_bottom).v;
    return {Pair{top.below.c + through.c, top.below.d + through.d} * 0.5, (slice.down * at_top + at_bottom) * 0.5,
            ends / 4 + x * (1 - 2 * slice.poisson) / (24 * g * (1 - slice.poisson))};
  }
  // A body force has the constant solution W = 1/Gx, t = −1/x. Taking it off leaves jumps at the two faces.
  // The mean of W is then (ΔU + Δs/G) / x, from the first and last rows of A.
  const Pair reads =
      (Pair{through.a - top.below.a, through.b - top.below.b} + Pair{slice.down.c, slice.down.d - 1} * (1 / g)) *
      (1 / x);
  const Pair displacement{0, 1 / (g * x)}, stress{-1 / x, 0};
  const Pair from_top = top.stress_below(displacement * -1, stress * -1),
             from_bottom = bottom.stress_below(displacement, stress);
  const Pair at_bottom = bottom.below * from_bottom - displacement, at_top = slice.up * at_bottom;
  const double rising = at_bottom.h - at_top.h + ((bottom.above * at_bottom).v - (top.above * at_top).v) / g;
  return {reads, slice.down * from_top + from_bottom, displacement.v + reads.dot(from_top) + rising / x};
}

void Column::respond(double k, double* pairs) {
  carry(k);
  // Going down, each depth interval that has begun is known by the stress that its load causes at the present
  // level.
  begun_.clear();
  for (size_t i = 0; i <= deepest_; ++i) {
    const Level& level = levels_[i];
    for (const size_t interval : level.intervals) {
      begun_.push_back(interval);
      stresses_[interval] = level.stress_below({}, {0, -1});
      for (const size_t other : begun_) pairs[pair_index(interval, other)] = (level.below * stresses_[other]).v;
    }
    if (i == deepest_) break;
    const Slice& slice = slices_[i];
    const Spread own = slice.interval == nowhere ? Spread{} : spread(slice, level, levels_[i + 1], k);
    for (const size_t other : begun_) {
      if (slice.interval != nowhere) {
        pairs[pair_index(slice.interval, other)] +=
            (other == slice.interval ? 2 : 1) * slice.share * own.reads.dot(stresses_[other]);
      }
      const Pair next = slice.down * stresses_[other];
      stresses_[other] = std::abs(next.h) + std::abs(next.v) > 1e-30 ? next : Pair{};  // denormal numbers are slow
    }
    if (slice.interval == nowhere) continue;
    if (i == 0 || slices_[i - 1].interval != slice.interval) {
      begun_.push_back(slice.interval);
      stresses_[slice.interval] = {};
    }
    stresses_[slice.interval] = stresses_[slice.interval] + own.sends * slice.share;
    pairs[pair_index(slice.interval, slice.interval)] += slice.share * slice.share * own.self;
  }
}

}  // namespace

Matrix spectrum(const Profile& profile, const std::vector<DepthInterval>& intervals, const Vector& wavenumbers) {
  Column column(profile, intervals);
  Matrix result(pair_index(intervals.size(), 0), wavenumbers.size());
  for (size_t n = 0; n < wavenumbers.size(); ++n) column.respond(wavenumbers[n], result.column(n));
  return result;
}

Matrix point_load_tables(const Profile& profile, const std::vector<DepthInterval>& intervals,
                         const RadialGrid& grid) {
  double depth = std::isinf(profile.back().bottom) ? profile.back().top : profile.back().bottom;
  for (const DepthInterval& interval : intervals) depth = std::max(depth, interval.bottom);
  const Vector wavenumbers = grid.wavenumbers(depth);
  const Matrix samples = spectrum(profile, intervals, wavenumbers);
  Matrix tables(samples.rows(), grid.size());
  multiply(samples.column(0), grid.hankel(wavenumbers).column(0), tables.column(0), samples.rows(),
           wavenumbers.size(), grid.size());
  return tables;
}

}  // namespace kiso
