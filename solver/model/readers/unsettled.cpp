#include "model/readers/unsettled.hpp"

#include "model/readers/other_readings.hpp"

namespace kiso {

void read_unsettled(const Field& model, Cautions& cautions) {
  for (const Field& table : model.has("unsettled") ? model["unsettled"].items() : std::vector<Field>()) {
    table.allow({"point", "text", "key", "value"});
    Caution caution{.message = verbatim(table["text"].text()), .id = table["point"].text(), .of_a_file = true};
    if (table.has("key") || table.has("value")) {
      const std::string key = table["key"].text();
      const double value = table["value"].number(units::none);
      caution.others = {{say("with {} = {:g}", key, value), {change_at(key, Node::of(value))}}};
    }
    cautions.add(std::move(caution));
  }
}

void write_unsettled(const Cautions& cautions, Node& model) {
  Node tables{.kind = Node::Kind::list};
  for (const Caution& caution : cautions) {
    if (!caution.of_a_file) continue;
    Node& table = tables.items.emplace_back();
    table.set("point", Node::of(caution.id));
    table.set("text", Node::of(caution.message.text()));
    if (caution.others.size() != 1 || caution.others[0].changes.size() != 1) continue;
    table.set("key", Node::of(caution.others[0].changes[0].key));
    table.set("value", Node::of(caution.others[0].changes[0].number));
  }
  if (!tables.items.empty()) model.set("unsettled", std::move(tables));
}

}  // namespace kiso
