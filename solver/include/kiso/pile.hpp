#pragma once

// A single pile: its driving resistance, and the downdrag of settling ground (Inoue's paper on negative friction).
// The defaults are the paper's, which are round numbers in tonnes-force.

#include <string>

#include "kiso/ground.hpp"

namespace kiso {

struct Blow {
  /// The hammer's energy (F). The paper takes twice the ram's weight times its fall, for a diesel hammer.
  double energy = 0;
  double set = 0;  ///< Penetration per blow.
  double rebound = 0;
  double efficiency = 0.5;
};

/// Allowable long-term load by Hiley's formula, with a safety factor of 3 (Eq. 1).
double hiley_capacity(const Blow& blow);
/// The same by the formula of Japan's Building Standard Law (Eq. 2).
double code_capacity(const Blow& blow);

struct DraggedPile {
  double diameter = 0;
  double length = 0;  ///< From the foundation level.
  double head_load = 0;
  std::optional<double> wall_thickness;  ///< Solid without it.
  bool open_ended = true;                ///< Whether a pipe is open at its tip.
  double corrosion = 0;                  ///< Taken off its outside, for the net section.
  std::optional<double> modulus;         ///< Needed to solve for the neutral point.
  /// Solve for the neutral point as for a pile under a raft, with Shaft::nonlinear in elastic layers, and not on
  /// the thesis's springs. The layers then need their moduli.
  bool nonlinear = false;
};

enum class FrictionRule { n_qu, effective_stress };

struct DowndragRules {
  FrictionRule friction = FrictionRule::n_qu;
  double sand_constant = 3 * standard_gravity;  ///< Friction in sand is this and so much for each blow (Eq. 5).
  double sand_per_blow = standard_gravity / 5;
  double clay_adhesion = 0.5;  ///< Times qu (Eq. 6).
  double sand_alpha = 0.3;     ///< Times the effective stress (Eq. 10, Table 6).
  double clay_alpha = 0.25;
  double tip_per_blow = 40 * standard_gravity;
  double plug_factor = 2;             ///< η in the effective area of an open end.
  std::optional<double> tip_n_value;  ///< By default the mean from 4 diameters above the tip to 1 below.
};

/// Depths are below the ground surface.
struct Downdrag {
  DowndragRules rules;
  double settling_depth = 0;  ///< The top of the bearing layer.
  double neutral_ratio =
      0.8;  ///< The neutral point's depth over that. Not used if the ground's settlement is given.
  /// The ground's settlement against depth, in straight lines, and zero at the settling depth unless given there.
  /// With it, the neutral point and the pile's settlement are solved for.
  std::vector<Point> ground_settlement;
};

/// A settlement of the surface as a profile: an even strain in the clay above `settling_depth`, or in all of that
/// ground if it has no clay.
std::vector<Point> settlement_in_clay(const Ground& ground, double settling_depth, double surface_settlement);

struct TipCapacity {
  double area = 0;  ///< That bears: less than the whole end, for an open pipe.
  double pressure = 0;
  double end_bearing = 0;
  double friction = 0;  ///< In the bearing layer.
  double total() const { return end_bearing + friction; }
};

struct PileLevel {
  double depth = 0;
  double axial_force = 0;
  double ground_settlement = 0;  ///< These two are zero unless the neutral point was solved for.
  double pile_settlement = 0;
};

struct DowndragResult {
  double neutral_depth = 0;
  double drag_force = 0;
  double max_axial_force = 0;
  double tip_force = 0;            ///< What reaches the bearing layer.
  std::optional<TipCapacity> tip;  ///< Absent if the bearing layer has no strength data.
  std::optional<double> settlement;
  double section_area = 0;
  double net_area = 0;  ///< After corrosion.
  std::vector<PileLevel> levels;
  std::vector<std::string> warnings;
  std::vector<Message> messages;  ///< The warnings, for translation.
};

/// Throws NoSolution if the neutral point is solved for and the pile cannot carry its head load at all.
DowndragResult solve_downdrag(const Ground& ground, const DraggedPile& pile, const Downdrag& downdrag);

/// The same pile where the bearing layer lies at another depth: the last settling layer is made thicker or thinner,
/// with the same strain, and the pile goes as far into the bearing layer.
DowndragResult solve_downdrag_at(Ground ground, DraggedPile pile, Downdrag downdrag, double settling_depth);

/// What the school building in Inoue's paper suffered at a slope between columns (§5.2).
enum class Damage {
  none,     ///< To 1/1000: no cracks, and fewer than a tenth of doors and windows stick.
  slight,   ///< Below 3/1000, where the paper has no observation.
  cracked,  ///< Below 5/1000: structural cracks, and 10 to 30 % stick.
  severe,   ///< More than half stick.
};
Damage damage_at(double angular_distortion);

}  // namespace kiso
