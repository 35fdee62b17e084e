#include "validation/run/answer.hpp"

#include "validation/cases/json_fields.hpp"
#include "validation/cases/quantity.hpp"

namespace kiso {

template <class Visit>
void fields(Answer::Value& s, Visit visit) {
  visit("number", s.number), visit("error", s.error), visit("echo", s.echo);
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

/// The key of the input that a result without a safe side, such as a place or a load, repeats to the last digit.
std::string repeated_input(const Solved& solved, const Check& check, double value) {
  const ResultSpec* spec = solved.results.spec(sole_result(check.quantity));
  if (spec == nullptr || spec->unsafe != Unsafe::either || spec->unit.stored == "-" || value == 0 ||
      !find_analysis(solved.results.analysis)->chooses.empty())
    return "";
  value = convert(value, check.unit, spec->unit.stored).value_or(0);
  const auto input = std::ranges::find_if(solved.inputs, [&](const ReadValue& read) {
    return read.number && read.unit.stored == spec->unit.stored &&
           std::abs(*read.number - value) <= 1e-14 * std::abs(value);
  });
  return input == solved.inputs.end() ? "" : input->key;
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
  results.states.clear();
  results.defaults.clear();
}

}  // namespace

Solved solve_for_checks(const Case& c, const std::string& model, const fs::path& file, SolveOptions options) {
  options.limit_states = false;
  Solved solved = solve_model(file, options);
  try {
    for (const Check& check : c.checks) {
      if (check.model == model) evaluate(solved.results, check.quantity, check.unit);
    }
    return solved;
  } catch (const InputError&) {
    options.limit_states = true;
  }
  return solve_model(file, options);
}

std::string pack_answer(const Case& c, const std::string& model, Solved solved, bool plots) {
  Answer answer{.fingerprints = fingerprints_of(solved.results)};
  for (const Check& check : c.checks) {
    if (check.model != model) continue;
    try {
      const double value = evaluate(solved.results, check.quantity, check.unit);
      answer.values.push_back({.number = value, .echo = repeated_input(solved, check, value)});
    } catch (const InputError& error) {
      answer.values.push_back({.error = error.message});
    }
  }
  for (const Assumption& input : c.inputs) {
    const ReadValue* value = names(input.models, model) ? first_match(input, solved.inputs) : nullptr;
    answer.inputs.push_back(value == nullptr ? Answer::Input{}
                                             : Answer::Input{true, value->number, std::string(value->unit.stored),
                                                             std::string(value->unit.shown)});
  }
  keep_drawn(solved.results, c, model, plots);
  Json values = write_json(answer.values);
  for (size_t i = 0; i < values.size(); ++i) values[i]["error"] = with_parts(answer.values[i].error);
  return dump({{"values", values},
               {"inputs", write_json(answer.inputs)},
               {"fingerprints", answer.fingerprints},
               {"results", to_json(solved.results, true)}});
}

Answer unpack_answer(const std::string& text) {
  const Json json = parse_json(text);
  Answer answer{.fingerprints = json["fingerprints"], .results = declared_results(json["results"])};
  read_json(json["values"], answer.values);
  read_json(json["inputs"], answer.inputs);
  return answer;
}

}  // namespace kiso
