#include "validation/approval/sources.hpp"

#include <algorithm>

#include "model/readers/code_reader.hpp"
#include "validation/approval/further_solves.hpp"

namespace kiso {

std::vector<CitedRule> cited_rules(const ModelFile& file, const Results& results) {
  Reading unrecorded;
  const CodeRecord& record = *code_of(Field(file.document, unrecorded)).record;
  std::vector<CitedRule> rules;
  const auto cited = [&](const Message& rule, std::optional<Provenance> standing) -> CitedRule& {
    const auto known = std::ranges::find_if(
        rules, [&](const CitedRule& one) { return one.rule.text() == rule.text() && one.standing == standing; });
    return known != rules.end() ? *known : rules.emplace_back(CitedRule{rule, standing});
  };
  for (const LimitState& state : all_states(results)) {
    if (state.verdict == Standing::not_applicable || state.basis.empty()) continue;
    const auto own = record.bases.find(state.name);
    if (own == record.bases.end() || own->second.empty() ||
        state.basis.text().find(own->second[0].where.text()) == std::string::npos) {
      cited(as_clause(state.basis), std::nullopt).limit_states.push_back(state.name);
      continue;
    }
    for (const RuleSource& source : own->second)
      cited(source.where, source.provenance).limit_states.push_back(state.name);
  }
  for (const CodeValue& value : record.values) {
    const std::string key = value.table + "." + value.key;
    if (file.reading.defaults.contains("code." + key))
      cited(value.source.where, value.source.provenance).values.emplace_back(key, value.value);
  }
  return rules;
}

}  // namespace kiso
