#include "model/analyses/size_results.hpp"

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

/// Sizes that agree to this are one.
constexpr double building_tolerance = 1e-3;

/// Without the rounding of a difference of two coordinates, so that equal supports have equal sizes.
double as_given(double size) { return std::round(size * 1e9) / 1e9; }

double thickness_of(const Support& support) {
  const auto* plate = std::get_if<Plate>(&support.raft.structure);
  const auto* rigid = std::get_if<Rigid>(&support.raft.structure);
  return plate != nullptr ? plate->thickness : rigid != nullptr ? rigid->thickness : 0;
}

/// It sorts the supports with the most in them first. One that is turned by a right angle has the same.
std::vector<double> build_of(const Support& support) {
  const Rectangle box = support.raft.plan.bounds();
  double volume = 0, length = 0;
  for (const Pile& pile : support.piles) {
    volume += pile.count * pile.length * section_area(pile.diameter, pile.wall_thickness);
    length += pile.count * pile.length;
  }
  std::vector<double> sizes{volume,
                            support.raft.plan.area(),
                            length,
                            number_of(support.piles),
                            std::max(box.width(), box.length()),
                            thickness_of(support)};
  for (double& size : sizes) size = -std::round(size / building_tolerance);
  return sizes;
}

}  // namespace

void add_sizes(Results& results, const ReadBuilding& building) {
  const Foundation& foundation = building.foundation;
  const std::vector<Support>& supports = foundation.supports;
  std::set<std::vector<double>> builds;
  for (const Support& support : supports) builds.insert(build_of(support));
  std::vector<std::string> types;
  types.reserve(supports.size());
  for (const Support& support : supports)
    types.push_back(fmt::format("T{}", 1 + std::distance(builds.begin(), builds.find(build_of(support)))));
  results.add_words("rafts.type", types);
  results.add("rafts.width", supports, [](const Support& one) { return as_given(one.raft.plan.bounds().width()); });
  results.add("rafts.length", supports,
              [](const Support& one) { return as_given(one.raft.plan.bounds().length()); });
  if (std::ranges::all_of(supports, [](const Support& one) { return thickness_of(one) > 0; }))
    results.add("rafts.thickness", supports, thickness_of);
  if (building.piles.empty()) return;
  results.add("rafts.piles", supports, [](const Support& one) { return number_of(one.piles); });
  std::vector<Message> owners;
  owners.reserve(building.piles.size());
  for (const OnSupport& pile : building.piles) owners.push_back(foundation.name_of(pile.support));
  results.add_words("piles.support", owners);
  results.add("piles.diameter", building.listed_piles(), &Pile::diameter);
}

Glossary size_glossary() {
  return {.results = {words("rafts.type", "Its type. Supports of one size, on the same piles, share one."),
                      neutral("rafts.width", units::length, "Its size along x."),
                      neutral("rafts.length", units::length, "Its size along y."),
                      neutral("rafts.thickness", units::length, "Its thickness, if all have one."),
                      neutral("rafts.piles", units::none, "The number of its piles."),
                      words("piles.support", "The name of the raft that they are under."),
                      neutral("piles.diameter", units::length, "Their diameter.")}};
}

}  // namespace kiso
