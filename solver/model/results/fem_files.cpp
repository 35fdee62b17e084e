#include "model/results/fem_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace kiso {
namespace {

template <class... Args>
void put(std::string& text, fmt::format_string<Args...> format, Args&&... args) {
  fmt::format_to(std::back_inserter(text), format, std::forward<Args>(args)...);
}

void put_bricks(std::string& deck, const FemField& field) {
  const size_t nx = field.x.size(), ny = field.y.size(), plane = nx * ny;
  // Bricks whose moduli agree to a thousandth share a material.
  std::map<std::pair<long, long>, std::vector<size_t>> materials;
  for (size_t b = 0; b < field.modulus.size(); ++b)
    materials[{std::lround(1e3 * std::log(field.modulus[b])), std::lround(1e5 * field.poisson[b])}].push_back(b);
  // Of CalculiX's bricks of 8 nodes, only that with reduced integration does not lock as ν nears 0.5.
  size_t set = 0;
  for (const auto& [key, bricks] : materials) {
    put(deck, "*ELEMENT,TYPE=C3D8R,ELSET=E{}\n", ++set);
    for (const size_t b : bricks) {
      const size_t n = 1 + b % (nx - 1) + b / (nx - 1) % (ny - 1) * nx + b / ((nx - 1) * (ny - 1)) * plane;
      put(deck, "{},{},{},{},{},{},{},{},{}\n", b + 1, n, n + 1, n + 1 + nx, n + nx, n + plane, n + plane + 1,
          n + plane + 1 + nx, n + plane + nx);
    }
    put(deck, "*MATERIAL,NAME=M{0}\n*ELASTIC\n{1:.8g},{2:.6g}\n*SOLID SECTION,ELSET=E{0},MATERIAL=M{0}\n", set,
        field.modulus[bricks[0]], field.poisson[bricks[0]]);
  }
}

/// Each unknown of the foundation is the z displacement of a node of its own.
std::string unknown_name(const FemField& field, size_t unknown) {
  const size_t ground = field.displacements.size();
  return unknown < ground ? fmt::format("{},{}", unknown / 3 + 1, unknown % 3 + 1)
                          : fmt::format("{},3", ground / 3 + unknown - ground + 1);
}

/// A tie is a spring to fixed ground on a further node, which an equation makes follow the tie's terms.
void put_ties(std::string& deck, const FemField& field) {
  if (field.ties.empty()) return;
  const size_t first = field.displacements.size() / 3 + 1,
               first_tie = first + field.loads.size() - field.displacements.size();
  deck +=
      "** The raft's settlement and slopes at each of its nodes, the piles' settlements, then one node for each "
      "spring.\n*NODE,NSET=STRUCTURE\n";
  for (size_t node = first; node < first_tie + field.ties.size(); ++node) put(deck, "{},0,0,-1\n", node);
  for (size_t t = 0; t < field.ties.size(); ++t) {
    const Tie& tie = field.ties[t];
    put(deck,
        "*ELEMENT,TYPE=SPRING1,ELSET=S{0}\n{1},{2}\n*SPRING,ELSET=S{0}\n3\n{3:.10e}\n*EQUATION\n{4}\n{2},3,-1\n", t,
        field.modulus.size() + 1 + t, first_tie + t, tie.stiffness, tie.terms.size() + 1);
    for (const auto& [unknown, weight] : tie.terms) put(deck, "{},{:.13g}\n", unknown_name(field, unknown), weight);
  }
  // CalculiX gives unknowns only to nodes of elements, so each gets a spring too weak to matter.
  deck += "*ELEMENT,TYPE=SPRING1,ELSET=WEAK\n";
  for (size_t node = first; node < first_tie; ++node)
    put(deck, "{},{}\n", field.modulus.size() + field.ties.size() + 1 + node - first, node);
  deck += "*SPRING,ELSET=WEAK\n3\n1.e-4\n*BOUNDARY\nSTRUCTURE,1,2\n";
}

}  // namespace

std::string to_vtk(const FemField& field) {
  const size_t nx = field.x.size(), ny = field.y.size(), nz = field.z.size();
  std::string text = fmt::format(
      "# vtk DataFile Version 3.0\nkiso ground, in m and kPa\nASCII\nDATASET RECTILINEAR_GRID\nDIMENSIONS {} {} "
      "{}\n",
      nx, ny, nz);
  put(text, "X_COORDINATES {} double\n{}\nY_COORDINATES {} double\n{}\nZ_COORDINATES {} double\n", nx,
      fmt::join(field.x, " "), ny, fmt::join(field.y, " "), nz);
  for (size_t k = nz; k-- > 0;) put(text, "{}\n", 0 - field.z[k]);
  put(text, "POINT_DATA {}\nVECTORS displacement double\n", nx * ny * nz);
  for (size_t k = nz; k-- > 0;) {
    for (size_t n = 3 * k * nx * ny; n < 3 * (k + 1) * nx * ny; n += 3) {
      put(text, "{:.6g} {:.6g} {:.6g}\n", field.displacements[n], field.displacements[n + 1],
          0 - field.displacements[n + 2]);
    }
  }
  const size_t layer = (nx - 1) * (ny - 1);
  put(text, "CELL_DATA {}\nSCALARS modulus double 1\nLOOKUP_TABLE default\n", field.modulus.size());
  for (size_t k = nz - 1; k-- > 0;) {
    for (size_t b = k * layer; b < (k + 1) * layer; ++b) put(text, "{:.6g}\n", field.modulus[b]);
  }
  return text;
}

std::string to_calculix(const FemField& field) {
  const size_t nx = field.x.size(), ny = field.y.size(), plane = nx * ny, nodes = plane * field.z.size();
  std::string deck =
      "** Written by kiso, in m, kN and kPa, with z downward. Run: ccx calculix\n"
      "** The moduli, the slip of the piles and the lift-off of the raft are as kiso's iteration left "
      "them.\n*NODE\n";
  for (size_t n = 0; n < nodes; ++n)
    put(deck, "{},{:.10g},{:.10g},{:.10g}\n", n + 1, field.x[n % nx], field.y[n / nx % ny], field.z[n / plane]);
  put_bricks(deck, field);
  put_ties(deck, field);
  put(deck, "*NSET,NSET=TOP,GENERATE\n1,{}\n*NSET,NSET=BASE,GENERATE\n{},{}\n*BOUNDARY\nBASE,1,3\n", plane,
      nodes - plane + 1, nodes);
  for (size_t n = 0; n < nodes - plane && field.sides == Sides::roller; ++n) {
    if (n % nx == 0 || n % nx == nx - 1) put(deck, "{},1,1\n", n + 1);
    if (n / nx % ny == 0 || n / nx % ny == ny - 1) put(deck, "{},2,2\n", n + 1);
  }
  deck += "*STEP\n*STATIC,SOLVER=ITERATIVE CHOLESKY\n*CLOAD\n";
  for (size_t unknown = 0; unknown < field.loads.size(); ++unknown) {
    if (field.loads[unknown] != 0) put(deck, "{},{:.10g}\n", unknown_name(field, unknown), field.loads[unknown]);
  }
  return deck + "*NODE PRINT,NSET=TOP\nU\n*END STEP\n";
}

}  // namespace kiso
