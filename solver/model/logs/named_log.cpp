#include "model/logs/named_log.hpp"

#include <fmt/core.h>

#include "kiso/errors.hpp"
#include "model/logs/layer_table.hpp"
#include "model/readers/other_readings.hpp"

namespace kiso {
namespace {

/// A table of results as a model's rows, which stand at `place`.
Node rows_of(const Results& results, std::string_view table, const Node& place) {
  const Node empty{.file = place.file, .line = place.line};
  Node rows = empty;
  rows.kind = Node::Kind::list;
  for (const Series* column : results.table(table)) {
    rows.items.resize(column->size(), empty);
    for (size_t i = 0; i < column->size(); ++i) {
      const bool words = !column->words.empty();
      if (words ? column->words[i].empty() : std::isnan(column->numbers[i])) continue;
      Node cell = words ? Node::of(column->words[i].text()) : Node::of(column->numbers[i]);
      cell.file = place.file;
      cell.line = place.line;
      rows.items[i].set(column->column(), std::move(cell));
    }
  }
  return rows;
}

}  // namespace

bool names_a_log(std::string_view file) {
  const std::string name = lower(file);
  return name.ends_with(".ags") || name.ends_with(".xml");
}

std::optional<Field> log_named_in(const Field& table) {
  if (table.has("log")) return table[table.one_of({"log", "layers"})];
  auto layers = table.find("layers");
  if (layers && names_a_log(layers->node().text)) return layers;
  if (table.has("hole")) table["hole"].fail(say("needs a \"log\" to choose from. Name the file."));
  return std::nullopt;
}

void set_number(Node& table, std::string_view key, double value, const Node& place) {
  if (table.find(key) == nullptr)
    table.set(key, {.kind = Node::Kind::number, .number = value, .file = place.file, .line = place.line});
}

BoringLog put_log(const Field& named, const std::string& hole, Node& table, Reading& reading,
                  const std::function<void(const BoringLog&)>& name_it) {
  const fs::path path = named.file();
  BoringLog log = read_log(path, hole);
  const Results results = interpret(log);
  if (std::ranges::count(reading.files, path) == 0) reading.files.push_back(path);
  if (name_it) name_it(log);
  named.remark(log.hole.empty()
                   ? say("the layers are read from {}.", path.filename().string())
                   : say("the layers are those of hole {} in {}.", excerpt(log.hole), path.filename().string()));
  for (const Caution& caution : results.cautions) named.warn_of_file(caution.id, caution.message);

  const Node place{.file = named.node().file, .line = named.node().line};
  table.erase("log");
  table.erase("hole");
  table.set("layers", rows_of(results, "layers", place));
  if (table.find("tests") == nullptr && !log.tests.empty())
    table.set("tests", rows_of(tests_of(log), "tests", place));
  if (log.water_depth && table.find("pore_pressure") == nullptr)
    set_number(table, "water_depth", *log.water_depth, place);
  return log;
}

void question_logged_water(const Field& table, const Field& named, const BoringLog& log, bool is_given_elsewhere) {
  constexpr double dipped_to = 0.05;
  const auto stated = table.maybe("water_depth", units::length, Range::non_negative);
  const auto with_water_at = [&](double depth) {
    return std::vector<OtherReading>{
        {say("with the water {:g} m down", depth), {change_at(table.path() + ".water_depth", Node::of(depth))}}};
  };
  if (stated && log.water_depth && *stated > *log.water_depth + dipped_to)
    table["water_depth"].warn_of_file(
        "water",
        say("the water_depth is deeper than the {:g} m in the log. Show that the water cannot rise so high.",
            *log.water_depth),
        with_water_at(*log.water_depth));
  if (!stated && !log.water_depth && !is_given_elsewhere)
    named.warn_of_file(
        "no_water",
        say("the log gives no water level, so the ground is taken as dry. Set \"water_depth\", below the layers if "
            "it is dry."),
        with_water_at(0));
}

void expand_named_log(Node& model, Reading& reading) {
  Node* table = model.find("ground");
  if (table == nullptr || table->kind != Node::Kind::table) return;
  const Node as_written = *table;
  const Field ground(as_written, reading, "ground");
  const auto named = log_named_in(ground);
  if (!named) return;
  const BoringLog log = put_log(*named, ground.text_or("hole"), *table, reading);
  question_logged_water(ground, *named, log, ground.has("pore_pressure"));
  if (!ground.has("name"))
    table->set("name", Node::of(log.hole.empty() ? named->file().filename().string() : log.hole));
}

}  // namespace kiso
