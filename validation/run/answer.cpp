#include "validation/run/answer.hpp"

#include "validation/cases/json_fields.hpp"
#include "validation/cases/quantity.hpp"

namespace kiso {

template <class Visit>
void fields(Answer::Value& s, Visit visit) {
  visit("number", s.number), visit("error", s.error);
}

template <class Visit>
void fields(Answer::Input& s, Visit visit) {
  visit("present", s.present), visit("nominal", s.nominal), visit("unit", s.unit), visit("shown", s.shown);
}

namespace {

bool names(const std::vector<std::string>& patterns, const std::string& model) {
  return patterns.empty() ||
         std::any_of(patterns.begin(), patterns.end(), [&](const auto& p) { return glob_match(p, model); });
}

void keep_drawn(Results& results, const Case& c, const std::string& model, bool plots) {
  if (!plots || !c.plots.empty()) results.charts.clear();
  for (const PlotRequest& request : c.plots) {
    if (plots && names(request.models, model)) results.charts.push_back(request.chart);
  }
  std::erase_if(results.columns, [&](const Series& series) {
    for (const Chart& chart : results.charts) {
      const bool in_plan = series.column() == "x" || series.column() == "y" || series.table() == "outline";
      for (const Trace& trace : chart.traces) {
        if (series.name == trace.position || series.name == trace.value ||
            (chart.kind == Chart::Kind::map && in_plan))
          return false;
      }
    }
    return true;
  });
  results.values.clear();
}

}  // namespace

std::string pack_answer(const Case& c, const std::string& model, Solved solved, bool plots) {
  Answer answer{.digests = digests_of(solved.results)};
  for (const Check& check : c.checks) {
    if (check.model != model) continue;
    try {
      answer.values.push_back({evaluate(solved.results, check.quantity, check.unit)});
    } catch (const InputError& error) {
      answer.values.push_back({.error = error.what()});
    }
  }
  for (const Assumption& input : c.inputs) {
    const ReadValue* value = names(input.models, model) ? first_match(input, solved.inputs) : nullptr;
    answer.inputs.push_back(value == nullptr ? Answer::Input{}
                                             : Answer::Input{true, value->number, std::string(value->unit.stored),
                                                             std::string(value->unit.shown)});
  }
  keep_drawn(solved.results, c, model, plots);
  return dump({{"values", write_json(answer.values)},
               {"inputs", write_json(answer.inputs)},
               {"digests", answer.digests},
               {"results", to_json(solved.results, true)}});
}

Answer unpack_answer(const std::string& text) {
  const Json json = parse_json(text);
  Answer answer{.digests = json["digests"], .results = results_from_json(json["results"])};
  read_json(json["values"], answer.values);
  read_json(json["inputs"], answer.inputs);
  return answer;
}

}  // namespace kiso
