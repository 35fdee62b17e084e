#include "model/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "model/analyses/analysis.hpp"

namespace kiso {
namespace {

constexpr int model_format = 1;
constexpr size_t max_extends = 8;
const Names common_keys{"format", "analysis", "method", "title", "extends", "limits", "project", "inputs"};

/// Tables merge key by key; anything else replaces what is under it.
void merge(Node& base, Node over) {
  base.file = over.file;
  base.line = over.line;
  for (Node& item : over.items) {
    Node* under = base.find(item.key);
    if (under != nullptr && under->kind == Node::Kind::table && item.kind == Node::Kind::table) {
      merge(*under, std::move(item));
    } else {
      const std::string key = item.key;
      base.set(key, std::move(item));
    }
  }
}

Node read_chain(const fs::path& path, Reading& reading, size_t depth) {
  Node model = read_toml(path);
  reading.files.push_back(path);
  const Field root(model, reading);
  root.check_format(model_format);
  const auto parent = root.find("extends");
  if (!parent) return model;
  if (depth == max_extends)
    parent->fail("the models extend one another in a circle, or too deeply. Break the chain.");
  Node base = read_chain(parent->file(), reading, depth + 1);
  model.erase("extends");
  merge(base, std::move(model));
  return base;
}

const Analysis& find_analysis(const Field& root) {
  Names names, keys = common_keys;
  for (const Analysis& analysis : analyses()) {
    names.push_back(analysis.name);
    for (const std::string_view key : analysis.keys) {
      if (std::find(keys.begin(), keys.end(), key) == keys.end()) keys.push_back(key);
    }
  }
  if (!root.has("analysis")) {
    root.allow(keys).fail("\"analysis\" is missing. Set it, at the top of the file, to one of: " + join(names) +
                          ".");
  }
  const Analysis& analysis = analyses()[root["analysis"].choice(names)];
  keys = analysis.keys;
  keys.insert(keys.end(), common_keys.begin(), common_keys.end());
  root.allow(keys);
  return analysis;
}

Method find_method(const Field& root, const Analysis& analysis, std::optional<Method> asked) {
  const Method method = asked ? *asked : root.choice_or("method", method_names, analysis.methods[0]);
  if (std::find(analysis.methods.begin(), analysis.methods.end(), method) != analysis.methods.end()) return method;
  Names names;
  for (const Method other : analysis.methods) names.push_back(method_names[static_cast<size_t>(other)]);
  (asked ? root : root["method"])
      .fail(fmt::format("the method \"{}\" cannot answer a {} analysis. Use one of: {}.",
                        method_names[static_cast<size_t>(method)], analysis.name, join(names)));
}

/// Visits each node with its key, as a Field names it, and then what the node holds.
void walk(Node& node, const std::string& path, const std::function<void(Node&, const std::string&)>& visit) {
  visit(node, path);
  for (size_t i = 0; i < node.items.size(); ++i) {
    Node& item = node.items[i];
    walk(item,
         node.kind == Node::Kind::list ? fmt::format("{}[{}]", path, i)
         : path.empty()                ? item.key
                                       : path + "." + item.key,
         visit);
  }
}

void write_out_table(Node& node, const std::string& path, const Reading& reading) {
  const auto table = std::find_if(reading.tables.begin(), reading.tables.end(),
                                  [&](const Node& rows) { return rows.key == path; });
  if (node.kind != Node::Kind::text || table == reading.tables.end()) return;
  node.kind = Node::Kind::list;
  node.items = table->items;
  for (Node& row : node.items) {
    for (Node& cell : row.items) {
      // A cell is text. Numbers become numbers again, and names stay as typed.
      const auto quantity = cell.key == "name" || cell.key == "group" ? std::nullopt : parse_quantity(cell.text);
      if (quantity) cell = {.kind = Node::Kind::number, .number = quantity->value, .key = cell.key};
    }
  }
}

void refuse_non_finite(const Results& results) {
  for (const auto* list : {&results.values, &results.columns}) {
    for (const Series& series : *list) {
      if (std::all_of(series.numbers.begin(), series.numbers.end(), [](double x) { return std::isfinite(x); }))
        continue;
      throw NoSolution(series.name + " is not a finite number: check the sizes and units of the inputs");
    }
  }
}

}  // namespace

Node self_contained(Node model, const Reading& reading) {
  walk(model, "", [&](Node& node, const std::string& path) { write_out_table(node, path, reading); });
  model.set("format", Node::of(model_format));
  return model;
}

std::string plain_text(const ModelFile& model) {
  std::map<std::string, double> numbers;
  for (const ReadValue& value : model.reading.values) {
    if (value.number) numbers.emplace(value.key, *value.number);
  }
  Node plain = self_contained(model.document, model.reading);
  walk(plain, "", [&](Node& node, const std::string& path) {
    const auto found = numbers.find(path);
    if (found != numbers.end()) node = {.kind = Node::Kind::number, .number = found->second, .key = node.key};
  });
  return to_toml(plain);
}

ModelFile read_model(const fs::path& path, const SolveOptions& options) {
  Reading reading{.overrides = options.overrides, .copies = options.copies};
  Node model = read_chain(path, reading, 0);
  reading.values.clear();
  const Field root(model, reading);
  const Analysis& analysis = find_analysis(root);
  const Method method = find_method(root, analysis, options.method);
  Task task = analysis.read(root, method);
  return {std::move(model), std::move(reading), std::string(analysis.name),
          method,           analysis.methods,   std::move(task)};
}

Solved solve_model(const fs::path& path, const SolveOptions& options) {
  auto [document, reading, analysis, method, methods, task] = read_model(path, options);
  Results results{.analysis = analysis,
                  .method = std::string(method_names[static_cast<size_t>(method)]),
                  .warnings = std::move(reading.warnings)};
  if (method == Method::as_published) {
    results.warnings.emplace_back(
        "as_published keeps the papers' known errors. Use it to reproduce them, never for design.");
  }
  // The solver knows no files, so its messages get the model's name here.
  try {
    task(results, options);
    refuse_non_finite(results);
  } catch (const InputError& error) {
    throw InputError(fmt::format("{}: {}.", path.string(), error.what()));
  } catch (const NoSolution& error) {
    throw NoSolution(fmt::format("{}: {}.", path.string(), error.what()));
  }
  return {std::move(results), std::move(reading.values), std::move(reading.files)};
}

}  // namespace kiso
