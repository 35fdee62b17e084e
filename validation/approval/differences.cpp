#include "validation/approval/differences.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "io/text.hpp"

namespace kiso {
namespace {

void compare(const std::string& place, const Json& stored, const Json& fresh, double scale,
             std::vector<std::string>& lines) {
  if (stored.is_object() && fresh.is_object()) {
    // What a later kiso adds is no difference.
    for (const auto& item : stored.items()) {
      if (item.key() != "failure")
        compare(place + "." + item.key(), item.value(), fresh.value(item.key(), Json()), 0, lines);
    }
  } else if (stored.is_array() && fresh.is_array() && stored.size() == fresh.size()) {
    for (const Json& cell : fresh) scale = std::max(scale, cell.is_number() ? std::abs(cell.get<double>()) : 0);
    for (size_t i = 0; i < stored.size(); ++i)
      compare(fmt::format("{}[{}]", place, i), stored[i], fresh[i], scale, lines);
  } else if (stored.is_number() && fresh.is_number()) {
    const double was = stored, is = fresh;
    if (std::abs(was - is) > 1e-6 * std::max(std::abs(is), scale) + 1e-10)
      lines.push_back(fmt::format("{} is {:.9g} in the dossier, but computes as {:.9g}", place, was, is));
  } else if (stored != fresh) {
    lines.push_back(fmt::format("{} is {} in the dossier, but computes as {}", place, excerpt(dump(stored)),
                                excerpt(dump(fresh))));
  }
}

/// A later kiso may read them in another order.
nlohmann::json inputs_by_key(const Json& review) {
  nlohmann::json inputs = nlohmann::json::object();
  for (const Json& input : review.value("inputs", Json::array()))
    inputs[input.value("key", "")] = input.value("value", Json());
  return inputs;
}

}  // namespace

std::vector<std::string> differences(const Json& stored, const Json& fresh) {
  std::vector<std::string> lines;
  for (const char* part : {"analysis", "method", "values", "tables", "limits", "opinions", "sweep", "project"})
    compare(part, stored.value(part, Json()), fresh.at(part), 0, lines);
  const nlohmann::json inputs = inputs_by_key(fresh);
  for (const Json& input : stored.value("inputs", Json::array())) {
    const std::string key = input.value("key", "");
    compare("the input " + key, input.value("value", Json()), inputs.value(key, nlohmann::json()), 0, lines);
  }
  for (const Json& limit : stored.value("limits", Json::array())) {
    if (!limit.contains("verdict")) lines.emplace_back("a limit has no verdict");
  }
  return lines;
}

}  // namespace kiso
