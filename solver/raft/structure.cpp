#include "raft/structure.hpp"

#include <algorithm>

#include "numerics/extremes.hpp"
#include "numerics/gauss.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

using Triple = std::array<double, 3>;

/// Keeps the unknowns outside the plan determined, without carrying anything.
constexpr double least_cover = 1e-9;

/// ∂²/∂x², ∂²/∂y² and ∂²/∂x∂y of each shape function, at u, v from 0 to 1 across a cell.
std::array<Triple, 12> curvatures(const RaftGrid& grid, double u, double v) {
  const double a = grid.hx / 2, b = grid.hy / 2;
  std::array<Triple, 12> rows{};
  for (int corner = 0; corner < 4; ++corner) {
    const double sx = corner % 2 == 0 ? -1 : 1, sy = corner < 2 ? -1 : 1, x = sx * (2 * u - 1),
                 y = sy * (2 * v - 1);
    rows[3 * corner] = {-0.75 * x * (1 + y) / (a * a), -0.75 * y * (1 + x) / (b * b),
                        sx * sy * (4 - 3 * x * x - 3 * y * y) / (8 * a * b)};
    rows[3 * corner + 1] = {sx * (3 * x + 1) * (1 + y) / (4 * a), 0, sy * (3 * x * x + 2 * x - 1) / (8 * b)};
    rows[3 * corner + 2] = {0, sy * (3 * y + 1) * (1 + x) / (4 * b), sx * (3 * y * y + 2 * y - 1) / (8 * a)};
  }
  return rows;
}

double plate_rigidity(const Plate& plate) {
  return plate.modulus * std::pow(plate.thickness, 3) / (12 * (1 - plate.poisson * plate.poisson));
}

/// Hogging positive.
Triple resisting_moments(const Raft& raft, const Triple& k) {
  if (const auto* beams = std::get_if<Grillage>(&raft.structure))
    return {beams->beam_ei * k[0], beams->beam_ei * k[1], beams->beam_gj * k[2]};
  const Plate& plate = std::get<Plate>(raft.structure);
  const double d = plate_rigidity(plate), nu = plate.poisson;
  return {d * (k[0] + nu * k[1]), d * (k[1] + nu * k[0]), d * (1 - nu) * k[2]};
}

Matrix plate_cell(const Raft& raft, const RaftGrid& grid, double cover) {
  Matrix cell(12, 12);
  for (const GaussPoint& p : gauss(3)) {
    for (const GaussPoint& q : gauss(3)) {
      const auto rows = curvatures(grid, p.at, q.at);
      for (int a = 0; a < 12; ++a) {
        const Triple m = resisting_moments(raft, rows[a]);
        for (int b = 0; b < 12; ++b) {
          cell(a, b) += cover * p.weight * q.weight * grid.hx * grid.hy *
                        (m[0] * rows[b][0] + m[1] * rows[b][1] + 2 * m[2] * rows[b][2]);
        }
      }
    }
  }
  return cell;
}

/// The beam from a corner of a cell to the next along an axis (0 for x, 1 for y).
void add_beam(Matrix& cell, int corner, int axis, double length, double ei, double gj) {
  const int slope = 1 + axis, twist = 2 - axis;
  for (int a = 0; a < 2; ++a) {
    for (int b = 0; b < 2; ++b) {
      const int row = 3 * (corner + a * (1 + axis)), column = 3 * (corner + b * (1 + axis));
      const double same = a == b ? 1 : -1;
      cell(row, column) += same * 12 * ei / std::pow(length, 3);
      cell(row, column + slope) += (1 - 2 * a) * 6 * ei / (length * length);
      cell(row + slope, column) += (1 - 2 * b) * 6 * ei / (length * length);
      cell(row + slope, column + slope) += (3 + same) * ei / length;
      cell(row + twist, column + twist) += same * gj / length;
    }
  }
}

double cover_of(const RaftGrid& grid, int i, int j) {
  return i < 0 || j < 0 || i + 1 >= grid.nx || j + 1 >= grid.ny ? 0 : std::max(grid.cell_cover(i, j), least_cover);
}

}  // namespace

double bending_stiffness(const Raft& raft, const RaftGrid& grid) {
  if (const auto* plate = std::get_if<Plate>(&raft.structure)) {
    require(positive(plate->thickness) && positive(plate->modulus) && plate->poisson >= 0 && plate->poisson <= 0.5,
            "the raft needs a thickness and a modulus above zero, and a Poisson's ratio from 0 to 0.5");
    return plate_rigidity(*plate);
  }
  if (const auto* beams = std::get_if<Grillage>(&raft.structure)) {
    require(positive(beams->beam_ei) && non_negative(beams->beam_gj),
            "the raft needs a beam_ei above zero and a beam_gj of zero or more");
    return beams->beam_ei / std::sqrt(grid.hx * grid.hy);
  }
  return HUGE_VAL;
}

double bending_length(const Raft& raft, double ground_modulus) {
  double rigidity = HUGE_VAL;
  if (const auto* plate = std::get_if<Plate>(&raft.structure))
    rigidity = plate->modulus * std::pow(plate->thickness, 3) / 12;
  if (const auto* beams = std::get_if<Grillage>(&raft.structure)) rigidity = beams->beam_ei / raft.spacing;
  return std::cbrt(2 * rigidity / ground_modulus);
}

Matrix cell_stiffness(const Raft& raft, const RaftGrid& grid, int i, int j) {
  const double cover = cover_of(grid, i, j);
  const auto* beams = std::get_if<Grillage>(&raft.structure);
  if (beams == nullptr) return plate_cell(raft, grid, cover);
  Matrix cell(12, 12);
  for (int side = 0; side < 4; ++side) {
    // A beam is as whole as the better covered of the cells beside it, and they share it.
    const int axis = side / 2, far = side % 2;
    const double other = axis == 0 ? cover_of(grid, i, j + 2 * far - 1) : cover_of(grid, i + 2 * far - 1, j);
    const double share = std::max(cover, other) * cover / (cover + other);
    add_beam(cell, far * (2 - axis), axis, axis == 0 ? grid.hx : grid.hy, share * beams->beam_ei,
             share * beams->beam_gj);
  }
  return cell;
}

GridMatrix stiffness_matrix(const Raft& raft, const RaftGrid& grid, double scale) {
  GridMatrix matrix(grid.nx, grid.ny);
  const bool plate = std::holds_alternative<Plate>(raft.structure);
  const Matrix whole = plate ? plate_cell(raft, grid, 1) : Matrix();
  for (int j = 0; j + 1 < grid.ny; ++j) {
    for (int i = 0; i + 1 < grid.nx; ++i) {
      if (plate) {
        matrix.add_cell(i + j * grid.nx, scale * cover_of(grid, i, j), whole);
      } else {
        matrix.add_cell(i + j * grid.nx, scale, cell_stiffness(raft, grid, i, j));
      }
    }
  }
  return matrix;
}

void find_section_forces(const Raft& raft, const RaftGrid& grid, double scale, const Vector& unknowns,
                         RaftResult& result) {
  if (std::holds_alternative<Rigid>(raft.structure)) return;
  const double twisting =
      std::holds_alternative<Plate>(raft.structure) ? 1 : 0;  // a beam's torsion carries no shear
  std::array<std::array<Triple, 12>, 4> rows{};
  for (int corner = 0; corner < 4; ++corner) {
    rows[corner] = curvatures(grid, corner % 2, corner < 2 ? 0 : 1);
    for (Triple& row : rows[corner]) row = resisting_moments(raft, row);
  }
  Vector shares(result.nodes.size());
  for (int node = 0; node < grid.nodes() - grid.nx; ++node) {
    const double cover = (node + 1) % grid.nx == 0 ? 0 : grid.cell_cover(node % grid.nx, node / grid.nx);
    if (cover < 0.1) continue;
    std::array<Triple, 4> m{};
    for (int c = 0; c < 4; ++c) {
      for (int k = 0; k < 12; ++k) add_scaled(m[c], -scale * unknowns[grid.unknown(node, k)], rows[c][k]);
    }
    const double twist_x = twisting * (m[1][2] + m[3][2] - m[0][2] - m[2][2]) / (2 * grid.hx);
    const double twist_y = twisting * (m[2][2] + m[3][2] - m[0][2] - m[1][2]) / (2 * grid.hy);
    for (int c = 0; c < 4; ++c) {
      const int patch = grid.patch_of[node + c % 2 + c / 2 * grid.nx];
      if (patch < 0) continue;
      const double shear_x = (m[c | 1][0] - m[c & 2][0]) / grid.hx + twist_y,
                   shear_y = (m[c | 2][1] - m[c & 1][1]) / grid.hy + twist_x;
      RaftNode& out = result.nodes[patch];
      keep_largest(result.max_shear, result.places.max_shear, std::max(std::abs(shear_x), std::abs(shear_y)),
                   out.at);
      shares[patch] += cover;
      const auto mix = [&](double& mean, double value) { mean += (value - mean) * cover / shares[patch]; };
      mix(out.moment_x, m[c][0]);
      mix(out.moment_y, m[c][1]);
      mix(out.moment_xy, m[c][2]);
      mix(out.shear_x, shear_x);
      mix(out.shear_y, shear_y);
    }
  }
  for (const RaftNode& node : result.nodes)
    keep_largest(result.max_moment, result.places.max_moment,
                 std::max(std::abs(node.moment_x), std::abs(node.moment_y)), node.at);
}

}  // namespace kiso
