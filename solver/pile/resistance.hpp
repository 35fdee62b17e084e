#pragma once

// A pile's section, and its friction and tip springs (Nakanishi 2010, §2.2.1). Depths are below the foundation.

#include "ground/profile.hpp"
#include "kiso/bearing.hpp"

namespace kiso {

/// Linear up to its limit, and constant beyond.
struct Spring {
  double stiffness = 0;
  double limit = 0;
};

/// A layer's qu/2 if it is clay, and otherwise its N. Throws InputError, naming it, if it lacks them.
double layer_strength(const Ground& ground, size_t index);
/// The movement through a layer that brings a shaft's friction to its limit (Eq. 2.2.1-1).
double slip_at_limit(const Layer& layer);
/// The share of its limit that a tip carries (Eq. 2.2.1-4).
double tip_share(double settlement_over_diameter);

double gross_area(double diameter);

double section_inertia(double diameter, std::optional<double> wall_thickness);

/// The friction between two depths (Table 2.2.1-1). Throws InputError, naming a layer without strength data.
Spring shaft_spring(const Ground& ground, const Pile& pile, double top, double bottom);

/// The mean N from `above` over a depth to `below` under it, as far as the ground goes. Clay without an N counts as
/// 0.
double mean_n_value(const Ground& ground, double depth, double above, double below);

/// The tip's secant spring at a third of its limit (Table 2.2.1-2, Eq. 2.2.1-6). A tip on a boundary stands on the
/// layer below.
Spring tip_spring(const Ground& ground, const Pile& pile);

/// "pile 3 at (6, 12)", for messages.
Message describe_pile(const Pile& pile, size_t index);
/// Throws InputError for a size that cannot be.
void check(const Pile& pile);
/// Also for a tip below the ground model, or missing strength data.
void check(const Ground& ground, const Pile& pile);
/// The same, naming the pile.
void check(const Ground& ground, const Pile& pile, size_t index);

}  // namespace kiso
