#include "validation/approval/accuracy.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "validation/cases/build_info.hpp"
#include "validation/cases/case.hpp"
#include "validation/run/statistics.hpp"

namespace kiso {
namespace {

constexpr int accuracy_format = 1;
/// Four buildings leave a wider range than this too wide to say anything.
constexpr double range_confidence = 2.0 / 3;

/// One pile alone is like the load tests. Anything more is a building.
std::string like_what(const Results& results) {
  const Series *piles = results.find("piles.force"), *share = results.find("raft_share");
  const bool one_pile = piles != nullptr && piles->size() == 1 && share != nullptr && share->numbers[0] == 0;
  return one_pile || results.analysis == "load_test" ? "piles" : "buildings";
}

bool reads_word(const Reading& reading, std::string_view key, std::string_view word) {
  const auto is_it = [&](std::string_view own_key, std::string_view text) {
    return own_key.ends_with(key) && lower(text) == word;
  };
  return std::ranges::any_of(reading.defaults,
                             [&](const auto& entry) { return is_it(entry.first, entry.second.text()); }) ||
         std::ranges::any_of(reading.values, [&](const ReadValue& value) { return is_it(value.key, value.text); });
}

struct Accuracy {
  std::string source;
  double count = 0, bias = 1, scatter = 0;
};

/// The recorded figures of several cases of load tests, as one sample.
Accuracy of_load_tests(const Field& entry) {
  double count = 0, sum = 0, squares = 0;
  for (const std::string& id : entry["cases"].texts()) {
    Case c{.id = id, .folder = shipped_cases() / id};
    read_case(c, {});
    if (!c.test_set) throw InputError(say("checks of the case {} are missing. Install kiso again.", id));
    const TestFigures& figures = c.test_set->figures;
    const double own = figures.count - figures.unsolved, mean = std::log(figures.bias.value_or(1));
    count += own;
    sum += own * mean;
    squares += (own - 1) * std::pow(figures.scatter.value_or(0), 2) + own * mean * mean;
  }
  return {entry["source"].text(), count, std::exp(sum / count),
          std::sqrt((squares - sum * sum / count) / (count - 1))};
}

/// What accuracy.toml has for this method, if anything.
std::optional<Accuracy> measured_accuracy(const Field& data, const ModelFile& file, const Results& results) {
  if (like_what(results) == "piles") {
    const bool is_alike = !is_papers(file.method) && reads_word(file.reading, ".shaft", "nonlinear");
    return is_alike ? std::optional(of_load_tests(data["piles"])) : std::nullopt;
  }
  const bool reloads = std::ranges::any_of(file.reading.values, [](const ReadValue& value) {
    return value.key == "ground.reloading" && value.number > 0.0;
  });
  const auto entry = data["buildings"].find(reloads && file.method == Method::fem ? "reloading" : results.method);
  if (!entry || std::ranges::count(file.analysis->methods, Method::layered) == 0) return std::nullopt;
  const auto figure = [&](const char* key) { return (*entry)[key].number(units::none, Range::positive); };
  return Accuracy{(*entry)["source"].text(), figure("count"), figure("bias"), figure("scatter")};
}

}  // namespace

Json settlement_range(const ModelFile& file, const Results& results) {
  std::vector<const Series*> settlements;
  for (const Series& value : results.values) {
    const ResultSpec& spec = results.declared(value.name);
    if (spec.is_downward && spec.unsafe == Unsafe::low && value.numbers[0] > 0) settlements.push_back(&value);
  }
  if (settlements.empty()) return nullptr;
  const Node document = read_toml(shipped_cases() / "accuracy.toml");
  Reading reading;
  const Field data(document, reading);
  data.check_format(accuracy_format);
  const auto accuracy = measured_accuracy(data, file, results);
  if (!accuracy) return {{"count", 0}};

  const auto& [source, count, bias, scatter] = *accuracy;
  // The load tests had estimated moduli themselves, and the buildings measured ones.
  double of_moduli = 0;
  for (const std::string& soil :
       like_what(results) == "piles" ? std::set<std::string>() : file.reading.estimated_moduli)
    of_moduli = std::max(of_moduli, 2 * data["vs_from_n"][soil].number(units::none, Range::positive));
  // A prediction interval: the bias is itself uncertain, and so is a scatter from few.
  const double half_width = std::hypot(
      student_quantile(count - 1, (1 + range_confidence) / 2) * scatter * std::sqrt(1 + 1 / count),
      student_quantile(data["vs_from_n"]["count"].number(units::none) - 1, (1 + range_confidence) / 2) * of_moduli);
  Json ranges = Json::object();
  for (const Series* value : settlements)
    ranges[value->name] = {value->numbers[0] / bias / std::exp(half_width),
                           value->numbers[0] / bias * std::exp(half_width)};
  return {{"count", static_cast<int>(count)},
          {"of", like_what(results)},
          {"source", source},
          {"bias", bias},
          {"scatter", scatter},
          {"scatter_of_moduli", of_moduli},
          {"confidence", range_confidence},
          {"values", ranges}};
}

}  // namespace kiso
