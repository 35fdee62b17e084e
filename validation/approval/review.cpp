#include "validation/approval/review.hpp"

#include <fmt/core.h>

#include <set>

#include "kiso/fem.hpp"
#include "validation/approval/limits.hpp"
#include "validation/cases/json_fields.hpp"
#include "validation/run/run_fields.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

constexpr double no_time_limit = 1e9, opinion_seconds = 600;
constexpr int seeded_points = 8;

/// One more solve of the design.
struct Variant {
  std::string name;
  SolveOptions options;
  Outcome outcome;

  bool solved() const { return outcome.status == Outcome::Status::done; }
  Results results() const { return results_from_json(parse_json(outcome.text)); }
};

/// Each in a process of its own, so that one that fails takes no other with it.
void solve_all(const fs::path& model, std::vector<Variant>& variants, double seconds, const RunOptions& running,
               const fs::path& design = {}) {
  size_t done = 0;
  run_jobs({.count = variants.size(),
            .run =
                [&](size_t i) {
                  set_threads(variants.size() > 1 ? std::max(1, processors() / running.jobs) : 0);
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

std::string failure(const Variant& variant, const fs::path& model) {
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
    }
  }
  return inputs;
}

Json limit_values(const Variant& variant, const std::vector<JudgedLimit>& limits) {
  Json values = Json::object();
  if (!variant.solved()) return values;
  const Results results = variant.results();
  for (const JudgedLimit& limit : limits) {
    if (const auto found = limited_value(results, limit.name)) values[limit.name] = found->numbers[0];
  }
  return values;
}

Json second_opinions(const fs::path& model, const ModelFile& file, const SolveOptions& options,
                     const std::vector<JudgedLimit>& limits, const RunOptions& running) {
  std::vector<Variant> variants;
  for (const Method other : file.methods) {
    if (other == file.method || other == Method::as_published) continue;
    variants.push_back({std::string(method_names[static_cast<size_t>(other)]), options});
    variants.back().options.method = other;
  }
  // A grillage has twice as many beams on the finer grid, so each is half as stiff.
  const Override halved{
      {"raft.spacing", "raft.beam_ei", "raft.beam_gj", "mesh.spacing", "mesh.depth_spacing"}, 0.5, true};
  if (std::any_of(file.reading.values.begin(), file.reading.values.end(), [&](const ReadValue& value) {
        return value.key == "raft.spacing" || (file.method == Method::fem && value.key.ends_with("spacing"));
      })) {
    variants.push_back({"finer mesh", options});
    variants.back().options.overrides = {halved};
  }
  solve_all(model, variants, opinion_seconds, running);
  Json opinions = Json::array();
  for (const Variant& variant : variants)
    opinions.push_back({{"name", variant.name},
                        {"values", limit_values(variant, limits)},
                        {"failure", variant.solved() ? "" : failure(variant, model)}});
  return opinions;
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
  solve_all(model, variants, no_time_limit, running);
  Json points = Json::array();
  for (const Variant& variant : variants) {
    if (!variant.solved() && variant.outcome.status != Outcome::Status::no_solution)
      throw InputError("within the ranges of [[inputs]]: " + failure(variant, model));
    points.push_back(limit_values(variant, limits));
  }
  return {{"inputs", write_json(ranges)}, {"points", points}};
}

Json judged(const JudgedLimit& limit, const Json& opinions, const Json& swept) {
  Json json{{"name", limit.name},
            {"quantity", limit.quantity},
            {"unit", limit.unit},
            {"shown", limit.shown},
            {"value", limit.value},
            {"limit", limit.allowed},
            {"at_least", limit.at_least},
            {"utilisation", limit.utilisation()},
            {"verdict", limit.met() ? "pass" : "fail"},
            {"exceeded_by", Json::array()}};
  const auto exceeds = [&](double value) {
    JudgedLimit other = limit;
    other.value = value;
    return !other.met();
  };
  for (const Json& opinion : opinions) {
    if (exceeds(opinion["values"].value(limit.name, limit.allowed))) json["exceeded_by"].push_back(opinion["name"]);
  }
  const Json& points = swept["points"];
  if (points.empty()) return json;
  Interval envelope{limit.value, limit.value};
  bool unsolved = false;
  for (const Json& point : points) {
    const double value = point.value(limit.name, limit.value);
    envelope = {std::min(envelope[0], value), std::max(envelope[1], value)};
    unsolved = unsolved || point.empty();
  }
  json["envelope"] = envelope;
  if (unsolved || exceeds(envelope[0]) || exceeds(envelope[1])) json["exceeded_by"].push_back("ranges");
  double widest = -1;
  for (size_t i = 0; i < swept["inputs"].size(); ++i) {
    const auto [low, high] = std::minmax(
        {limit.value, points[2 * i].value(limit.name, HUGE_VAL), points[2 * i + 1].value(limit.name, HUGE_VAL)});
    if (high - low <= widest + 1e-6 * std::abs(limit.value)) continue;
    widest = high - low;
    json["matters_most"] = i;
  }
  return json;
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
  const ModelFile file = read_model(model, options);
  Reading unused;
  const Field root(file.document, unused);
  if (file.method == Method::as_published)
    root["method"].fail(
        "as_published keeps the papers' known errors, so no design is checked by it. Use \"simplified\", or the "
        "default.");
  const Json project = project_of(root);

  std::vector<Variant> nominal{{"the design", options}};
  solve_all(model, nominal, no_time_limit, running, design);
  if (nominal[0].outcome.status == Outcome::Status::no_solution) throw NoSolution(nominal[0].outcome.text);
  if (!nominal[0].solved()) throw InputError(nominal[0].outcome.text);
  const std::vector<JudgedLimit> limits = judge_limits(root, nominal[0].results());

  // What is reviewed of an optimisation is the design that it chose.
  const auto chosen = file.analysis == "optimise" ? std::optional(read_model(design, options)) : std::nullopt;
  const fs::path& reviewed = chosen ? design : model;
  const ModelFile& reviewed_file = chosen ? *chosen : file;
  const Json swept = sweep(reviewed, options, read_ranges(root, reviewed_file), limits, running);
  const Json opinions = second_opinions(reviewed, reviewed_file, options, limits, running);
  Json json = parse_json(nominal[0].outcome.text), judgements = Json::array();
  for (const JudgedLimit& limit : limits) judgements.push_back(judged(limit, opinions, swept));
  json.update({{"project", project},
               {"inputs", inputs_as_read(file.reading)},
               {"limits", judgements},
               {"opinions", opinions},
               {"sweep", swept}});
  return json;
}

}  // namespace kiso
