#include "model/analyses/analysis.hpp"

#include <algorithm>

namespace kiso {

#define KISO_ANALYSIS(name) Analysis declare_##name();
#include "model/analyses/list.inc"
#undef KISO_ANALYSIS

const std::vector<Analysis>& analyses() {
  static const std::vector<Analysis> list{
#define KISO_ANALYSIS(name) declare_##name(),
#include "model/analyses/list.inc"
#undef KISO_ANALYSIS
  };
  return list;
}

Method unaliased(const Analysis& analysis, Method method) {
  const bool is_alias = method == Method::as_published && std::ranges::count(analysis.methods, method) == 0;
  return is_alias ? Method::simplified : method;
}

const Analysis* find_analysis(std::string_view name) {
  const auto found = std::ranges::find(analyses(), name, &Analysis::name);
  return found == analyses().end() ? nullptr : &*found;
}

std::string_view topic_of(const Analysis& analysis, const ResultSpec& spec) {
  const std::string_view unit = spec.unit.stored, shown = spec.unit.shown;
  const bool demanded = spec.unsafe == Unsafe::low;
  if (!analysis.subject.empty()) return analysis.subject;
  if (shown == "mm") return "settlement";
  if (spec.page == "stiffness" || (shown == "MPa" && !demanded)) return "stiffness of the ground";
  if (shown == "-" && demanded) return "distortion";
  if (unit.starts_with("kN*m") || (unit == "kN/m" && demanded)) return "moment and shear";
  if ((unit == "kN" && spec.unsafe != Unsafe::either) || shown == "MPa" || shown == "%") return "pile force";
  if (unit == "kPa") return "contact pressure";
  return unit == "m" && !analysis.chooses.empty() ? "pile layout" : "other";
}

Results declared_results(const Json& json) {
  Results results = results_from_json(json);
  if (const Analysis* analysis = find_analysis(results.analysis)) results.glossary = &analysis->glossary;
  return results;
}

}  // namespace kiso
