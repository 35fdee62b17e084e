#include "model/results/range_of_application.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

std::map<std::string, double> of_area(const Ground& ground, double area, double load) {
  if (area <= 0) return {};
  const double size = std::sqrt(area), end = ground.foundation_depth + size;
  double top = 0, length = 0, compliance = 0;
  for (const Layer& layer : ground.layers) {
    const double part = std::min(top + layer.thickness, end) - std::max(top, ground.foundation_depth);
    top += layer.thickness;
    if (part <= 0 || layer.modulus <= 0) continue;
    length += part;
    compliance += part / layer.modulus;
  }
  return {{"size", size},
          {"pressure", load / area},
          {"modulus", length > 0 ? length / compliance : ground.layers.back().modulus}};
}

}  // namespace

std::map<std::string, double> range_of_application_of(const Ground& ground, const Loads& loads,
                                                      std::optional<Rectangle> plan) {
  double area = 0, load = 0;
  for (const AreaLoad& one : loads.areas) {
    area += one.area.area();
    load += one.area.area() * one.pressure;
  }
  for (const ColumnLoad& one : loads.columns) load += one.force;
  return of_area(ground, plan ? plan->area() : area, load);
}

std::map<std::string, double> range_of_application_of(const RaftModel& model, double total_load) {
  auto range_of_application = of_area(model.ground, model.raft.plan.area(), total_load);
  for (const Pile& pile : model.piles) {
    double nearest = pile.count > 1 ? 2.5 * pile.diameter : HUGE_VAL;
    for (const Pile& other : model.piles) {
      if (&other != &pile) nearest = std::min(nearest, std::hypot(other.at.x - pile.at.x, other.at.y - pile.at.y));
    }
    if (std::isfinite(nearest))
      range_of_application["pile_spacing"] += nearest / pile.diameter / model.piles.size();
    range_of_application["pile_slenderness"] += pile.length / pile.diameter / model.piles.size();
  }
  return range_of_application;
}

Unit unit_of_measure(std::string_view measure) {
  if (measure == "size" || measure == "pile_diameter") return units::length;
  if (measure == "pressure") return units::pressure;
  return measure == "modulus" ? units::modulus : units::none;
}

}  // namespace kiso
