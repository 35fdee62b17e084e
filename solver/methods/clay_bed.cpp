#include "methods/clay_bed.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Clay that only just yields needs thin slices. With piles the work grows as the square of their number.
constexpr double usual_step = 0.35, step_near_yield = 0.12;
constexpr size_t max_slices_with_piles = 150;
/// The grid has cells of about this size, and between so few and so many along each side.
constexpr double cell_size = 1.5, fewest_cells = 2, most_cells = 10;

double slice_step(const MeshedSupport& support, const Ground& ground) {
  const bool has_yield_point = std::ranges::any_of(ground.layers, [](const Layer& layer) {
    return layer.compression_index && (layer.yield_stress || layer.ocr > 1.0);
  });
  return has_yield_point && support.piles() == 0 ? step_near_yield : usual_step;
}

std::span<double> all_of(Matrix& matrix) { return {matrix.column(0), matrix.rows() * matrix.columns()}; }

/// The mean of `stress(depth)` over a slice. The stress jumps at a load's own depth, so a slice that holds the load
/// is taken in two parts.
template <class Stress>
double mean_in(const Slice& slice, double load_depth, const Stress& stress) {
  const double above = (load_depth - slice.top) / slice.thickness();
  if (above < 1e-6 || above > 1 - 1e-6) return stress(slice.middle());
  return above * stress((slice.top + load_depth) / 2) + (1 - above) * stress((load_depth + slice.bottom) / 2);
}

/// The stress in a slice from a unit force at a depth, which is negative under a higher support.
double stress_in(const Slice& slice, Point at, const Rectangle& area, double load_depth) {
  if (load_depth < 0) return buried_stress(area, at, slice.middle() - load_depth, 0);
  return mean_in(slice, load_depth, [&](double depth) { return buried_stress(area, at, depth, load_depth); });
}

/// The same for all pairs of a node and a loaded cell, along one side, that are as far apart and whose cell is as
/// wide. The two cells at the ends are half as wide, so the middles lie on quarters of the spacing.
int kind_of_pair(int node, int cell, int count) {
  const auto middle = [&](int i) { return std::clamp(4 * i, 1, 4 * count - 5); };
  return 2 * std::abs(middle(node) - middle(cell)) + (cell == 0 || cell == count - 1 ? 1 : 0);
}

}  // namespace

ClayBed::ClayBed(const MeshedSupport& support, const Ground& ground, const SiteChange& change, double whole_breadth,
                 bool settles)
    : support_(&support) {
  const RaftGrid& grid = support.grid;

  const Rectangle& box = grid.box;
  slices_ = slice_ground(ground, change, std::min(box.width(), box.length()), whole_breadth,
                         slice_step(support, ground), true);
  for (const Pile& pile : support.model.piles)
    levels_ = std::max<size_t>(
        levels_,
        1 + std::ranges::upper_bound(slices_, pile.length + depth_tolerance, {}, &Slice::top) - slices_.begin());
  require(support.piles() == 0 || slices_.size() < max_slices_with_piles,
          "the clay around piles may have at most {} slices: join thin layers", max_slices_with_piles);
  const auto lines = [](double side, int raft_nodes) {
    return std::min(static_cast<int>(std::clamp(std::ceil(side / cell_size), fewest_cells, most_cells)) + 1,
                    raft_nodes);
  };
  nx_ = lines(box.width(), grid.nx);
  ny_ = lines(box.length(), grid.ny);
  const double hx = box.width() / (nx_ - 1), hy = box.length() / (ny_ - 1);
  for (int j = 0; j < ny_; ++j) {
    for (int i = 0; i < nx_; ++i)
      cells_.push_back(overlap(box, {box.x0 + (i - 0.5) * hx, box.x0 + (i + 0.5) * hx, box.y0 + (j - 0.5) * hy,
                                     box.y0 + (j + 0.5) * hy}));
  }

  Vector dug(support.springs.size());
  for (const ContactPatch& patch : grid.patches) {
    if (!ground.excavation.plan) dug[places_.size()] = -relief_pressure(ground, change) * patch.area;
    places_.push_back({corners_of(grid.position(patch.node))});
  }
  for (size_t p = 0; p < support.piles(); ++p) {
    const Vector& depths = support.layout.meshes[p].depths;
    for (size_t i = 0; i < depths.size(); ++i)
      places_.push_back(
          {corners_of(support.model.piles[p].at), depths[i], depths[std::min(i + 1, depths.size() - 1)]});
  }
  for (Place& place : places_) share_among_levels(place);
  relief_ = gather(dug);
  if (!settles) return;

  set_influence();
  if (levels_ > 1) set_buried(hx, hy);
  increase_ = slope_ = Matrix(nodes(), slices_.size());
  offset_ = settlements_ = Vector(places_.size());
  set_beside({}, {});
}

void ClayBed::set_influence() {
  std::vector<size_t> kinds;  // for each pair, the first that is like it
  std::map<std::array<int, 2>, size_t> known;
  for (int cell = 0; cell < nx_ * ny_; ++cell) {
    for (int n = 0; n < nx_ * ny_; ++n) {
      const std::array kind{kind_of_pair(n % nx_, cell % nx_, nx_), kind_of_pair(n / nx_, cell / nx_, ny_)};
      kinds.push_back(known.try_emplace(kind, kinds.size()).first->second);
    }
  }
  for (const Slice& slice : slices_) {
    const std::span influence = all_of(influence_.emplace_back(nodes(), slice.consolidates() ? nodes() : 0));
    for (size_t pair = 0; pair < influence.size(); ++pair)
      influence[pair] = kinds[pair] < pair
                            ? influence[kinds[pair]]
                            : stress_in(slice, cells_[pair % nodes()].centre(), cells_[pair / nodes()], 0);
  }
}

// A pile's force is spread over a whole cell about each node, so its stress depends only on the offset between
// nodes.
void ClayBed::set_buried(double hx, double hy) {
  const EvenConvolution& convolution = convolution_.emplace(nx_, ny_);
  Matrix corners(nx_, ny_), kernel(nx_, ny_);
  const auto corner = [&](int i, int j) {
    return ((i < 0) == (j < 0) ? 1 : -1) * corners(std::max(i, 0), std::max(j, 0));
  };
  for (const Slice& slice : slices_) {
    Matrix& spectra = buried_.emplace_back(convolution.size(), slice.consolidates() ? levels_ - 1 : 0);
    for (size_t level = 1; level <= spectra.columns(); ++level) {
      const double load_depth = depth_of(level);
      for (int j = 0; j < ny_; ++j) {
        for (int i = 0; i < nx_; ++i)
          corners(i, j) = mean_in(slice, load_depth, [&](double depth) {
            return buried_corner_stress((i + 0.5) * hx, (j + 0.5) * hy, depth, load_depth);
          });
      }
      for (int j = 0; j < ny_; ++j) {
        for (int i = 0; i < nx_; ++i)
          kernel(i, j) = (corner(i, j) - corner(i - 1, j) - corner(i, j - 1) + corner(i - 1, j - 1)) / (hx * hy);
      }
      convolution.spectrum_of_kernel(kernel.column(0), spectra.column(level - 1));
    }
  }
}

ClayBed::Corners ClayBed::corners_of(Point at) const {
  const Rectangle& box = support_->grid.box;
  const double x = (at.x - box.x0) / box.width() * (nx_ - 1), y = (at.y - box.y0) / box.length() * (ny_ - 1);
  const int i = std::clamp(static_cast<int>(x), 0, nx_ - 2), j = std::clamp(static_cast<int>(y), 0, ny_ - 2);
  const double u = x - i, v = y - j;
  const size_t node = i + j * nx_;
  return {{{node, (1 - u) * (1 - v)}, {node + 1, u * (1 - v)}, {node + nx_, (1 - u) * v}, {node + nx_ + 1, u * v}}};
}

void ClayBed::share_among_levels(Place& place) const {
  if (place.bottom == 0) place.levels.emplace_back(0, 1);
  for (size_t k = 0; place.bottom > 0 && k + 1 < levels_ && slices_[k].top <= place.bottom; ++k) {
    const double shared = std::min(slices_[k].bottom, place.bottom) - std::max(slices_[k].top, place.top);
    if (place.top == place.bottom && place.top < slices_[k].bottom - depth_tolerance)
      place.levels.emplace_back(k + 1, 1);
    if (shared > 0) place.levels.emplace_back(k + 1, shared / (place.bottom - place.top));
  }
}

Matrix ClayBed::gather(const Vector& forces) const {
  Matrix gathered(nodes(), levels_);
  for (size_t i = 0; i < places_.size(); ++i) {
    for (const auto& [level, share] : places_[i].levels) {
      for (const auto& [node, weight] : places_[i].corners) gathered(node, level) += share * weight * forces[i];
    }
  }
  return gathered;
}

Matrix ClayBed::stress_of(const Matrix& forces, bool only_yielding) const {
  Matrix stress(nodes(), slices_.size()), spectra(convolution_ ? convolution_->size() : 0, levels_ - 1);
  for (size_t level = 1; convolution_ && level < levels_; ++level)
    convolution_->transform(forces.column(level), spectra.column(level - 1));
  Vector sum(spectra.rows());
  for (size_t k = 0; k < slices_.size(); ++k) {
    if (!slices_[k].consolidates() || (only_yielding && largest_size({slope_.column(k), nodes()}) == 0)) continue;
    multiply(influence_[k].column(0), forces.column(0), stress.column(k), nodes(), nodes(), 1);
    if (!convolution_) continue;
    std::ranges::fill(sum, 0.0);
    for (size_t level = 0; level < spectra.columns(); ++level) {
      const double *kernel = buried_[k].column(level), *force = spectra.column(level);
      for (size_t i = 0; i < sum.size(); ++i) sum[i] += kernel[i] * force[i];
    }
    convolution_->add_inverse(sum.data(), stress.column(k));
  }
  return stress;
}

Vector ClayBed::settle_by(const Matrix& strains) const {
  Matrix tops(nodes(), slices_.size() + 1);
  for (size_t k = slices_.size(); k-- > 0;) {
    for (size_t n = 0; n < nodes(); ++n) tops(n, k) = tops(n, k + 1) + strains(n, k) * slices_[k].thickness();
  }
  Vector settlements(places_.size());
  for (size_t i = 0; i < places_.size(); ++i) {
    const double depth = (places_[i].top + places_[i].bottom) / 2;
    const size_t k = std::ranges::upper_bound(slices_, depth, {}, &Slice::bottom) - slices_.begin();
    if (k == slices_.size()) continue;
    for (const auto& [node, weight] : places_[i].corners)
      settlements[i] += weight * (tops(node, k + 1) + strains(node, k) * (slices_[k].bottom - depth));
  }
  return settlements;
}

std::vector<AreaLoad> ClayBed::net_loads(const Vector& forces, bool spread, double joined) const {
  const Matrix gathered = gather(forces);
  const Rectangle& box = support_->grid.box;
  std::vector<AreaLoad> loads;
  double joined_from = 0;
  for (size_t level = 0; level < levels_; ++level) {
    const double depth = support_->drop + depth_of(level);
    double sum = 0;
    for (size_t n = 0; n < nodes(); ++n) {
      const double force = gathered(n, level) + relief_(n, level);
      if (spread && force != 0) loads.push_back({cells_[n], force / cells_[n].area(), depth});
      sum += force;
    }
    if (spread || sum == 0) continue;
    const AreaLoad own{box, sum / box.area(), depth};
    if (joined_from > 0 && own.pressure * loads.back().pressure > 0 && depth_of(level) - joined_from < joined) {
      loads.back().pressure += own.pressure;
      loads.back().depth = std::lerp(loads.back().depth, depth, own.pressure / loads.back().pressure);
    } else {
      loads.push_back(own);
      joined_from = depth_of(level);
    }
  }
  return loads;
}

void ClayBed::set_beside(const Lists& near, const Lists& far, const Lists& middling) {
  const auto stress_from = [&](const Lists& lists, const Slice& slice, Point at) {
    double stress = 0;
    for (const auto* loads : lists) {
      for (const auto& [area, pressure, depth] : *loads)
        stress += pressure * area.area() * stress_in(slice, at, area, depth - support_->drop);
    }
    return stress;
  };
  const Rectangle& box = support_->grid.box;
  beside_ = stress_of(relief_);
  for (size_t k = 0; k < slices_.size(); ++k) {
    if (!slices_[k].consolidates()) continue;
    const double everywhere = slices_[k].site_increase + stress_from(far, slices_[k], box.centre());
    for (size_t n = 0; n < nodes(); ++n)
      beside_(n, k) += everywhere + stress_from(near, slices_[k], cells_[n].centre());
    for (int corner = 0; corner < 4 && !middling.empty(); ++corner) {
      const Point middle = box.centre(), arm{(corner % 2 - 0.5) * box.width() * std::numbers::inv_sqrt3,
                                             (corner < 2 ? -0.5 : 0.5) * box.length() * std::numbers::inv_sqrt3};
      const double stress = stress_from(middling, slices_[k], {middle.x + arm.x, middle.y + arm.y});
      for (size_t n = 0; n < nodes(); ++n) {
        const Point at = cells_[n].centre();
        beside_(n, k) += stress * (1 + (at.x - middle.x) / arm.x) * (1 + (at.y - middle.y) / arm.y) / 4;
      }
    }
  }
}

Vector ClayBed::settle(const Vector& forces) const {
  Matrix strains = stress_of(gather(forces), true);
  for (size_t i = 0; i < all_of(strains).size(); ++i) strains.column(0)[i] *= slope_.column(0)[i];
  return settle_by(strains);
}

double ClayBed::linearise(const Vector& forces, double within) {
  Vector predicted = settle(forces);
  add_scaled(predicted, 1, offset_);
  Matrix increase = stress_of(gather(forces)), strains(nodes(), slices_.size());
  add_scaled(all_of(increase), 1, all_of(beside_));
  for (size_t k = 0; k < slices_.size(); ++k) {
    for (size_t n = 0; n < nodes(); ++n) strains(n, k) = slices_[k].strain(increase(n, k));
  }
  settlements_ = settle_by(strains);
  const double error = largest_difference(settlements_, predicted) / std::max(largest_size(settlements_), 1e-4);
  if (error <= within) return 0;

  // Newton's method, but a step that crossed a kink of the law leaves a slope no less than its chord.
  for (size_t k = 0; k < slices_.size(); ++k) {
    for (size_t n = 0; n < nodes(); ++n) {
      const double step = increase(n, k) - increase_(n, k);
      const double chord = std::abs(step) > 1e-9 ? (strains(n, k) - slices_[k].strain(increase_(n, k))) / step : 0;
      slope_(n, k) = std::max(slices_[k].slope(increase(n, k)), chord);
    }
  }
  increase_ = std::move(increase);
  offset_ = settlements_;
  add_scaled(offset_, -1, settle(forces));
  return error;
}

}  // namespace kiso
