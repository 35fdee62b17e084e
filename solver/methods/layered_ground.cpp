#include "methods/layered_ground.hpp"

#include <algorithm>
#include <map>

#include "ground/layered.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"

namespace kiso {
namespace {

/// Adds the forces of piles at like distances to the four table nodes that they share, for `wide` sets of lanes
/// from the depth interval `s` on.
template <size_t wide>
KISO_INLINE void gather_ring(std::span<const Neighbour> ring, const Matrix& on_intervals, size_t s, double* sums) {
  Lanes at_node[4][wide] = {};
  for (const Neighbour& other : ring) {
    const double* forces = on_intervals.column(other.pile) + s;
#pragma GCC unroll 12
    for (size_t n = 0; n < 4 * wide; ++n)
      at_node[n % 4][n / 4] += other.apart.weights[n % 4] * lanes(forces + n / 4 * lane_count);
  }
#pragma GCC unroll 12
  for (size_t n = 0; n < 4 * wide; ++n) {
    double* sum = sums + n % 4 * on_intervals.rows() + s + n / 4 * lane_count;
    store(sum, lanes(sum) + at_node[n % 4][n / 4]);
  }
}

/// Adds each neighbour's forces to the four table nodes around its distance.
KISO_VECTORISED void gather(std::span<const Neighbour> others, const Matrix& on_intervals, size_t first_node,
                            double* all_sums) {
  const size_t intervals = on_intervals.rows();
  while (!others.empty()) {
    const size_t node = others[0].apart.first;
    const std::span ring(others.begin(), std::ranges::find_if(others, [&](const Neighbour& other) {
                           return other.apart.first != node;
                         }));
    others = others.subspan(ring.size());
    double* sums = all_sums + (node - first_node) * intervals;
    size_t s = 0;
    for (; s + 2 * lane_count <= intervals; s += 2 * lane_count) gather_ring<2>(ring, on_intervals, s, sums);
    for (; s + lane_count <= intervals; s += lane_count) gather_ring<1>(ring, on_intervals, s, sums);
    for (; s < intervals; ++s) {
      for (const Neighbour& other : ring) {
        for (size_t k = 0; k < 4; ++k)
          sums[k * intervals + s] += other.apart.weights[k] * on_intervals(s, other.pile);
      }
    }
  }
}

}  // namespace

LayeredGround::LayeredGround(const MeshedSupport& support, Profile profile, std::vector<LayerState> states)
    : support_(&support),
      profile_(with_moduli(std::move(profile), states)),
      states_(std::move(states)),
      softens_(support.model.ground.stiffness == Stiffness::strain_dependent),
      geometry_(support.grid, support.model.piles, profile_[0].thickness(), softens_ || support.model.raft.contact),
      intervals_(support.layout.intervals),
      moduli_(moduli_of(profile_)),
      iteration_(profile_, support.grid.box, 1e-6, support.model.ground.strain_scale) {
  std::map<std::pair<double, int>, size_t> kinds;
  for (const Pile& pile : support.model.piles)
    kind_of_.push_back(kinds.try_emplace({pile.diameter, pile.count}, kinds.size()).first->second);
  if (softens_) {
    const std::vector<DepthInterval> tops = stratum_tops(profile_);
    intervals_.insert(intervals_.end(), tops.begin(), tops.end());
    const Vector weights = strain_weights(support.grid, support.loads);
    weighted_quarters_ = geometry_.to_quarters(support.grid, weights.data());
    weighted_piles_ = Matrix(support.piles(), geometry_.radial.size());
    for (size_t p = 0; p < support.piles(); ++p) {
      Vector row(geometry_.radial.size());
      for (size_t i = 0; i < weights.size(); ++i)
        geometry_.pile_to_patch.accumulate(p * weights.size() + i, weights[i], row.data());
      for (size_t m = 0; m < row.size(); ++m) weighted_piles_(p, m) = row[m];
    }
  }
  tabulate();
}

void LayeredGround::tabulate() {
  const RaftGrid& grid = support_->grid;
  const size_t intervals = support_->layout.intervals.size(), nodes = geometry_.radial.size();
  tables_ = point_load_tables(with_moduli(profile_, moduli_), intervals_, geometry_.radial);
  to_surface_ = Matrix(nodes, intervals);
  from_surface_ = Matrix(intervals, nodes);
  for (size_t s = 0; s < intervals; ++s) {
    for (size_t m = 0; m < nodes; ++m) to_surface_(m, s) = from_surface_(s, m) = tables_(pair_index(s, 0), m);
  }
  Vector at_offsets(geometry_.offsets.size());
  for (size_t q = 0; q < at_offsets.size(); ++q) at_offsets[q] = geometry_.offsets.value(q, to_surface_.column(0));
  kernel_ = geometry_.convolution.kernel(at_offsets);
  local_ = grid.hx * grid.hy *
           (at_offsets[0] + at_offsets[1] + at_offsets[grid.quarters_x()] + at_offsets[grid.quarters_x() + 1]) / 4;

  between_ = Matrix(intervals, intervals * (geometry_.end_apart - geometry_.first_apart));
  for (size_t column = 0; column < between_.columns(); ++column) {
    for (size_t s = 0; s < intervals; ++s)
      between_(s, column) = tables_(pair_index(s, column % intervals), geometry_.first_apart + column / intervals);
  }
  own_.clear();
  for (size_t p = 0; p < kind_of_.size(); ++p) {
    if (kind_of_[p] < own_.size()) continue;
    Matrix& own = own_.emplace_back(intervals, intervals);
    const auto is_tip = [&](size_t s) { return intervals_[s].top == intervals_[s].bottom ? 1 : 0; };
    for (size_t a = 1; a < intervals; ++a) {
      for (size_t b = 1; b <= a; ++b)
        own(a, b) = own(b, a) =
            geometry_.pile_to_itself.value(3 * p + is_tip(a) + is_tip(b), tables_, pair_index(a, b));
    }
  }
}

Matrix LayeredGround::pile_flexibility(size_t /*support*/, size_t pile) const {
  const std::vector<size_t>& intervals = support_->layout.meshes[pile].intervals;
  Matrix block(intervals.size(), intervals.size());
  for (size_t b = 0; b < intervals.size(); ++b) {
    for (size_t a = 0; a < intervals.size(); ++a) block(a, b) = own_[kind_of_[pile]](intervals[a], intervals[b]);
  }
  return block;
}

void LayeredGround::add_raft_and_piles(const Vector& forces, const Matrix& on_intervals, Vector& settlements,
                                       Matrix& at_intervals) const {
  const size_t patches = support_->patches(), nodes = geometry_.radial.size(), piles = on_intervals.columns();
  Matrix troughs(nodes, piles), pressed(nodes, piles);
  multiply(to_surface_.column(0), on_intervals.column(0), troughs.column(0), nodes, on_intervals.rows(), piles);
  for (size_t p = 0; p < piles; ++p)
    geometry_.pile_to_patch.exchange(p * patches, {forces.data(), patches}, troughs.column(p), settlements.data(),
                                     pressed.column(p));
  multiply(from_surface_.column(0), pressed.column(0), at_intervals.column(0), on_intervals.rows(), nodes, piles);
}

// The response between two piles is a blend of the tables at four distances. Summing the neighbours' forces by
// table node first makes the cost per pair linear in the number of pieces, and stores no pile-by-pile matrix.
Matrix LayeredGround::from_others(const Vector& forces, const Matrix& on_intervals, Vector& settlements) const {
  const size_t intervals = on_intervals.rows(), piles = on_intervals.columns();
  Matrix at_intervals(intervals, piles), sums(between_.columns(), piles), between(intervals, piles);
  if (support_->model.raft.contact) add_raft_and_piles(forces, on_intervals, settlements, at_intervals);
  if (piles == 1) return at_intervals;
  parallel_for(piles, 8.0 * piles * piles * intervals, [&](size_t p) {
    gather(geometry_.neighbours[p], on_intervals, geometry_.first_apart, sums.column(p));
  });
  multiply(between_.column(0), sums.column(0), between.column(0), intervals, between_.columns(), piles);
  add_scaled({at_intervals.column(0), intervals * piles}, 1, {between.column(0), intervals * piles});
  return at_intervals;
}

std::vector<Matrix> LayeredGround::settle_intervals(const Vector& forces, bool /*transposed*/) const {
  Vector unused(forces.size());
  return {from_others(forces, by_interval(*support_, forces), unused)};
}

Vector LayeredGround::settle(const Vector& forces) const {
  const RaftGrid& grid = support_->grid;
  const bool contact = support_->model.raft.contact;
  Vector settlements(forces.size());
  if (contact) {
    const Vector quarters = geometry_.convolution.apply(kernel_, geometry_.to_quarters(grid, forces.data()));
    for (size_t q = 0; q < quarters.size(); ++q) {
      const int patch = geometry_.quarter_patch[q];
      if (patch >= 0) settlements[patch] += quarters[q] * grid.hx * grid.hy / (4 * grid.patches[patch].area);
    }
  }
  if (support_->piles() == 0) return settlements;
  const Matrix on_intervals = by_interval(*support_, forces);
  Matrix at_intervals = from_others(forces, on_intervals, settlements);
  const size_t intervals = on_intervals.rows();
  for (size_t p = 0; p < support_->piles(); ++p) {
    for (const size_t s : support_->layout.meshes[p].intervals)
      at_intervals(s, p) += dot({own_[kind_of_[p]].column(s), intervals}, {on_intervals.column(p), intervals});
  }
  from_intervals(*support_, at_intervals, settlements);
  return settlements;
}

Vector LayeredGround::settle_strata(const Vector& forces) const {
  // For each depth interval, the table weights from its forces to the strain weights.
  const size_t intervals = support_->layout.intervals.size(), nodes = geometry_.radial.size();
  Matrix weights(intervals, nodes);
  if (support_->piles() > 0)
    multiply(by_interval(*support_, forces).column(0), weighted_piles_.column(0), weights.column(0), intervals,
             support_->piles(), nodes);
  const Vector pairs =
      geometry_.convolution.correlate(geometry_.to_quarters(support_->grid, forces.data()), weighted_quarters_);
  Vector surface(nodes), settlements(profile_.size());
  for (size_t q = 0; q < pairs.size(); ++q) geometry_.offsets.accumulate(q, pairs[q], surface.data());
  for (size_t m = 0; m < nodes; ++m) {
    weights(0, m) = surface[m];
    for (size_t k = 0; k < profile_.size(); ++k)
      settlements[k] +=
          dot({tables_.column(m) + pair_index(intervals + k, 0), intervals}, {weights.column(m), intervals});
  }
  return settlements;
}

double LayeredGround::soften(const Vector& forces) {
  if (!softens_) return 0;
  const Vector strains = strains_between(profile_, settle_strata(forces));
  record(states_, moduli_, strains);
  if (iteration_.agree(moduli_, strains)) return 0;
  tabulate();
  return iteration_.convergence().residual;
}

}  // namespace kiso
