#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <pugixml.hpp>

#include "io/text.hpp"
#include "kiso/errors.hpp"
#include "model/logs/log.hpp"

namespace kiso {
namespace {

struct Version {
  char major;
  const char* layer;
  const char* layer_name;
  double penetration_unit;  ///< In m.
};

constexpr std::array<Version, 3> versions{
    {{'2', "土質岩種区分", "土質岩種区分1", 0.01},
     {'3', "岩石土区分", "岩石土名", 0.01},
     {'4', "工学的地質区分名現場土質名", "工学的地質区分名現場土質名", 0.001}}};

/// A record's fields are named after it, as in 孔内水位_測定年月日.
std::string text_of(pugi::xml_node record, const char* field) {
  return std::string(trim(record.child(fmt::format("{}_{}", record.name(), field).c_str()).text().get()));
}

std::optional<double> number_of(pugi::xml_node record, const char* field) {
  return logged_number(text_of(record, field));
}

/// The test's total, or else the sum of its increments.
std::optional<double> total_of(pugi::xml_node test, const std::string& what) {
  std::optional<double> total = number_of(test, ("合計" + what).c_str());
  if (total) return total;
  for (const pugi::xml_node field : test.children()) {
    const auto part = logged_number(field.text().get());
    if (part && std::string_view(field.name()).ends_with("0" + what)) total = total.value_or(0) + *part;
  }
  return total;
}

void read_layers(pugi::xml_node core, const Version& version, BoringLog& log) {
  for (const pugi::xml_node record : core.children(version.layer)) {
    const std::string name = text_of(record, version.layer_name), depth = text_of(record, "下端深度");
    if (const auto bottom = logged_number(depth)) {
      log.layers.push_back({.bottom = *bottom, .name = name});
    } else if (!depth.empty()) {
      throw InputError(fmt::format("the depth {} of the layer {} is not a number", excerpt(depth), excerpt(name)));
    } else if (!name.empty()) {
      log.warnings.push_back("the layer " + excerpt(name) + " has no depth, and is left out.");
    }
  }
}

void read_tests(pugi::xml_node core, const Version& version, BoringLog& log) {
  size_t odd = 0;
  for (const pugi::xml_node record : core.children("標準貫入試験")) {
    const auto depth = number_of(record, "開始深度"), blows = total_of(record, "打撃回数"),
               length = total_of(record, "貫入量");
    if (!depth || !blows || *depth < 0 || *blows < 0 || length.value_or(0) < 0) {
      log.warnings.push_back(
          depth ? fmt::format("the penetration test at {:g} m has no count, and is left out.", *depth)
                : "a penetration test has no depth, and is left out.");
      continue;
    }
    if (!length)
      log.warnings.push_back(fmt::format("the test at {:g} m gives no penetration. It is taken as 0.3 m.", *depth));
    const double penetration = length ? *length / std::round(1 / version.penetration_unit) : standard_penetration;
    log.tests.push_back({*depth, *blows, penetration});
    odd += *blows > 0 && *blows < 50 && (penetration < 0.06 || penetration > 2) ? 1 : 0;
  }
  if (2 * odd > log.tests.size())
    log.warnings.emplace_back(
        "the penetrations look to be in another unit than this DTD version's. Check every N.");
}

/// The latest reading that found water. A hole without any is marked by a row of nines, or by code 91.
void read_water(pugi::xml_node core, BoringLog& log) {
  double deepest = 0;
  for (const LoggedLayer& layer : log.layers) deepest = std::max(deepest, layer.bottom);
  std::string latest;
  for (const pugi::xml_node record : core.children("孔内水位")) {
    const auto level = number_of(record, "孔内水位");
    if (!level || *level > deepest || *level < -9 || std::abs(*level - 99.95) < 0.05 + 1e-9) continue;
    if (text_of(record, "水位種別コード") == "91" && *level == 0) continue;
    const std::string date = text_of(record, "測定年月日");
    if (date < latest) continue;
    latest = date;
    log.water_depth = level;
  }
}

}  // namespace

std::vector<BoringLog> parse_boring_xml(std::string_view text) {
  pugi::xml_document document;
  const auto parsed = document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!parsed) {
    const std::string_view before = text.substr(0, parsed.offset);
    throw InputError(fmt::format("line {}: the XML is not well formed ({})",
                                 1 + std::count(before.begin(), before.end(), '\n'), parsed.description()));
  }
  const pugi::xml_node root = document.child("ボーリング情報"), core = root.child("コア情報");
  if (!root) throw InputError("it is XML, but no boring log: its root is not ボーリング情報");
  const std::string stated(trim(narrow(root.attribute("DTD_version").value())));
  const auto version = std::find_if(versions.begin(), versions.end(), [&](const Version& known) {
    return stated.empty() ? !core.child(known.layer).empty() : stated[0] == known.major;
  });
  if (version == versions.end())
    throw InputError("DTD version " + excerpt(stated) + " is not known. kiso reads 2.10, 3.00 and 4.00");

  BoringLog log{std::string(trim(root.child("標題情報").child("調査基本情報").child("ボーリング名").text().get()))};
  read_layers(core, *version, log);
  read_tests(core, *version, log);
  read_water(core, log);
  for (const pugi::xml_node record : core.children("S波試験")) {
    const auto top = number_of(record, "上端深度"), velocity = number_of(record, "速度");
    if (!top || !velocity) continue;
    if (*velocity >= 20 && *velocity <= 5000) {
      log.velocities.push_back({*top, number_of(record, "下端深度"), *velocity});
    } else {
      log.warnings.push_back(fmt::format("Vs of {:g} m/s at {:g} m cannot be, and is left out.", *velocity, *top));
    }
  }
  return {std::move(log)};
}

}  // namespace kiso
