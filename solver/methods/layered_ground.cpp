#include "methods/layered_ground.hpp"

#include <algorithm>
#include <map>

#include "ground/layered.hpp"
#include "numerics/parallel.hpp"
#include "numerics/simd.hpp"

namespace kiso {
namespace {

/// Adds one pile's forces to the four table nodes around its distance.
KISO_VECTORISED void gather(const std::vector<RadialGrid::Stencil>& pairs, size_t pile, const Matrix& on_sites,
                            size_t first_node, double* sums) {
  const size_t sites = on_sites.rows();
  for (size_t other = 0; other < on_sites.columns(); ++other) {
    if (other == pile) continue;
    const RadialGrid::Stencil& stencil = pairs[pair_index(pile, other) - std::max(pile, other)];
    const double* __restrict forces = on_sites.column(other);
    for (size_t k = 0; k < 4; ++k) {
      double* __restrict sum = sums + (stencil.first - first_node + k) * sites;
      const double weight = stencil.weights[k];
      for (size_t s = 0; s < sites; ++s) sum[s] += weight * forces[s];
    }
  }
}

}  // namespace

LayeredGround::LayeredGround(const Foundation& foundation, Profile profile, std::vector<LayerState> states)
    : foundation_(&foundation),
      profile_(with_moduli(std::move(profile), states)),
      states_(std::move(states)),
      softens_(foundation.model->ground.stiffness == Stiffness::strain_dependent),
      geometry_(foundation.grid, foundation.model->piles, profile_[0].thickness(),
                softens_ || foundation.model->raft.contact),
      sites_(foundation.layout.sites),
      moduli_(moduli_of(profile_)),
      iteration_(profile_, foundation.grid.box, 1e-6) {
  std::map<std::pair<double, int>, size_t> kinds;
  for (const Pile& pile : foundation.model->piles)
    kind_of_.push_back(kinds.try_emplace({pile.diameter, pile.count}, kinds.size()).first->second);
  if (softens_) {
    const std::vector<Site> tops = stratum_tops(profile_);
    sites_.insert(sites_.end(), tops.begin(), tops.end());
    const Vector weights = strain_weights(foundation.grid, foundation.loads);
    weighted_quarters_ = geometry_.to_quarters(foundation.grid, weights.data());
    weighted_piles_ = Matrix(foundation.piles(), geometry_.radial.size());
    for (size_t p = 0; p < foundation.piles(); ++p) {
      Vector row(geometry_.radial.size());
      for (size_t i = 0; i < weights.size(); ++i)
        geometry_.pile_to_bearing.accumulate(p * weights.size() + i, weights[i], row.data());
      for (size_t m = 0; m < row.size(); ++m) weighted_piles_(p, m) = row[m];
    }
  }
  tabulate();
}

void LayeredGround::tabulate() {
  const RaftGrid& grid = foundation_->grid;
  const size_t sites = foundation_->layout.sites.size(), nodes = geometry_.radial.size();
  tables_ = point_load_tables(with_moduli(profile_, moduli_), sites_, geometry_.radial);
  to_surface_ = Matrix(nodes, sites);
  from_surface_ = Matrix(sites, nodes);
  for (size_t s = 0; s < sites; ++s) {
    for (size_t m = 0; m < nodes; ++m) to_surface_(m, s) = from_surface_(s, m) = tables_(pair_index(s, 0), m);
  }
  Vector at_offsets(geometry_.offsets.size());
  for (size_t q = 0; q < at_offsets.size(); ++q) at_offsets[q] = geometry_.offsets.value(q, to_surface_.column(0));
  kernel_ = geometry_.convolution.kernel(at_offsets);
  local_ = grid.hx * grid.hy *
           (at_offsets[0] + at_offsets[1] + at_offsets[grid.quarters_x()] + at_offsets[grid.quarters_x() + 1]) / 4;

  between_ = Matrix(sites, sites * (geometry_.end_apart - geometry_.first_apart));
  for (size_t column = 0; column < between_.columns(); ++column) {
    for (size_t s = 0; s < sites; ++s)
      between_(s, column) = tables_(pair_index(s, column % sites), geometry_.first_apart + column / sites);
  }
  own_.clear();
  for (size_t p = 0; p < kind_of_.size(); ++p) {
    if (kind_of_[p] < own_.size()) continue;
    Matrix& own = own_.emplace_back(sites, sites);
    const auto is_tip = [&](size_t s) { return sites_[s].top == sites_[s].bottom ? 1 : 0; };
    for (size_t a = 1; a < sites; ++a) {
      for (size_t b = 1; b <= a; ++b)
        own(a, b) = own(b, a) =
            geometry_.pile_to_itself.value(3 * p + is_tip(a) + is_tip(b), tables_, pair_index(a, b));
    }
  }
}

Matrix LayeredGround::pile_flexibility(size_t pile) const {
  const std::vector<size_t>& sites = foundation_->layout.chains[pile].sites;
  Matrix block(sites.size(), sites.size());
  for (size_t b = 0; b < sites.size(); ++b) {
    for (size_t a = 0; a < sites.size(); ++a) block(a, b) = own_[kind_of_[pile]](sites[a], sites[b]);
  }
  return block;
}

void LayeredGround::add_raft_and_piles(const Vector& forces, const Matrix& on_sites, Vector& settlements,
                                       Matrix& at_sites) const {
  const size_t bearings = foundation_->bearings(), nodes = geometry_.radial.size(), piles = on_sites.columns();
  Matrix troughs(nodes, piles), pressed(nodes, piles);
  multiply(to_surface_.column(0), on_sites.column(0), troughs.column(0), nodes, on_sites.rows(), piles);
  for (size_t p = 0; p < piles; ++p) {
    for (size_t i = 0; i < bearings; ++i) {
      settlements[i] += geometry_.pile_to_bearing.value(p * bearings + i, troughs.column(p));
      geometry_.pile_to_bearing.accumulate(p * bearings + i, forces[i], pressed.column(p));
    }
  }
  multiply(from_surface_.column(0), pressed.column(0), at_sites.column(0), on_sites.rows(), nodes, piles);
}

// The response between two piles is a blend of the tables at four distances. Summing the neighbours' forces by
// table node first makes the cost per pair linear in the number of pieces, and stores no pile-by-pile matrix.
Matrix LayeredGround::from_others(const Vector& forces, const Matrix& on_sites, Vector& settlements) const {
  const size_t sites = on_sites.rows(), piles = on_sites.columns();
  Matrix at_sites(sites, piles), sums(between_.columns(), piles), between(sites, piles);
  if (foundation_->model->raft.contact) add_raft_and_piles(forces, on_sites, settlements, at_sites);
  if (piles == 1) return at_sites;
  parallel_for(piles, 8.0 * piles * piles * sites, [&](size_t p) {
    gather(geometry_.pile_to_pile, p, on_sites, geometry_.first_apart, sums.column(p));
  });
  multiply(between_.column(0), sums.column(0), between.column(0), sites, between_.columns(), piles);
  add_scaled({at_sites.column(0), sites * piles}, 1, {between.column(0), sites * piles});
  return at_sites;
}

Matrix LayeredGround::settle_sites(const Vector& forces, bool /*transposed*/) const {
  Vector unused(forces.size());
  return from_others(forces, by_site(*foundation_, forces), unused);
}

Vector LayeredGround::settle(const Vector& forces) const {
  const RaftGrid& grid = foundation_->grid;
  const bool contact = foundation_->model->raft.contact;
  Vector settlements(forces.size());
  if (contact) {
    const Vector quarters = geometry_.convolution.apply(kernel_, geometry_.to_quarters(grid, forces.data()));
    for (size_t q = 0; q < quarters.size(); ++q) {
      const int bearing = geometry_.quarter_bearing[q];
      if (bearing >= 0) settlements[bearing] += quarters[q] * grid.hx * grid.hy / (4 * grid.bearings[bearing].area);
    }
  }
  if (foundation_->piles() == 0) return settlements;
  const Matrix on_sites = by_site(*foundation_, forces);
  Matrix at_sites = from_others(forces, on_sites, settlements);
  const size_t sites = on_sites.rows();
  for (size_t p = 0; p < foundation_->piles(); ++p) {
    for (const size_t s : foundation_->layout.chains[p].sites)
      at_sites(s, p) += dot({own_flexibility(p).column(s), sites}, {on_sites.column(p), sites});
  }
  from_sites(*foundation_, at_sites, settlements);
  return settlements;
}

double LayeredGround::soften(const Vector& forces) {
  if (!softens_) return 0;
  // For each site, the table weights from its forces to the strain weights.
  const size_t sites = foundation_->layout.sites.size(), nodes = geometry_.radial.size();
  Matrix weights(sites, nodes);
  if (foundation_->piles() > 0)
    multiply(by_site(*foundation_, forces).column(0), weighted_piles_.column(0), weights.column(0), sites,
             foundation_->piles(), nodes);
  const Vector pairs =
      geometry_.convolution.correlate(geometry_.to_quarters(foundation_->grid, forces.data()), weighted_quarters_);
  Vector surface(nodes), settlements(profile_.size());
  for (size_t q = 0; q < pairs.size(); ++q) geometry_.offsets.accumulate(q, pairs[q], surface.data());
  for (size_t m = 0; m < nodes; ++m) {
    weights(0, m) = surface[m];
    for (size_t k = 0; k < profile_.size(); ++k)
      settlements[k] += dot({tables_.column(m) + pair_index(sites + k, 0), sites}, {weights.column(m), sites});
  }
  const Vector strains = strains_between(profile_, settlements);
  record(states_, moduli_, strains);
  if (iteration_.agree(moduli_, strains)) return 0;
  tabulate();
  return iteration_.convergence().residual;
}

}  // namespace kiso
