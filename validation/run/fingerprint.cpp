#include "validation/run/fingerprint.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <random>
#include <set>

#include "io/text.hpp"
#include "validation/cases/judge.hpp"

namespace kiso {
namespace {

/// Wider than for a check, since these include small differences of large numbers, such as a pile's tip force.
constexpr double drift = 1e-5;

/// Trial roots count too: at a double root their error is the square root of the rounding.
bool is_diagnostic(const std::string& name) {
  static const std::set<std::string> names{
      "iterations",          "steps",      "history.step",   "history.total_length",
      "history.utilisation", "roots.real", "roots.imaginary"};
  return names.contains(name);
}

/// Rows get unlike weights of either sign, so that neither swapped rows nor opposite changes cancel. The standard
/// fixes this generator's sequence, on which stored baselines depend.
Digest of_column(const Series& column) {
  Digest digest{column.name, column.unit, column.numbers.size()};
  std::minstd_rand random;
  for (const double number : column.numbers) {
    const auto draw = random();
    const double weight = 0.5 + static_cast<double>(draw) / std::minstd_rand::modulus;
    digest.largest = std::max(digest.largest, std::abs(number));
    digest.checksum += (draw % 2 == 0 ? weight : -weight) * number / std::sqrt(digest.rows);
  }
  return digest;
}

std::string change_of(const Digest& was, const Digest& is, double slack) {
  if (was.unit != is.unit) return fmt::format("its unit changed from {} to {}", was.unit, is.unit);
  if (was.rows != is.rows) return fmt::format("its rows changed in number from {} to {}", was.rows, is.rows);
  const auto moved = [&](double from, double to) { return !(std::abs(to - from) <= slack); };
  if (is.rows > 0 && moved(was.largest, is.largest))
    return "its largest size " + describe_move(was.largest, is.largest, is.unit);
  if (!moved(was.checksum, is.checksum)) return "";
  if (is.rows == 0) return describe_move(was.checksum, is.checksum, is.unit);
  return fmt::format("its rows moved by roughly {}, in a column that reaches {}",
                     with_unit(rounded(std::abs(is.checksum - was.checksum), 1), is.unit), rounded(is.largest));
}

}  // namespace

void to_json(Json& json, const Digest& digest) {
  json = Json::array({digest.name, digest.unit, digest.checksum});
  if (digest.rows > 0) json.insert(json.end(), {digest.rows, digest.largest});
}

void from_json(const Json& json, Digest& digest) {
  const double checksum = json.at(2);
  digest = {json.at(0), json.at(1), 0, std::abs(checksum), checksum};
  if (json.size() == 3) return;
  digest.rows = json.at(3);
  digest.largest = json.at(4);
}

std::vector<Digest> digests_of(const Results& results) {
  std::vector<Digest> digests;
  for (const Series& value : results.values) {
    if (!value.numbers.empty())
      digests.push_back({value.name, value.unit, 0, std::abs(value.numbers[0]), value.numbers[0]});
  }
  for (const Series& column : results.columns) {
    if (!column.numbers.empty()) digests.push_back(of_column(column));
  }
  std::erase_if(digests, [](const Digest& d) { return is_diagnostic(d.name) || !std::isfinite(d.checksum); });
  return digests;
}

std::vector<Difference> differences(const std::vector<Digest>& pinned, const std::vector<Digest>& now) {
  // A result that should be zero is rounding alone, so it is measured against the others of its unit.
  std::map<std::string, double> largest;
  for (const Digest& was : pinned) largest[was.unit] = std::max(largest[was.unit], was.largest);
  std::vector<Difference> found;
  for (const Digest& was : pinned) {
    const auto is = std::ranges::find(now, was.name, &Digest::name);
    const double slack = drift * std::max({was.largest, 1e-3 * largest[was.unit], 1e-3});
    std::string change = is == now.end() ? "it is no longer a result" : change_of(was, *is, slack);
    if (!change.empty()) found.push_back({was.name, std::move(change)});
  }
  return found;
}

}  // namespace kiso
