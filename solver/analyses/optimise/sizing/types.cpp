// The pads and the caps that may be chosen.

#include <algorithm>
#include <cmath>

#include "geometry/vectors.hpp"
#include "kiso/sizing.hpp"
#include "numerics/require.hpp"

namespace kiso {
namespace {

/// Piles are set out to the first of these, and caps are formed to the second.
constexpr double setting_out_step = 0.05, formwork_step = 0.1;
/// From the middle of a pile to the edge of its cap, in diameters.
constexpr double edge_distance = 1;

/// The piles in each row of a cap, for each count. Rows that differ are staggered.
const std::array<std::vector<int>, most_piles_in_a_cap> rows_of_a_cap{{{1},
                                                                       {2},
                                                                       {2, 1},
                                                                       {2, 2},
                                                                       {2, 1, 2},
                                                                       {3, 3},
                                                                       {2, 3, 2},
                                                                       {3, 2, 3},
                                                                       {3, 3, 3},
                                                                       {3, 4, 3},
                                                                       {4, 3, 4},
                                                                       {4, 4, 4},
                                                                       {4, 5, 4},
                                                                       {5, 4, 5},
                                                                       {5, 5, 5},
                                                                       {4, 4, 4, 4}}};

double rounded_up(double value, double step) {
  return std::round(std::ceil(value / step - 1e-9) * step * 1e6) / 1e6;
}

/// About their centroid.
std::vector<Point> places_in_a_cap(int count, double diameter) {
  const std::vector<int>& rows = rows_of_a_cap.at(count - 1);
  const double spacing = rounded_up(group_spacing * diameter, setting_out_step);
  // Three steps, so that the centroid of a triangle lies on one.
  const double pitch = rows.size() > 1 && rows[0] != rows[1]
                           ? rounded_up(std::sqrt(0.75) * spacing, (count == 3 ? 3 : 1) * setting_out_step)
                           : spacing;
  double middle = 0;
  for (size_t row = 0; row < rows.size(); ++row) middle += row * pitch * rows[row] / count;
  std::vector<Point> places;
  for (size_t row = 0; row < rows.size(); ++row) {
    for (int i = 0; i < rows[row]; ++i)
      places.push_back({(i - (rows[row] - 1) / 2.0) * spacing, std::round((row * pitch - middle) * 1e6) / 1e6});
  }
  return places;
}

SupportType priced(SupportType type, const Prices& prices) {
  require(non_negative(prices.per_pad_volume) && non_negative(prices.per_pile_volume) &&
              non_negative(prices.per_metre) && non_negative(prices.per_pile) && positive(prices.thickness),
          "the costs must be zero or more, and the thickness above zero");
  type.volume = type.width * type.length * prices.thickness;
  type.cost = prices.per_pad_volume * type.volume;
  for (const Pile& pile : type.piles) {
    const double volume = section_area(pile.diameter, pile.wall_thickness) * pile.length;
    type.volume += volume;
    type.cost += prices.per_pile_volume * volume + prices.per_metre * pile.length + prices.per_pile;
  }
  return type;
}

SupportType cap_on(Pile pile, const std::vector<Point>& places, double least_width, const Prices& prices) {
  SupportType cap{least_width, least_width};
  for (const Point& place : places) {
    pile.at = place;
    cap.piles.push_back(pile);
    cap.width = std::max(cap.width, 2 * (std::abs(place.x) + edge_distance * pile.diameter));
    cap.length = std::max(cap.length, 2 * (std::abs(place.y) + edge_distance * pile.diameter));
  }
  cap.width = rounded_up(cap.width, formwork_step);
  cap.length = rounded_up(cap.length, formwork_step);
  return priced(std::move(cap), prices);
}

}  // namespace

std::vector<SupportType> pad_types(const std::vector<double>& widths, const Prices& prices) {
  std::vector<SupportType> types;
  types.reserve(widths.size());
  for (const double width : widths) types.push_back(priced({width, width}, prices));
  return types;
}

std::vector<SupportType> cap_types(const std::vector<Pile>& sections, const std::vector<double>& lengths,
                                   const std::vector<int>& counts, double least_width, const Prices& prices) {
  std::vector<SupportType> types;
  for (Pile pile : sections) {
    pile.count = 1;
    for (const int count : counts) {
      require(count >= 1 && count <= most_piles_in_a_cap, "a cap may have from 1 to {} piles", most_piles_in_a_cap);
      const std::vector<Point> places = places_in_a_cap(count, pile.diameter);
      for (const double length : lengths) {
        pile.length = length;
        types.push_back(cap_on(pile, places, least_width, prices));
        // Two piles carry a moment along their own line alone.
        if (count == 2) types.push_back(cap_on(pile, {{0, places[0].x}, {0, places[1].x}}, least_width, prices));
      }
    }
  }
  return types;
}

Building with_types(Building building, const std::vector<SupportType>& types, const Layout& layout) {
  require(layout.size() == building.foundation.supports.size(), "each support needs a type");
  for (size_t s = 0; s < layout.size(); ++s) {
    Support& support = building.foundation.supports[s];
    const SupportType& type = types.at(layout[s]);
    const Rectangle old = support.raft.plan.bounds();
    const Point middle = old.centre();
    const Rectangle plan{middle.x - type.width / 2, middle.x + type.width / 2, middle.y - type.length / 2,
                         middle.y + type.length / 2};
    support.raft.plan = Region(plan);
    support.piles = type.piles;
    support.pile_numbers.clear();
    for (Pile& pile : support.piles) pile.at += middle;
    const auto stretch = [&](Loading& loading) {
      for (AreaLoad& load : loading.loads.areas) {
        if (load.area.contains({old.x0, old.y0}) && load.area.contains({old.x1, old.y1})) load.area = plan;
      }
    };
    for (Situation& situation : building.situations) stretch(situation.loadings.at(s));
    if (!building.dead_loads.empty()) stretch(building.dead_loads.at(s));
  }
  return building;
}

}  // namespace kiso
