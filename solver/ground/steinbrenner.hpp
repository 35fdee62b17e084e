#pragma once

// Steinbrenner's layering (Nakanishi 2010, §2.1.1): each stratum is compressed as it would be in a uniform
// half-space of its own material. That ignores how a stiff layer spreads load, and the grip of the base.

#include "ground/profile.hpp"

namespace kiso {

/// Boussinesq's vertical stress under the centre of a rectangle, per unit pressure (Eq. 2.1.1-4).
double centre_stress(const Rectangle& area, double depth);

/// Compression between two depths under `point`, times the modulus, per unit pressure on a rectangle
/// (Eqs. 2.1.1-5 to -9, by corner superposition). `bottom` may be infinite, here and below.
double rectangle_influence(const Rectangle& area, Point point, double top, double bottom, double poisson);

/// The same under the centre of a circle, per unit force on it (Eqs. 2.1.1-15 to -17).
double circle_influence(double radius, double top, double bottom, double poisson);

/// The same at a distance from a unit point load (Eqs. 2.1.1-19 to -22). The thesis prints the last term with the
/// wrong sign, which Method::as_published keeps.
double point_influence(double distance, double top, double bottom, double poisson, Method method);

/// Compression of one stratum under `point`.
double compression(const Stratum& stratum, const Loads& loads, Point point, Method method);

}  // namespace kiso
