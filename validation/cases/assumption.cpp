#include "validation/cases/assumption.hpp"

#include <fmt/core.h>

#include <numeric>
#include <random>

#include "kiso/errors.hpp"

namespace kiso {
namespace {

Quantity read_end(const Field& end) {
  if (!end.is(Node::Kind::text)) return {end.number(units::none)};
  const auto quantity = parse_quantity(end.text());
  if (!quantity)
    end.fail(say("{} is not a number with a known unit. Write it as in \"20 mm\".", excerpt(end.text())));
  return *quantity;
}

}  // namespace

Assumption read_assumption(const Field& table) {
  table.allow({"key", "evidence", "range", "scale", "why", "fitted_to", "models"});
  Assumption assumption{.keys = table["key"].texts(),
                        .evidence = table.choice_or("evidence", evidence_names, Evidence::assumed),
                        .scale = table.flag_or("scale", false),
                        .why = table.text_or("why")};
  if (assumption.keys.empty()) table["key"].fail(say("name at least one key."));
  if (table.has("fitted_to")) assumption.fitted_to = table["fitted_to"].texts();
  if (table.has("models")) assumption.models = table["models"].texts();
  if (assumption.evidence != Evidence::assumed && !table.has("range")) return assumption;
  const std::vector<Field> ends = table["range"].items(2);
  const Quantity low = read_end(ends[0]), high = read_end(ends[1]);
  if (low.value > high.value) table["range"].fail(say("must run from the smaller to the larger value."));
  for (const Quantity& end : {low, high}) {
    if (end.dimension == Dimension{}) continue;
    if (assumption.scale || assumption.dimension.value_or(end.dimension) != end.dimension) {
      table["range"].fail(say("both ends need the dimension of the input, or none if they scale it."));
    }
    assumption.dimension = end.dimension;
  }
  assumption.range = {low.value, high.value};
  return assumption;
}

const ReadValue* first_match(const Assumption& assumption, const std::vector<ReadValue>& values) {
  for (const std::string& key : assumption.keys) {
    for (const ReadValue& value : values) {
      if (!key_matches(key, value.key) || (!value.number && assumption.evidence == Evidence::assumed)) continue;
      if (value.number && assumption.dimension &&
          *assumption.dimension != parse_unit(value.unit.stored)->dimension) {
        throw InputError(
            say("the range of {} has a unit of the wrong dimension. Give it in {}.", value.key, value.unit.shown));
      }
      return &value;
    }
  }
  return nullptr;
}

std::vector<std::vector<std::optional<double>>> sweep_points(size_t ranges, int seeded) {
  std::vector<std::vector<std::optional<double>>> points;
  for (size_t i = 0; i < 2 * ranges; ++i) points.emplace_back(ranges)[i / 2] = i % 2;
  if (ranges > 3) {
    points.emplace_back(ranges, 0.0);
    points.emplace_back(ranges, 1.0);
  } else if (ranges > 1) {
    for (size_t corner = 0; corner < size_t{1} << ranges; ++corner) {
      auto& point = points.emplace_back(ranges);
      for (size_t i = 0; i < ranges; ++i) point[i] = corner >> i & 1;
    }
  }
  if (ranges == 0) return points;
  // The engine's output is fixed by the standard; its distributions and std::shuffle are not.
  std::mt19937 engine(20100301);
  const size_t first = points.size();
  points.resize(first + seeded, std::vector<std::optional<double>>(ranges));
  for (size_t i = 0; i < ranges; ++i) {
    std::vector<int> strata(seeded);
    std::iota(strata.begin(), strata.end(), 0);
    for (int k = 0; k < seeded; ++k) {
      std::swap(strata[k], strata[k + engine() % (seeded - k)]);
      points[first + k][i] = (strata[k] + engine() / 4294967296.0) / seeded;
    }
  }
  return points;
}

std::vector<Override> overrides_at(const std::vector<const Assumption*>& swept,
                                   const std::vector<std::optional<double>>& point) {
  std::vector<Override> overrides;
  for (size_t i = 0; i < swept.size(); ++i) {
    if (!point[i]) continue;
    const auto [low, high] = *swept[i]->range;
    overrides.push_back({swept[i]->keys, std::lerp(low, high, *point[i]), swept[i]->scale});
  }
  return overrides;
}

}  // namespace kiso
