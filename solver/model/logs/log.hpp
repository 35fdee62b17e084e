#pragma once

// A boring log as its file gives it, whatever the format. Depths are in m below the ground surface.

#include <optional>
#include <string>
#include <vector>

#include "io/files.hpp"

namespace kiso {

struct LoggedLayer {
  std::optional<double> top;  ///< Without it, the bottom of the layer above.
  double bottom = 0;
  std::string name;
};

struct PenetrationTest {
  double depth = 0;
  double blows = 0;
  double penetration = 0;  ///< Of the test drive, without the seating.
};

struct ShearWaveInterval {
  double top = 0;
  std::optional<double> bottom;  ///< Without it, the next top.
  double velocity = 0;
};

struct BoringLog {
  std::string hole;
  std::vector<LoggedLayer> layers;
  std::vector<PenetrationTest> tests;
  std::vector<ShearWaveInterval> velocities;
  std::optional<double> water_depth;
  std::vector<std::string> warnings;
};

inline constexpr double standard_penetration = 0.3;

/// Japan's boring exchange XML, DTD 2.10, 3.00 or 4.00. It holds one hole. No DTD is read, and no entity expanded.
std::vector<BoringLog> parse_boring_xml(std::string_view text);

/// Every hole of an AGS4 file.
std::vector<BoringLog> parse_ags(std::string_view text);

/// One hole of a file in either format, with its layers in order and without gaps. `hole` may be empty if the
/// file has only one. Throws InputError, which lists the holes if one must be chosen.
BoringLog read_log(const fs::path& path, const std::string& hole);

/// A cell that holds a number and nothing else, in ASCII or full-width digits.
std::optional<double> logged_number(std::string_view text);

}  // namespace kiso
