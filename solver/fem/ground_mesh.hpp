#pragma once

// Choosing the mesh of the ground under a foundation.

#include <algorithm>

#include "fem/mesh.hpp"
#include "ground/profile.hpp"

namespace kiso {

/// What the mesh has to serve.
struct MeshNeeds {
  std::vector<Rectangle> loaded;  ///< Where the bricks are of the nominal size.
  Point spacing;                  ///< That size, along x and y.
  Rectangle reach;                ///< Holds every load and every point that is read.
  Vector marks_x, marks_y;        ///< Where lines are wanted, if there is room.
  Vector depths;                  ///< Where levels are needed.
  Vector busy_depths;             ///< Where, as at the top, the bricks should be thin.
  bool mirror_x = false;          ///< The loads are symmetric about the middle of `loaded`, along x.
  bool mirror_y = false;
};

struct GroundMesh {
  Mesh mesh;
  /// The ground itself. Free sides are made by bricks without stiffness beyond it, up to the rollers.
  Rectangle solid;
  std::optional<double> mirror_x, mirror_y;  ///< The mesh starts at these planes.
  Point spacing;

  bool is_solid(size_t i, size_t j) const { return solid.contains({mesh.x.middle(i), mesh.y.middle(j)}); }
  size_t unknowns() const;
};

/// Throws InputError, with its estimate, for a mesh past the limit or the machine's memory, before it allocates.
GroundMesh make_mesh(const Ground& ground, const Profile& profile, MeshNeeds needs, const FemOptions& options);

}  // namespace kiso
