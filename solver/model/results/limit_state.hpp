#pragma once

// One way in which a foundation can fail, and how a design stands against it.

#include <optional>
#include <string>
#include <vector>

#include "io/text.hpp"

namespace kiso {

/// From the least grave up.
enum class Standing { not_applicable, pass, not_checked, fail };
inline const Names standing_names{"not_applicable", "pass", "not_checked", "fail"};

struct LimitState {
  std::string name;
  Standing verdict = Standing::not_applicable;
  Message load_case;
  Message where;
  std::optional<double> demand, resistance;
  std::string unit;
  Message needs;  ///< The input that it lacks.
  /// The formulas with their numbers put in, or why it does not apply.
  std::vector<Message> working;
  std::vector<Message> estimates;
  Message basis;  ///< Where the rule comes from, and whether a worked example has confirmed it.
  /// Without a code: the utilisation with the usual factors of safety, if that is above 1.
  std::optional<double> usual_utilisation;
  std::vector<std::pair<Message, double>> cases;  ///< The utilisation in each load case.

  /// Always finite.
  std::optional<double> utilisation() const;
  /// "150 kPa against 139.4 kPa, in ..."; or without numbers, its first line of working.
  Message figures() const;
};

}  // namespace kiso
