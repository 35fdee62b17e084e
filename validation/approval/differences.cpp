#include "validation/approval/differences.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include <algorithm>

#include "io/text.hpp"
#include "validation/approval/limits.hpp"

namespace kiso {
namespace {

std::string quoted(const Json& item) {
  return item.is_null() ? "absent" : item.is_string() ? excerpt(item.get<std::string>()) : dump(item).substr(0, 60);
}

/// A place may move between equal values with the rounding of another machine, and a time-out's text may differ.
bool is_wording(const std::string& key) {
  return key == "where" || key == "failure" || key == "figures" || key == "working" || key == "case";
}

void compare(const std::string& place, const Json& stored, const Json& fresh, double scale,
             std::vector<std::string>& lines) {
  if (stored.is_object() && fresh.is_object()) {
    // What a later kiso adds is no difference.
    for (const auto& item : stored.items()) {
      if (!is_wording(item.key()))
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
    lines.push_back(
        fmt::format("{} is {} in the dossier, but computes as {}", place, quoted(stored), quoted(fresh)));
  }
}

/// Adds a line for each field of the fresh review that has been taken out of the stored one.
void find_missing(const std::string& place, const Json& stored, const Json& fresh,
                  std::vector<std::string>& lines) {
  if (stored.is_object() && fresh.is_object()) {
    for (const auto& item : fresh.items()) {
      if (!stored.contains(item.key())) lines.push_back(place + item.key() + " is missing from the dossier");
      if (stored.contains(item.key()))
        find_missing(place + item.key() + ".", stored[item.key()], item.value(), lines);
    }
  } else if (stored.is_array() && fresh.is_array()) {
    if (stored.size() < fresh.size()) lines.push_back(place.substr(0, place.size() - 1) + " has lost items");
    for (size_t i = 0; i < std::min(stored.size(), fresh.size()) && fresh[i].is_structured(); ++i)
      find_missing(place, stored[i], fresh[i], lines);
  }
}

/// A later kiso may read them in another order.
nlohmann::json inputs_by_key(const Json& review) {
  nlohmann::json inputs = nlohmann::json::object();
  for (const Json& input : review.value("inputs", Json::array()))
    inputs[input.value("key", "")] = input.value("value", Json());
  return inputs;
}

Json named(const Json& list, const Json& name) {
  const auto found = std::find_if(list.begin(), list.end(),
                                  [&](const Json& item) { return item.value("id", item.at("name")) == name; });
  return found == list.end() ? Json() : *found;
}

bool has_input(const Json& stored, const Names& patterns) {
  const Json& inputs = stored.at("inputs");
  return std::any_of(inputs.begin(), inputs.end(), [&](const Json& input) {
    const Json& value = input.at("value");
    const std::string text = input.at("key").get<std::string>() + "=" +
                             (value.is_string() ? lower(value.get<std::string>()) : dump(value));
    return std::ranges::any_of(patterns, [&](std::string_view pattern) { return glob_match(pattern, text); });
  });
}

bool applies(const Correction& correction, const Json& stored) {
  return correction.edition > stored.value("edition", first_edition) &&
         (correction.only_with.empty() || has_input(stored, correction.only_with)) &&
         !has_input(stored, correction.never_with);
}

class Comparison {
 public:
  Comparison(const Json& stored, const Json& fresh, const std::vector<Correction>& corrections)
      : stored_(stored), fresh_(fresh), corrections_(corrections) {}

  void of_inputs() {
    for (const char* part : {"analysis", "method", "project"})
      exactly(part, stored_.value(part, Json()), fresh_.at(part));
    const nlohmann::json inputs = inputs_by_key(fresh_);
    for (const Json& input : stored_.at("inputs")) {
      const std::string key = input.at("key");
      exactly("the input " + key, input.value("value", Json()), inputs.value(key, nlohmann::json()));
    }
    exactly("the number of cross-checks", stored_.at("opinions").size(), fresh_["opinions"].size());
    exactly("units", stored_.value("units", Json()), fresh_.value("units", Json()));
    exactly("sweep.inputs", stored_.at("sweep").at("inputs"), fresh_["sweep"]["inputs"]);
  }

  void of_results() {
    for (const auto& value : stored_.at("values").items())
      unless_corrected({value.key()}, "values." + value.key(), value.value(),
                       fresh_["values"].value(value.key(), Json()));
    for (const auto& table : stored_.at("tables").items()) {
      const Json fresh = fresh_["tables"].value(table.key(), Json::object());
      for (const auto& column : table.value().items()) {
        const std::string name = table.key() + "." + column.key();
        unless_corrected({name}, "tables." + name, column.value(), fresh.value(column.key(), Json()));
      }
    }
  }

  void of_limits() {
    for (const Json& limit : stored_.at("limits")) of_limit(limit);
    for (const Json& limit : fresh_["limits"]) {
      const std::string name = limit.value("id", limit["name"]);
      if (named(stored_["limits"], name).is_null())
        unless_corrected({limit["quantity"].get<std::string>()}, "the limit on " + name, Json(), limit["verdict"]);
    }
  }

  Differences found;

 private:
  void of_limit(const Json& limit) {
    const std::string name = limit.value("id", limit.at("name"));
    const Json fresh = named(fresh_["limits"], name);
    if (fresh.is_null()) return exactly("the limit on " + name, limit, fresh);
    const size_t faults = found.faults.size();
    for (const char* part : {"limit", "at_least", "unit"})
      exactly("limits." + name + "." + part, limit.at(part), fresh.at(part));
    // Whatever has been corrected, the verdict must follow from the numbers beside it.
    const bool met = utilisation_of(limit.at("value"), limit["limit"], limit["at_least"]) <= 1;
    exactly("limits." + name + ".verdict", limit.at("verdict"), met ? "pass" : "fail");
    if (!limit.contains("exceeded_by"))
      found.faults.push_back("limits." + name + ".exceeded_by is missing from the dossier");
    if (found.faults.size() > faults) return;

    const std::vector<std::string> results{limit.at("quantity"), fresh["quantity"]};
    // What exceeds it follows from the cross-checks, which may have been corrected on their own.
    Json own = limit;
    if (stored_.value("edition", first_edition) < current_edition) own.erase("exceeded_by");
    unless_corrected(results, "limits." + name, own, fresh);
    for (const Json& cross_check : stored_.at("opinions")) {
      const Json again = named(fresh_["opinions"], cross_check.at("name"));
      unless_corrected(results, "the limit on " + name + " under " + cross_check["name"].get<std::string>(),
                       cross_check.at("values").value(name, Json()),
                       again.is_null() ? again : again["values"].value(name, Json()), cross_check["name"]);
    }
    const auto swept = [&](const Json& review) {
      Json values = Json::array();
      for (const Json& point : review["sweep"].at("points")) values.push_back(point.value(name, Json()));
      return values;
    };
    unless_corrected(results, "sweep." + name, swept(stored_), swept(fresh_));
  }

  void exactly(const std::string& place, const Json& stored, const Json& fresh) {
    compare(place, stored, fresh, 0, found.faults);
  }

  void unless_corrected(const std::vector<std::string>& results, const std::string& place, const Json& stored,
                        const Json& fresh, std::string method = "") {
    if (method.empty() || method == "finer mesh") method = stored_.at("method");
    const auto correction = std::ranges::find_if(corrections_, [&](const Correction& one) {
      const auto is_named = [&](std::string_view pattern) {
        return std::ranges::any_of(results, [&](const std::string& result) { return glob_match(pattern, result); });
      };
      return std::ranges::any_of(one.results, is_named) && applies(one, stored_) &&
             (one.only_by.empty() || one.only_by == method);
    });
    if (correction == corrections_.end()) return exactly(place, stored, fresh);
    std::vector<std::string> lines;
    compare(place, stored, fresh, 0, lines);
    if (!lines.empty()) found.corrected.push_back(fmt::format("{}. {}", lines[0], correction->why));
  }

  const Json &stored_, &fresh_;
  const std::vector<Correction>& corrections_;
};

}  // namespace

Differences differences(const Json& stored, const Json& fresh, const std::vector<Correction>& corrections) {
  Comparison comparison(stored, fresh, corrections);
  comparison.of_inputs();
  comparison.of_results();
  comparison.of_limits();
  if (stored.value("edition", first_edition) == current_edition && comparison.found.faults.empty()) {
    compare("limit_states", stored.value("limit_states", Json()), fresh.value("limit_states", Json()), 0,
            comparison.found.faults);
    find_missing("", stored, fresh, comparison.found.faults);
  }
  return std::move(comparison.found);
}

bool is_wholly_corrected(const Json& stored, const std::vector<Correction>& corrections) {
  return std::ranges::any_of(corrections, [&](const Correction& one) {
    return one.results == Names{"*"} && (one.only_by.empty() || stored.at("method") == one.only_by) &&
           applies(one, stored);
  });
}

}  // namespace kiso
