#pragma once

// Sentences that every form of the report shares.

#include "validation/run/run.hpp"

namespace kiso {

/// "12 checks in 3 cases: 11 pass, 1 deviation."
Message tally(const Run& run);
/// "5 places, 40 values computed and 2 recorded".
std::string tally(const std::vector<Covered>& places);
/// What the run left out, and what to do about drift. They hold none of the users' text.
std::vector<Message> remarks(const Run& run);
Message describe(const BuildInfo& build);
/// "1 case", "2 cases".
std::string counted(size_t count, std::string_view noun);

/// The bias and the scatter of a table of tests. Empty for any other case.
Message series_summary(const CaseResult& c);
/// "bias 1.07, scatter 0.62", or the misses and the false alarms.
Message in_brief(const TestFigures& figures);

/// "1.05 (0.87 to 1.27)", or a dash.
Message with_limits(std::optional<double> value, const std::optional<Interval>& limits);

}  // namespace kiso
