// The group ISPT. A test may be given as N, as totals, as six increments or in words, and often as several of
// these.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/logs/ags_parts.hpp"

namespace kiso {
namespace {

/// The seating drive is two increments, or ends at 25 blows. The test drive is four more.
constexpr double increment_length = 0.075, seating_length = 0.15;

std::optional<double> count_under(const AgsRecord& record, std::string_view heading) {
  const auto drive = drive_in(record.text(heading));
  return drive ? std::optional(drive->blows) : std::nullopt;
}

double to_microns(double length) { return std::round(length * 1e6) / 1e6; }

std::optional<Drive> sum_of(const AgsRecord& record, int first, int last) {
  std::optional<Drive> sum;
  for (int increment = first; increment <= last; ++increment) {
    const auto blows = count_under(record, fmt::format("ISPT_INC{}", increment));
    const auto length = record.length(fmt::format("ISPT_PEN{}", increment), "mm");
    if (!blows && !(length > 0.0)) continue;
    if (!sum) sum = Drive{0, 0};
    sum->blows += blows.value_or(0);
    sum->penetration = to_microns(sum->penetration + (length >= 0.0 ? *length : increment_length));
  }
  return sum;
}

/// American logs give three increments of 150 mm, of which the first is the seating.
std::optional<Drive> last_two_of_three(const AgsRecord& record) {
  const auto second = count_under(record, "ISPT_INC2"), third = count_under(record, "ISPT_INC3");
  const bool whole = record.length("ISPT_PEN3", "mm").value_or(seating_length) == seating_length;
  return second && third && *third < refusal_blows && whole && !sum_of(record, 4, 6)
             ? std::optional(Drive{*second + *third})
             : std::nullopt;
}

/// Early AGS3 gave it in metres, and no drive is shorter than a millimetre.
std::optional<double> whole_penetration(const AgsRecord& record) {
  const auto typed = record.number("ISPT_NPEN");
  return typed > 0.0 && typed < 1.0 ? typed : record.length("ISPT_NPEN", "mm");
}

/// The test drive by its increments or its totals, or a refusal during the seating.
std::optional<Drive> counted_drive(const AgsRecord& record) {
  const auto main = count_under(record, "ISPT_MAIN");
  const auto whole = whole_penetration(record);
  if (const auto drive = last_two_of_three(record); drive && !main) return drive;
  auto seating = sum_of(record, 1, 2);
  if (const auto drive = sum_of(record, 3, 6);
      drive && drive->penetration > 0 && (drive->blows > 0 || !seating || seating->blows < seating_blows))
    return Drive{drive->blows > 0 ? drive->blows : main.value_or(0), drive->penetration};
  const double seated = seating && seating->penetration > 0 ? seating->penetration : seating_length;
  if (main > 0.0)
    return Drive{*main, whole > 0.0 ? to_microns(std::max(*whole - seated, 0.0)) : standard_penetration};
  if (const auto blows = count_under(record, "ISPT_SEAT"); blows && !(seating && seating->blows > 0))
    seating = Drive{*blows, whole.value_or(0)};
  if (seating && seating->blows >= seating_blows && seating->penetration <= seating_length) return seating;
  if (main && whole > seating_length) return Drive{0, to_microns(*whole - seating_length)};
  return std::nullopt;
}

/// A stated N may be the blows of a short drive, or their extrapolation to the full length.
bool agrees(const Drive& stated, const Drive& counted) {
  constexpr double rounding = 1;
  return stated.blows == counted.blows || std::min(stated.n_value(), counted.n_value()) >= refusal_blows ||
         std::abs(stated.n_value() - counted.n_value()) < rounding;
}

std::optional<Drive> drive_of(const AgsRecord& record, double depth, BoringLog& log) {
  const auto stated = drive_in(record.text("ISPT_NVAL"));
  const auto reported = drive_in(record.text("ISPT_REP"));
  auto counted = counted_drive(record);
  // The words know the length of a short drive, where the totals do not.
  if (!counted || (reported && reported->blows == counted->blows && reported->blows >= refusal_blows &&
                   counted->penetration == standard_penetration))
    counted = reported;
  if (!stated) return counted ? counted : drive_in(record.text("ISPT_REM"));
  if (!counted) return stated;
  // Some programs write 0 where a refusal has no N.
  const bool placeholder = stated->blows == 0 && counted->n_value() >= refusal_blows;
  const Drive taken =
      placeholder || (stated->blows == counted->blows && counted->blows >= refusal_blows) ? *counted : *stated;
  if (!agrees(*stated, *counted))
    log.warnings.push_back(say("the test at {:g} m states N = {:g}, but its blows give {}. It is taken as {}.",
                               depth, stated->blows, rounded(counted->n_value(), 3), rounded(taken.n_value(), 3)));
  return taken;
}

std::optional<double> energy_of(const AgsRecord& record, double depth, const Drive& drive, BoringLog& log) {
  constexpr double least = 25, most = 110;
  auto energy = record.number("ISPT_ERAT");
  if (energy > 0.0 && energy <= 1.0) *energy *= 100;
  if (const auto n60 = record.number("ISPT_N60");
      !(energy > 0.0) && n60 > 0.0 && drive.blows > 0 && drive.blows < refusal_blows)
    energy = standard_energy * *n60 / drive.n_value();
  if (!(energy > 0.0)) return std::nullopt;
  if (energy >= least && energy <= most) return energy;
  log.warnings.push_back(
      say("the energy ratio of {} % at {:g} m cannot be, and is left out.", rounded(*energy, 3), depth));
  return std::nullopt;
}

}  // namespace

void read_ags_penetration(const AgsHole& hole, BoringLog& log) {
  for (const AgsRecord& record : hole["ISPT"]) {
    const auto depth = record.length("ISPT_TOP");
    const auto drive = depth >= 0.0 ? drive_of(record, *depth, log) : std::nullopt;
    if (drive) {
      log.tests.push_back({*depth, *drive, energy_of(record, *depth, *drive, log)});
    } else {
      log.warnings.push_back(
          say("line {}: the penetration test has no count or no depth, and is left out.", record.row->line));
    }
  }
}

}  // namespace kiso
