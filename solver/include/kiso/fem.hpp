#pragma once

// What Method::fem can be told, and what it can hand to other programs.

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kiso/geometry.hpp"
#include "kiso/message.hpp"

namespace kiso {

enum class Sides { roller, free };

/// What is left out is chosen automatically. The base is always fixed.
struct FemOptions {
  std::optional<Rectangle> plan;  ///< With it, the bricks are all of one size in plan.
  std::optional<double> spacing;
  std::optional<double> depth_spacing;
  Sides sides = Sides::roller;
  bool keep_field = false;  ///< Return the whole solid. Symmetry is then not used.
  std::function<void(const std::string&)> progress;
  double refinement = 1;      ///< Divides the automatic size of the bricks.
  double max_unknowns = 6e7;  ///< A larger mesh is refused, as is one beyond this default.
  std::function<void(const Message&)> progress_messages;  ///< As `progress`, for translation.
};

/// A spring that stores ½ × stiffness × (Σ weight × unknown)².
struct Tie {
  double stiffness = 0;
  std::vector<std::pair<size_t, double>> terms;
};

/// A solved solid. Nodes and bricks are numbered along x, then y, then z, which is the depth below the foundation.
/// Unknown 3 × node + axis is a displacement of the ground; those of the raft and the piles follow.
struct FemField {
  std::vector<double> x, y, z;
  Sides sides = Sides::roller;
  std::vector<double> modulus, poisson;  ///< Each brick's material, as the strain law left it.
  std::vector<double> displacements;     ///< The values of the ground's unknowns.
  std::vector<double> loads;             ///< On all unknowns.
  std::vector<Tie> ties;                 ///< The raft, the piles and their contact with the ground.
};

struct FemSummary {
  size_t unknowns = 0;  ///< Three for each node of the part of the ground that was solved.
  int mirrors = 0;      ///< Planes of symmetry used.
  std::shared_ptr<const FemField> field;
  double spacing = 0;  ///< The larger side in plan of the bricks under the loads.
};

/// The most threads that a solve may use; 0, the default, means one for each processor, up to 8.
/// Results do not depend on it.
void set_threads(int count);

}  // namespace kiso
