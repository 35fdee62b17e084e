#include "model/results/range_of_application.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

std::map<std::string, double> of_area(const Ground& ground, double area, double load) {
  if (area <= 0) return {};
  const double size = std::sqrt(area), logged = log_depth(ground) - ground.foundation_depth;
  double length = 0, compliance = 0;
  for (const auto& [index, top, bottom] : layers_between(ground, 0, std::min(size, logged))) {
    const Layer& layer = ground.layers[index];
    const double part = bottom - top;
    if (layer.modulus <= 0) continue;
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
    const double nearest = nearest_spacing(model.piles, &pile - model.piles.data());
    if (std::isfinite(nearest)) range_of_application["pile_spacing"] += nearest / model.piles.size();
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
