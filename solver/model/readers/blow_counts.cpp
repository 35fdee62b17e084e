#include "model/readers/blow_counts.hpp"

#include <algorithm>

#include "kiso/liquefaction.hpp"

namespace kiso {
namespace {

/// No test is driven for so many blows: a number from here up marks a missing one.
constexpr double least_sentinel = 888;

bool skip(std::string_view& text, const Names& starts) {
  const auto found = std::ranges::find_if(starts, [&](std::string_view start) { return text.starts_with(start); });
  if (found != starts.end()) text = trim(text.substr(found->size()));
  return found != starts.end();
}

std::optional<double> take_count(std::string_view& text) {
  const auto number = leading_number(text);
  if (!number || number->value < 0 || number->value >= least_sentinel) return std::nullopt;
  text = number->rest;
  return number->value;
}

/// "50 for 225mm" or "50/75". Without a unit, "30/30" is a whole drive in cm, and only a refusal is beyond doubt.
std::optional<Drive> take_drive(std::string_view text) {
  const auto blows = take_count(text);
  skip(text, {"blows", "*", "回"});
  if (!blows || !skip(text, {"for", "/", "in"})) return std::nullopt;
  const auto length = take_count(text);
  if (!length || text.starts_with(',') || text.starts_with('/')) return std::nullopt;
  for (const auto& [unit, per_metre] :
       {std::pair{"mm", 1000.0}, {"cm", 100.0}, {"in", 1 / 0.0254}, {"\"", 1 / 0.0254}, {"m", 1.0}}) {
    if (text.starts_with(unit)) return Drive{*blows, *length / per_metre};
  }
  if (*length == 300 || (*length == 30 && *blows < refusal_blows)) return Drive{*blows};
  if (*length > 300 && *blows < refusal_blows) return Drive{*blows, *length / 1000};  // the sampler ran on
  return *blows >= refusal_blows ? std::optional(Drive{*blows, *length / 1000}) : std::nullopt;
}

/// The last such drive in the text, since the seating comes first.
std::optional<Drive> last_drive(std::string_view text) {
  std::optional<Drive> last;
  for (size_t at = 0; (at = text.find_first_of("0123456789", at)) != std::string_view::npos;
       at = text.find_first_not_of("0123456789.", at)) {
    if (const auto drive = take_drive(text.substr(at))) last = drive;
  }
  return last;
}

/// "4,5/6,7,8,9": the four increments after the seating.
std::optional<Drive> sum_of_increments(std::string_view text) {
  if (text.find('/') == std::string_view::npos) return std::nullopt;
  text = trim(text.substr(text.rfind('/') + 1));
  double sum = 0;
  for (int increment = 0; increment < 4; ++increment) {
    const auto blows = increment == 0 || skip(text, {","}) ? take_count(text) : std::nullopt;
    if (!blows) return std::nullopt;
    sum += *blows;
  }
  return text.empty() || text.starts_with(')') ? std::optional(Drive{sum}) : std::nullopt;
}

/// "3/4/5" or "3-4-5": the last two of three increments of six inches.
std::optional<Drive> sum_of_three(std::string_view text) {
  const auto next = [&] { return skip(text, {"/", "-"}) ? take_count(text) : std::nullopt; };
  const auto seating = take_count(text), second = next(), third = next();
  return seating && second && third && text.empty() ? std::optional(Drive{*second + *third}) : std::nullopt;
}

/// "N=22", ">50", "50+" or "30 (…)".
std::optional<double> stated_count(std::string_view text) {
  skip(text, {"spt", "(s)", "(c)", "s ", "c "});
  skip(text, {"n"});
  skip(text, {">=", "=>", ">", "=", "≥", "≧", "over"});
  skip(text, {">"});
  const auto blows = take_count(text);
  skip(text, {"+", "*", "<", "以上", "blows", "回"});
  return text.empty() || text.starts_with('(') || text.starts_with(", n60") ? blows : std::nullopt;
}

}  // namespace

double Drive::n_value() const {
  const double most = std::max(blows, refusal_blows);
  return penetration > 0 ? std::min(blows * standard_penetration / penetration, most) : most;
}

std::optional<Drive> drive_in(std::string_view words) {
  const std::string plain = lower(narrow(words.substr(0, 200)));
  std::string_view text = trim(plain);
  const auto drive = last_drive(text);
  auto stated = stated_count(text);
  if (const size_t at = text.rfind("n="); !stated && at != std::string_view::npos)
    stated = stated_count(text.substr(at));
  if (stated) return drive && drive->blows == *stated && *stated >= refusal_blows ? *drive : Drive{*stated};
  if (const auto sum = sum_of_increments(text)) return sum;
  if (const auto sum = sum_of_three(text)) return sum;
  if (drive) return drive;
  if (text == "r" || skip(text, {"ref", "bounc", "no penetration", "貫入不能"})) return Drive{refusal_blows, 0};
  if (text == "wh" || text == "wr" || text == "sw" || text == "<1" || text == "n<1" ||
      text.ends_with("own weight") ||
      skip(text,
           {"woh", "wor", "self weight", "self-weight", "自沈", "ハンマー自沈", "ロッド自沈", "モンケン自沈"}))
    return Drive{0};
  return std::nullopt;
}

std::optional<double> read_energy_ratio(const Field& table) {
  constexpr double least = 20;
  const auto ratio = table.maybe("energy_ratio", units::percent);
  if (ratio && !(*ratio >= least && *ratio <= 100))
    table["energy_ratio"].fail(say("must be from 20 to 100, in per cent."));
  return ratio;
}

std::pair<double, std::optional<double>> read_count(const Field& row) {
  const bool is_corrected = !row.has("n_value") && row.has("n60");
  const char* key = is_corrected ? "n60" : "n_value";
  const Field cell = row[key];
  const bool in_words = cell.is(Node::Kind::text) && !parse_quantity(cell.node().text);
  const auto drive = in_words ? drive_in(cell.node().text) : std::nullopt;
  if (is_corrected) row.ignores("energy_ratio", say("beside n60"));
  return {drive ? row.estimates(key, units::none, drive->n_value()) : cell.number(units::none, Range::non_negative),
          is_corrected ? standard_energy : read_energy_ratio(row)};
}

}  // namespace kiso
