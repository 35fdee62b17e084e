#include "model/logs/log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/encoding.hpp"
#include "io/text.hpp"
#include "kiso/errors.hpp"

namespace kiso {
namespace {

constexpr size_t limit_megabytes = 64, max_records = 5'000;

void order_layers(BoringLog& log) {
  const auto higher = [](const LoggedLayer& a, const LoggedLayer& b) {
    return a.top.value_or(a.bottom) < b.top.value_or(b.bottom);
  };
  if (!std::is_sorted(log.layers.begin(), log.layers.end(), higher))
    log.warnings.emplace_back("the layers are out of order, and were sorted by depth. Check their depths.");
  std::stable_sort(log.layers.begin(), log.layers.end(), higher);
  std::vector<LoggedLayer> ordered;
  double depth = 0;
  for (LoggedLayer& layer : log.layers) {
    const double top = layer.top.value_or(depth);
    const std::string named = fmt::format("the layer {} down to {:g} m", excerpt(layer.name), layer.bottom);
    if (layer.bottom <= std::max(top, depth)) {
      log.warnings.push_back(named + " has no thickness of its own, and is left out.");
      continue;
    }
    if (top < depth) log.warnings.push_back(named + " overlaps the one above, and starts below that here.");
    if (top > depth) {
      log.warnings.push_back(fmt::format("nothing is logged from {:g} to {:g} m.", depth, top));
      ordered.push_back({depth, top, "not logged"});
    }
    ordered.push_back({std::max(top, depth), layer.bottom, std::move(layer.name)});
    depth = layer.bottom;
  }
  log.layers = std::move(ordered);
}

BoringLog choose(std::vector<BoringLog> logs, const std::string& hole) {
  if (hole.empty() && logs.size() == 1) return std::move(logs[0]);
  if (logs.empty()) throw InputError("it logs no hole");
  Names names;
  for (BoringLog& log : logs) {
    if (!hole.empty() && narrow(log.hole) == narrow(hole)) return std::move(log);
    names.push_back(log.hole);
  }
  throw InputError(fmt::format("{}. Choose with --hole from: {}",
                               hole.empty() ? "it holds several holes" : "it has no hole " + excerpt(hole),
                               join(names)));
}

}  // namespace

std::optional<double> logged_number(std::string_view text) {
  const std::string plain = narrow(text);
  const auto number = leading_number(trim(plain));
  return number && number->rest.empty() && std::abs(number->value) < 1e9 ? std::optional(number->value)
                                                                         : std::nullopt;
}

BoringLog read_log(const fs::path& path, const std::string& hole) {
  const std::vector<std::string> texts = readings(read_file(path, limit_megabytes), path.string());
  try {
    const bool xml = trim(texts.front()).starts_with('<');
    // Of two legacy code pages, the Japanese format is in the first and the British in the last.
    BoringLog log = choose(xml ? parse_boring_xml(texts.front()) : parse_ags(texts.back()), hole);
    if (std::max({log.layers.size(), log.tests.size(), log.velocities.size()}) > max_records)
      throw InputError(fmt::format("a hole may have at most {} layers, tests or velocities", max_records));
    order_layers(log);
    if (log.layers.empty()) throw InputError("the hole has no layers with a depth");
    std::stable_sort(log.tests.begin(), log.tests.end(),
                     [](const auto& a, const auto& b) { return a.depth < b.depth; });
    if (log.water_depth < 0.0 && log.water_depth) {
      log.warnings.push_back(
          fmt::format("the water stands {:g} m above the ground. It is taken at the surface.", -*log.water_depth));
      log.water_depth = 0;
    }
    return log;
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}.", path.string(), error.what()));
  }
}

}  // namespace kiso
