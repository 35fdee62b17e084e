#include "interaction/foundation_bed.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {

Vector forces_of(const Solutions& solutions) {
  Vector all;
  for (const BedSolution& solution : solutions)
    all.insert(all.end(), solution.forces.begin(), solution.forces.end());
  return all;
}

Vector patch_compliances(const MeshedSupport& support, double local) {
  const RaftGrid& grid = support.grid;
  const double per_length = local / std::sqrt(grid.hx * grid.hy);
  const double reach = std::cbrt(bending_stiffness(support.model.raft, grid) * per_length);
  const double flexibility =
      std::max(local, per_length * std::min(0.7 * reach, std::min(grid.box.width(), grid.box.length()) / 4));
  Vector compliances;
  compliances.reserve(grid.patches.size());
  for (const ContactPatch& patch : grid.patches) compliances.push_back(flexibility / patch.area);
  return compliances;
}

double stiffness_scale(const MeshedSupport& support, const Vector& compliances) {
  const RaftGrid& grid = support.grid;
  double total = 0;
  for (const double compliance : compliances) total += 1 / compliance;
  for (const PileMesh& pile_mesh : support.layout.meshes)
    total += pile_mesh.axial_stiffness / pile_mesh.depths.back();
  const double enough = 100 * total * std::pow(std::max(grid.box.width(), grid.box.length()), 4) / grid.box.area();
  const double stiffness = bending_stiffness(support.model.raft, grid);
  return std::isinf(stiffness) ? 1 : std::min(1.0, enough / stiffness);
}

FoundationBed::FoundationBed(const MeshedFoundation& foundation, const GroundResponse& ground,
                             const std::vector<SupportBalance>& about)
    : foundation_(foundation), ground_(ground), beds_(foundation.size()) {
  foundation.each([&](size_t s) { renew(s, about[s]); });
}

void FoundationBed::renew(size_t s, const SupportBalance& about) {
  const MeshedSupport& support = foundation_.supports[s];
  beds_[s] = std::make_unique<SpringBed>(
      support, [&](size_t pile) { return ground_.pile_flexibility(s, pile); }, about.states,
      patch_compliances(support, ground_.local_flexibility(s)), about.scale, about.slip.compliances);
}

Solutions FoundationBed::solve(const Vector& shift) const {
  const PerSupport shifts = foundation_.split(shift);
  Solutions solutions(beds_.size());
  foundation_.each([&](size_t s) { solutions[s] = beds_[s]->solve(shifts[s]); });
  return solutions;
}

Solutions FoundationBed::respond(const Vector& shift, const PerSupport& nodal) const {
  const PerSupport shifts = foundation_.split(shift);
  Solutions solutions(beds_.size());
  foundation_.each(
      [&](size_t s) { solutions[s] = beds_[s]->respond(shifts[s], nodal.empty() ? Vector() : nodal[s]); });
  return solutions;
}

}  // namespace kiso
