#include "model/logs/named_log.hpp"

#include <fmt/core.h>

#include "kiso/errors.hpp"
#include "model/logs/layer_table.hpp"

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

/// `log`, or `layers` where that names a log and no table.
std::optional<Field> log_named_in(const Field& ground) {
  if (ground.has("log")) return ground[ground.one_of({"log", "layers"})];
  const auto layers = ground.find("layers");
  const std::string name = layers ? lower(layers->node().text) : "";
  return name.ends_with(".ags") || name.ends_with(".xml") ? layers : std::nullopt;
}

void question_water(const Field& ground, const Field& named, const BoringLog& log) {
  constexpr double dipped_to = 0.05;
  const auto stated = ground.maybe("water_depth", units::length, Range::non_negative);
  if (stated && log.water_depth && *stated > *log.water_depth + dipped_to)
    ground["water_depth"].warn(
        say("is deeper than the {:g} m in the log. Show that the water cannot rise so high.", *log.water_depth));
  if (!stated && !log.water_depth && !ground.has("pore_pressure"))
    named.warn(
        say("the log gives no water level, so the ground is taken as dry. Set \"water_depth\", below the layers if "
            "it is dry."));
}

}  // namespace

void expand_named_log(Node& model, Reading& reading) {
  const auto ground = Field(model, reading).find("ground");
  if (!ground || !ground->is(Node::Kind::table)) return;
  const auto named = log_named_in(*ground);
  if (!named && ground->has("hole")) (*ground)["hole"].fail(say("needs a \"log\" to choose from. Name the file."));
  if (!named) return;

  const fs::path path = named->file();
  const BoringLog log = read_log(path, ground->text_or("hole"));
  const Results results = interpret(log);
  reading.files.push_back(path);
  named->remark(log.hole.empty()
                    ? say("the layers are read from {}.", path.filename().string())
                    : say("the layers are those of hole {} in {}.", excerpt(log.hole), path.filename().string()));
  for (const Caution& caution : results.cautions) named->warn(caution.message);
  question_water(*ground, *named, log);

  const Node place = named->node();
  Node& table = *model.find("ground");
  table.erase("log");
  table.erase("hole");
  table.set("layers", rows_of(results, "layers", place));
  if (table.find("tests") == nullptr && !log.tests.empty())
    table.set("tests", rows_of(tests_of(log), "tests", place));
  if (log.water_depth && table.find("water_depth") == nullptr && table.find("pore_pressure") == nullptr)
    table.set("water_depth",
              {.kind = Node::Kind::number, .number = *log.water_depth, .file = place.file, .line = place.line});
}

}  // namespace kiso
