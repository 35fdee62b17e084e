#include "validation/approval/review.hpp"

#include <fmt/core.h>

#include <set>

#include "kiso/fem.hpp"
#include "model/readers/ground_reader.hpp"
#include "model/readers/self_contained.hpp"
#include "validation/approval/accuracy.hpp"
#include "validation/approval/limits.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr double no_time_limit = 1e9, cross_check_seconds = 600;
constexpr int seeded_points = 8;

/// One more solve of the design.
struct Variant {
  Message name;
  SolveOptions options;
  Outcome outcome;

  bool solved() const { return outcome.status == Outcome::Status::done; }
  Results results() const {
    Results found = whole_results_from_json(parse_json(outcome.text));
    found.glossary = &find_analysis(found.analysis)->glossary;
    return found;
  }
};

/// Each in a process of its own, so that one that fails takes no other with it.
void solve_variants(const fs::path& model, std::vector<Variant>& variants, double seconds,
                    const RunOptions& running, const fs::path& design = {}) {
  size_t done = 0;
  run_jobs({.count = variants.size(),
            .run =
                [&](size_t i) {
                  // A finer mesh outlasts the solves beside it, so it may use every processor.
                  const bool alone = variants.size() == 1 || variants[i].options.mesh_refinement > 1;
                  set_threads(alone ? 0 : std::max(1, processors() / running.jobs));
                  const Results results = solve_model(model, variants[i].options).results;
                  for (const Attachment& file : results.attachments) {
                    if (!design.empty() && file.name == "design.toml") write_file(design, file.content(results));
                  }
                  return dump(whole_results_json(results));
                },
            .seconds = [&](size_t) { return seconds; },
            .finished =
                [&](size_t i, Outcome outcome) {
                  variants[i].outcome = std::move(outcome);
                  if (running.progress) running.progress(++done, variants.size(), variants[i].name);
                }},
           running.jobs);
}

Message failure_of(const Variant& variant, const fs::path& model) {
  return replace_in(replace_in(variant.outcome.failure, model.string() + ": ", ""),
                    (model.parent_path() / "").string(), "");
}

FurtherSolve findings_of(const Variant& variant, const fs::path& model, const std::vector<JudgedLimit>& limits) {
  if (!variant.solved()) return {.failure = failure_of(variant, model)};
  const Results results = variant.results();
  FurtherSolve found;
  for (const JudgedLimit& limit : limits) {
    if (const auto worst = worst_value(results, limit)) found.values[limit.id()] = worst->numbers[0];
  }
  for (const LimitState& state : results.limit_states) {
    if (state.verdict == Standing::fail) found.failed_states[state.name] = state.figures();
  }
  if (const auto& on_sand = results.sand_settlement; on_sand && on_sand->verdict == Standing::fail)
    found.failed_states[on_sand->name] = on_sand->figures();
  return found;
}

std::vector<CrossCheck> cross_check_design(const fs::path& model, const ModelFile& file,
                                           const SolveOptions& options, const std::vector<JudgedLimit>& limits,
                                           const RunOptions& running) {
  std::vector<Variant> variants;
  for (const Method other : file.analysis->methods) {
    if (other == file.method || other == Method::as_published) continue;
    variants.push_back({verbatim(method_names[static_cast<size_t>(other)]), options});
    variants.back().options.method = other;
  }
  const FinerMesh& refinement = file.analysis->refinement;
  Override halved{{refinement.always.begin(), refinement.always.end()}, 0.5, true};
  if (file.method == Method::fem)
    halved.patterns.insert(halved.patterns.end(), refinement.under_fem.begin(), refinement.under_fem.end());
  const bool automatic_mesh = file.method == Method::fem;
  if (automatic_mesh || std::ranges::any_of(file.reading.values, [&](const ReadValue& value) {
        return std::ranges::any_of(halved.patterns,
                                   [&](const std::string& pattern) { return key_matches(pattern, value.key); });
      })) {
    variants.push_back({say("finer mesh"), options});
    variants.back().options.overrides = {halved};
    variants.back().options.method = file.method;
    if (automatic_mesh) variants.back().options.mesh_refinement = 2;
  }
  solve_variants(model, variants, cross_check_seconds, running);
  std::vector<CrossCheck> cross_checks;
  Reading unrecorded;
  const bool layers_are_exact = default_method(Field(file.document, unrecorded)) == Method::layered;
  for (const Variant& variant : variants) {
    const Method method = variant.options.method.value_or(file.method);
    const bool trusted =
        method == file.method || method == Method::fem || (method == Method::layered && layers_are_exact);
    cross_checks.push_back({findings_of(variant, model, limits),
                            method == file.method ? std::nullopt : std::optional(method), !trusted});
  }

  return cross_checks;
}

std::vector<Assumption> read_ranges(const Field& root, const ModelFile& file) {
  std::vector<Assumption> ranges;
  if (!root.has("inputs")) return ranges;
  for (const Field& table : root["inputs"].items()) {
    Assumption input = read_assumption(table);
    const ReadValue* first = first_match(input, file.reading.values);
    if (first == nullptr) table["key"].fail(say("names no number of the model. Correct it."));
    input.nominal = first->number;
    input.unit = first->unit.stored;
    input.shown = first->unit.shown;
    if (input.range) ranges.push_back(std::move(input));
  }
  return ranges;
}

std::vector<FurtherSolve> sweep(const fs::path& model, const SolveOptions& options,
                                const std::vector<Assumption>& ranges, const std::vector<JudgedLimit>& limits,
                                const RunOptions& running) {
  std::vector<const Assumption*> swept;
  swept.reserve(ranges.size());
  for (const Assumption& range : ranges) swept.push_back(&range);
  std::vector<Variant> variants;
  for (const auto& point : sweep_points(ranges.size(), seeded_points)) {
    variants.push_back({say("ranges"), options});
    variants.back().options.overrides = overrides_at(swept, point);
  }
  solve_variants(model, variants, no_time_limit, running);
  std::vector<FurtherSolve> points;
  for (const Variant& variant : variants) {
    if (!variant.solved() && variant.outcome.status != Outcome::Status::no_solution)
      throw InputError(say("within the ranges of [[inputs]]: {}", failure_of(variant, model)));
    points.push_back(findings_of(variant, model, limits));
  }
  return points;
}

void question_limits(const Field& root, const Analysis& analysis, const std::vector<JudgedLimit>& limits) {
  if (!limits.empty()) return;
  // Limit states can stand for limits, where they are what the model asks for.
  if (!analysis.serves_limit_states && !root.has("code"))
    root.fail(say("there is nothing to check. Add a [limits] table, as in settlement = \"20 mm\", or a [code]."));
  if (std::ranges::count(analysis.glossary.results, "settlement", &ResultSpec::usual_limit) > 0)
    root.warn(say("the settlement has no limit, so nothing judges it. Add one under [limits]."));
}

Json project_of(const Field& root) {
  Json project = Json::object();
  if (root.has("title")) project["title"] = root["title"].text();
  const auto table = root.find("project");
  if (table && !table->is(Node::Kind::table)) project["name"] = table->text();
  for (size_t i = 0; table && i < table->node().items.size(); ++i) {
    const std::string& key = table->node().items[i].key;
    project[key] = (*table)[key].text();
  }
  return project;
}

}  // namespace

Json inputs_as_read(const Reading& reading) {
  Json inputs = Json::array();
  std::set<std::string> seen;
  for (const ReadValue& value : reading.values) {
    if (!seen.insert(value.key).second) continue;
    if (!value.number) {
      inputs.push_back({{"key", value.key}, {"value", value.text}});
    } else {
      inputs.push_back({{"key", value.key},
                        {"value", *value.number},
                        {"unit", value.unit.stored},
                        {"shown", value.unit.shown},
                        {"factor", convert(1, value.unit.stored, value.unit.shown).value_or(1)}});
      if (value.estimated) inputs.back()["estimated"] = true;
    }
  }
  return inputs;
}

double FurtherSolve::value_of(const JudgedLimit& limit, double otherwise) const {
  const auto found = values.find(limit.id());
  return found == values.end() ? otherwise : found->second;
}

std::string CrossCheck::name() const {
  return method ? std::string(method_names[static_cast<size_t>(*method)]) : "finer mesh";
}

std::optional<Spread> Review::spread_of(const JudgedLimit& limit) const {
  if (points.empty()) return std::nullopt;
  Spread spread{{limit.value(), limit.value()}};
  for (const FurtherSolve& point : points) {
    const double value = point.value_of(limit, limit.value());
    spread.envelope = {std::min(spread.envelope[0], value), std::max(spread.envelope[1], value)};
  }
  double widest = -1;
  for (size_t i = 0; i < ranges.size(); ++i) {
    const auto [low, high] = std::minmax(
        {limit.value(), points[2 * i].value_of(limit, HUGE_VAL), points[2 * i + 1].value_of(limit, HUGE_VAL)});
    if (high - low <= widest + 1e-6 * std::abs(limit.value())) continue;
    widest = high - low;
    spread.matters_most = i;
  }
  return spread;
}

size_t Review::unsolved_points() const {
  return std::ranges::count_if(points, [](const FurtherSolve& point) { return point.failure.has_value(); });
}

std::map<std::string, Message> Review::failed_within_ranges() const {
  std::map<std::string, Message> failed;
  for (const FurtherSolve& point : points) {
    for (const auto& [name, figures] : point.failed_states) failed[name] = figures;
  }
  return failed;
}

Review review(const fs::path& model, const SolveOptions& options, const fs::path& design,
              const RunOptions& running) {
  ModelFile file = read_model(model, options);
  Reading judging;
  const Field root(file.document, judging);
  if (file.named == Method::as_published)
    root["method"].fail(
        say("as_published is for reproducing the papers, so no design is checked by it. Use \"simplified\", or "
            "the default."));
  Review found{.project = project_of(root)};
  std::vector<Variant> nominal{{say("the design"), options}};
  solve_variants(model, nominal, no_time_limit, running, design);
  if (nominal[0].outcome.status == Outcome::Status::no_solution) throw NoSolution(nominal[0].outcome.failure);
  if (!nominal[0].solved()) throw InputError(nominal[0].outcome.failure);
  found.results = nominal[0].results();
  // Another method answers where the default finite elements would be too large.
  file.method = method_called(found.results.method);
  found.limits = judge_limits(root, found.results);
  question_limits(root, *file.analysis, found.limits);

  // What is reviewed of an optimisation is the design that it chose.
  const auto chosen = file.analysis->chooses.empty() ? std::nullopt : std::optional(read_model(design, options));
  const fs::path& reviewed = chosen ? design : model;
  const ModelFile& reviewed_file = chosen ? *chosen : file;
  found.ranges = read_ranges(root, reviewed_file);
  found.points = sweep(reviewed, options, found.ranges, found.limits, running);
  found.cross_checks = cross_check_design(reviewed, reviewed_file, options, found.limits, running);

  found.results.cautions.add(judging.cautions);
  found.results.cautions.remove(Caution::Kind::limit_state);
  found.explanation = file.analysis->explain(Field(file.document, file.reading), file.method);
  found.leaves_out = file.analysis->leaves_out;
  found.inputs = inputs_as_read(file.reading);
  found.settlement_range = settlement_range(file, found.results);
  file.reading.resolved["method"] = Node::of(found.results.method);
  found.resolved_model = resolved_text(file.document, file.reading);
  return found;
}

}  // namespace kiso
