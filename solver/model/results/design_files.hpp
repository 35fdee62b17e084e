#pragma once

// The files of a foundation that has been chosen.

#include "io/node.hpp"
#include "model/results/results.hpp"

namespace kiso {

inline constexpr const char *design_file = "design.toml", *schedule_file = "schedule.xlsx", *plan_file = "plan.dxf",
                            *nearest_file = "nearest.toml";
/// The first line of the last.
inline constexpr std::string_view nearest_heading = "# The nearest design. It does not meet the limits.";

/// The design as a model, its schedule as a workbook, and its plan as a drawing.
void attach_design(Results& results, const Node& model);
[[noreturn]] void throw_near_miss(const Message& shortfall, const Node& model);

}  // namespace kiso
