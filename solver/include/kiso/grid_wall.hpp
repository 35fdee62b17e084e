#pragma once

// Grid-shaped soil improvement (Sahara, Takahashi, Ishii and Ono).

#include "kiso/ground.hpp"

namespace kiso {

/// One bay of the grid, for the paper's two beam models.
struct WallBay {
  double width = 0;   ///< Between the walls that run along the beam (b).
  double length = 0;  ///< Between the walls across it (l).
  double thickness = 0;
  double height = 0;
  double poisson = 0;
  double span_bays = 2;  ///< The beam's span, in bay lengths. The paper shows it only in a figure.
};

/// Eg*/Eg: the modulus at which a solid beam settles under a column as much as the walls alone do. Both beams are
/// one bay wide and simply supported, and the column stands on the crossing at midspan.
double equivalent_modulus_ratio(const WallBay& bay);

/// Walls on the edges of a rectangle and between them, from the foundation level down.
struct GridWall {
  Rectangle plan;  ///< To the walls' outer faces.
  int bays_x = 1;
  int bays_y = 1;
  double thickness = 0;
  double height = 0;
  double modulus = 0;
  double poisson = 0;
  std::optional<double> equivalent_ratio;  ///< For the practical method. By default from the beam models.

  /// The plan of each wall: those across x, then those across y.
  std::vector<Rectangle> walls() const;
};

struct GridWallResult {
  std::vector<Point> points;  ///< The crossings, and the middles of the walls between them.
  std::vector<double> settlements;
  double max_distortion = 0;  ///< Between neighbouring crossings.
  std::optional<double> equivalent_ratio;
  FemSummary fem;
};

/// The papers' method is the practical one: a homogeneous block on Steinbrenner's ground, iterated until the two
/// settle alike. Method::fem models the walls themselves. The ground must be linear.
GridWallResult solve_grid_wall(const Ground& ground, const GridWall& wall, const Loads& loads,
                               const SettlementOptions& options);

}  // namespace kiso
