#include "validation/approval/review.hpp"

#include <fmt/core.h>

#include <set>

#include "kiso/fem.hpp"
#include "model/readers/ground_reader.hpp"
#include "validation/approval/accuracy.hpp"
#include "validation/approval/limits.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr double no_time_limit = 1e9, cross_check_seconds = 600;
constexpr int seeded_points = 8;

/// One more solve of the design.
struct Variant {
  std::string name;
  SolveOptions options;
  Outcome outcome;

  bool solved() const { return outcome.status == Outcome::Status::done; }
  Results results() const { return declared_results(parse_json(outcome.text)); }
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
                  return dump(to_json(results, true));
                },
            .seconds = [&](size_t) { return seconds; },
            .finished =
                [&](size_t i, Outcome outcome) {
                  variants[i].outcome = std::move(outcome);
                  if (running.progress) running.progress(++done, variants.size(), variants[i].name);
                }},
           running.jobs);
}

std::string failure_of(const Variant& variant, const fs::path& model) {
  return replace_all(replace_all(variant.outcome.text, model.string() + ": ", ""),
                     (model.parent_path() / "").string(), "");
}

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

Json limit_values(const Variant& variant, const std::vector<JudgedLimit>& limits) {
  Json values = Json::object();
  if (!variant.solved()) return values;
  const Results results = variant.results();
  for (const JudgedLimit& limit : limits) {
    if (const auto found = worst_value(results, limit)) values[limit.id()] = found->numbers[0];
  }
  return values;
}

/// The figures of each limit state that fails in this solve.
Json failed_states(const Variant& variant) {
  Json failed = Json::object();
  const Json states = variant.solved() ? parse_json(variant.outcome.text)["limit_states"] : Json::array();
  for (const Json& state : states) {
    if (state["verdict"] == "fail") failed[state["name"].get<std::string>()] = state["figures"];
  }
  return failed;
}

Json cross_check_design(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                        const std::vector<JudgedLimit>& limits, const RunOptions& running) {
  std::vector<Variant> variants;
  for (const Method other : file.analysis->methods) {
    if (other == file.method || other == Method::as_published) continue;
    variants.push_back({std::string(method_names[static_cast<size_t>(other)]), options});
    variants.back().options.method = other;
  }
  const FinerMesh& refinement = file.analysis->refinement;
  Override halved{{refinement.always.begin(), refinement.always.end()}, 0.5, true};
  if (file.method == Method::fem)
    halved.patterns.insert(halved.patterns.end(), refinement.under_fem.begin(), refinement.under_fem.end());
  const bool automatic_mesh = file.method == Method::fem && options.edition > first_edition;
  if (automatic_mesh || std::ranges::any_of(file.reading.values, [&](const ReadValue& value) {
        return std::ranges::any_of(halved.patterns,
                                   [&](const std::string& pattern) { return key_matches(pattern, value.key); });
      })) {
    variants.push_back({"finer mesh", options});
    variants.back().options.overrides = {halved};
    variants.back().options.method = file.method;
    if (automatic_mesh) variants.back().options.mesh_refinement = 2;
  }
  solve_variants(model, variants, cross_check_seconds, running);
  Json cross_checks = Json::array();
  Reading unrecorded;
  const bool layers_are_exact = !needs_fem(Field(file.document, unrecorded));
  for (const Variant& variant : variants) {
    const Method method = variant.options.method.value_or(file.method);
    const bool trusted =
        method == file.method || method == Method::fem || (method == Method::layered && layers_are_exact);
    cross_checks.push_back({{"name", variant.name},
                            {"values", limit_values(variant, limits)},
                            {"failure", variant.solved() ? "" : failure_of(variant, model)},
                            {"approximate", !trusted},
                            {"failed_states", failed_states(variant)}});
  }

  return cross_checks;
}

std::vector<Assumption> read_ranges(const Field& root, const ModelFile& file) {
  std::vector<Assumption> ranges;
  if (!root.has("inputs")) return ranges;
  for (const Field& table : root["inputs"].items()) {
    Assumption input = read_assumption(table);
    const ReadValue* first = first_match(input, file.reading.values);
    if (first == nullptr) table["key"].fail("names no number of the model. Correct it.");
    input.nominal = first->number;
    input.unit = first->unit.stored;
    input.shown = first->unit.shown;
    if (input.range) ranges.push_back(std::move(input));
  }
  return ranges;
}

/// The first two points of each range are its ends, with the other inputs as given.
Json sweep(const fs::path& model, const SolveOptions& options, const std::vector<Assumption>& ranges,
           const std::vector<JudgedLimit>& limits, const RunOptions& running) {
  std::vector<const Assumption*> swept;
  swept.reserve(ranges.size());
  for (const Assumption& range : ranges) swept.push_back(&range);
  std::vector<Variant> variants;
  for (const auto& point : sweep_points(ranges.size(), seeded_points)) {
    variants.push_back({"ranges", options});
    variants.back().options.overrides = overrides_at(swept, point);
  }
  solve_variants(model, variants, no_time_limit, running);
  Json points = Json::array(), failed = Json::object();
  int unsolved = 0;
  for (const Variant& variant : variants) {
    failed.update(failed_states(variant));
    unsolved += variant.solved() ? 0 : 1;
    if (!variant.solved() && variant.outcome.status != Outcome::Status::no_solution)
      throw InputError("within the ranges of [[inputs]]: " + failure_of(variant, model));
    points.push_back(limit_values(variant, limits));
  }
  return {{"inputs", write_json(ranges)}, {"points", points}, {"failed_states", failed}, {"unsolved", unsolved}};
}

Json judged(const JudgedLimit& limit, const Json& cross_checks, const Json& swept) {
  const auto exceeds = [&](double value) { return utilisation_of(value, limit.allowed, limit.at_least) > 1; };
  Json json{{"name", limit.name},
            {"id", limit.id()},
            {"quantity", limit.governing.name},
            {"where", limit.governing.where},
            {"unit", limit.governing.unit},
            {"shown", limit.governing.shown},
            {"value", limit.value()},
            {"limit", limit.allowed},
            {"at_least", limit.at_least},
            {"utilisation", utilisation_of(limit.value(), limit.allowed, limit.at_least)},
            {"verdict", exceeds(limit.value()) ? "fail" : "pass"},
            {"exceeded_by", Json::array()}};

  for (const Json& cross_check : cross_checks) {
    if (exceeds(cross_check["values"].value(limit.id(), limit.allowed)))
      json["exceeded_by"].push_back(cross_check["name"]);
  }
  const Json& points = swept["points"];
  if (points.empty()) return json;
  Interval envelope{limit.value(), limit.value()};
  bool unsolved = false;
  for (const Json& point : points) {
    const double value = point.value(limit.id(), limit.value());
    envelope = {std::min(envelope[0], value), std::max(envelope[1], value)};
    unsolved = unsolved || point.empty();
  }
  json["envelope"] = envelope;
  if (unsolved || exceeds(envelope[0]) || exceeds(envelope[1])) json["exceeded_by"].push_back("ranges");
  double widest = -1;
  for (size_t i = 0; i < swept["inputs"].size(); ++i) {
    const auto [low, high] = std::minmax(
        {limit.value(), points[2 * i].value(limit.id(), HUGE_VAL), points[2 * i + 1].value(limit.id(), HUGE_VAL)});
    if (high - low <= widest + 1e-6 * std::abs(limit.value())) continue;
    widest = high - low;
    json["matters_most"] = i;
  }
  return json;
}

Json paragraph_json(const Paragraph& paragraph) {
  return {{"en", paragraph.english},

          {"equation", paragraph.equation},
          {"source", paragraph.source},
          {"typeset", paragraph.typeset}};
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

Json review(const fs::path& model, const SolveOptions& options, const fs::path& design, const RunOptions& running) {
  ModelFile file = read_model(model, options);
  Reading judging{.edition = options.edition};
  const Field root(file.document, judging);
  if (file.method == Method::as_published)
    root["method"].fail(
        "as_published keeps the papers' known errors, so no design is checked by it. Use \"simplified\", or the "
        "default.");
  const Json project = project_of(root);

  std::vector<Variant> nominal{{"the design", options}};
  solve_variants(model, nominal, no_time_limit, running, design);
  if (nominal[0].outcome.status == Outcome::Status::no_solution) throw NoSolution(nominal[0].outcome.text);
  if (!nominal[0].solved()) throw InputError(nominal[0].outcome.text);
  // Another method answers where the default finite elements would be too large.
  file.method =
      static_cast<Method>(std::ranges::find(method_names, nominal[0].results().method) - method_names.begin());
  const std::vector<JudgedLimit> limits = judge_limits(root, nominal[0].results());
  // Limit states can stand for limits, where they are what the model asks for.
  if (limits.empty() && !file.analysis->serves_limit_states && !root.has("code"))
    root.fail("there is nothing to check. Add a [limits] table, as in settlement = \"20 mm\", or a [code].");
  const auto is_settlement = [](const ResultSpec& spec) { return spec.usual_limit == "settlement"; };
  if (options.edition > first_edition && limits.empty() &&
      std::ranges::any_of(file.analysis->glossary.results, is_settlement))
    root.warn("the settlement has no limit, so nothing judges it. Add one under [limits].");

  // What is reviewed of an optimisation is the design that it chose.
  const auto chosen = file.analysis->chooses.empty() ? std::nullopt : std::optional(read_model(design, options));
  const fs::path& reviewed = chosen ? design : model;
  const ModelFile& reviewed_file = chosen ? *chosen : file;
  const Json swept = sweep(reviewed, options, read_ranges(root, reviewed_file), limits, running);
  const Json cross_checks = cross_check_design(reviewed, reviewed_file, options, limits, running);
  Json json = parse_json(nominal[0].outcome.text), judgements = Json::array();
  for (const JudgedLimit& limit : limits) judgements.push_back(judged(limit, cross_checks, swept));
  for (const std::string& warning : judging.warnings) {
    // The optimiser has questioned its limits already.
    if (std::find(json["warnings"].begin(), json["warnings"].end(), warning) == json["warnings"].end())
      json["warnings"].push_back(warning);
  }
  for (const std::string& remark : judging.remarks) json["remarks"].push_back(remark);
  json.erase("states");
  for (const char* list : {"warnings", "remarks"}) {
    auto& texts = json[list].get_ref<Json::array_t&>();
    std::erase_if(
        texts, [](const Json& text) { return text.get<std::string>().starts_with(Results::limit_state_remark); });
  }
  json["explanation"] = Json::array();
  for (const Paragraph& paragraph : file.analysis->explain(Field(file.document, file.reading), file.method))
    json["explanation"].push_back(paragraph_json(paragraph));
  json.update({{"edition", options.edition},
               {"leaves_out", paragraph_json(file.analysis->leaves_out)},
               {"project", project},
               {"inputs", inputs_as_read(file.reading)},
               {"limits", judgements},
               {"opinions", cross_checks},
               {"sweep", swept},
               {"settlement_range", settlement_range(file, nominal[0].results())}});
  return json;
}

}  // namespace kiso
