#pragma once

#include "model/model.hpp"

namespace kiso {

/// One source of a design's rules, with all that rests on it.
struct CitedRule {
  Message rule;
  std::optional<Provenance> standing;  ///< Absent if the rule is no code's.
  std::vector<std::string> limit_states;
  std::vector<std::pair<std::string, double>> values;  ///< The code's own, by their keys under [code].
};

/// Each once, for the limit states that apply.
std::vector<CitedRule> cited_rules(const ModelFile& file, const Results& results);

}  // namespace kiso
