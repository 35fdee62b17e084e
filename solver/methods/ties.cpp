#include "methods/ties.hpp"

#include <cmath>
#include <map>

namespace kiso {
namespace {

using Terms = std::vector<std::pair<size_t, double>>;

/// Writes each cell's stiffness as a sum of squares, by Cholesky's elimination.
void add_raft(FemField& field, const MeshedSupport& support, size_t first, double flexibility, double scale) {
  const RaftGrid& grid = support.grid;
  Raft raft = support.model.raft;
  if (std::holds_alternative<Rigid>(raft.structure))
    raft.structure = Plate{1, 1e3 * std::pow(grid.box.area(), 2) / flexibility, 0};
  for (int j = 0; j + 1 < grid.ny; ++j) {
    for (int i = 0; i + 1 < grid.nx; ++i) {
      Matrix cell = cell_stiffness(raft, grid, i, j);
      const Matrix whole = cell;
      for (int pivot = 0; pivot < 12; ++pivot) {
        const double size = cell(pivot, pivot);
        if (size <= 1e-9 * whole(pivot, pivot)) continue;
        Tie& tie = field.ties.emplace_back(Tie{scale * size});
        const Vector column(cell.column(pivot), cell.column(pivot) + 12);
        for (int k = pivot; k < 12; ++k) {
          if (std::abs(column[k]) > 1e-12 * size)
            tie.terms.emplace_back(first + grid.unknown(i + j * grid.nx, k), column[k] / size);
          add_scaled({cell.column(k), 12}, -column[k] / size, column);
        }
      }
    }
  }
}

void add_spring(FemField& field, const Terms& structure, const GroundSpring& spring, double compliance) {
  std::map<size_t, double> sums;
  for (const auto& [unknown, weight] : structure) sums[unknown] += weight;
  for (const auto& [unknown, weight] : spring.terms) sums[unknown] -= weight;
  std::erase_if(sums, [](const auto& term) { return std::abs(term.second) < 1e-12; });
  if (!spring.held) return field.ties.push_back({1 / (compliance + spring.compliance), {sums.begin(), sums.end()}});
  for (const auto& [unknown, weight] : sums) field.loads[unknown] -= *spring.held * weight;
}

}  // namespace

void add_support(FemField& field, const MeshedSupport& support, const std::vector<GroundSpring>& springs,
                 double flexibility, double scale) {
  const RaftGrid& grid = support.grid;
  const size_t first = field.loads.size();
  field.loads.insert(field.loads.end(), support.loads.begin(), support.loads.end());
  add_raft(field, support, first, flexibility, scale);
  for (size_t i = 0; i < support.patches(); ++i) {
    const ContactPatch& patch = grid.patches[i];
    const size_t node = first + 3 * patch.node;
    const Point arm = support.lever(patch);
    add_spring(field, {{node, 1}, {node + 1, arm.x}, {node + 2, arm.y}}, springs[i],
               1e-3 * flexibility / patch.area);
  }
  for (size_t p = 0; p < support.piles(); ++p) {
    const PileMesh& pile_mesh = support.layout.meshes[p];
    const ShapeWeights& head = support.heads[p];
    Terms upper;
    for (int k = 0; k < 12; ++k) upper.emplace_back(first + grid.unknown(head.node, k), head.weights[k]);
    for (size_t i = 0; i + 1 < pile_mesh.size(); ++i) {
      const size_t lower = field.loads.size();
      field.loads.push_back(0);
      const double bar = (pile_mesh.depths[i + 1] - pile_mesh.depths[i]) / pile_mesh.axial_stiffness;
      add_spring(field, upper, {.terms = {{lower, 1}}}, bar);
      Terms middle{{lower, 0.5}};
      for (const auto& [unknown, weight] : upper) middle.emplace_back(unknown, weight / 2);
      add_spring(field, middle, springs[support.first_spring[p] + i], pile_mesh.springs[i].compliance + bar / 12);
      upper = {{lower, 1}};
    }
    add_spring(field, upper, springs[support.first_spring[p + 1] - 1],
               pile_mesh.springs.back().compliance + 1e-3 / pile_mesh.axial_stiffness);
  }
}

}  // namespace kiso
