#include "model/readers/unread.hpp"

#include <algorithm>
#include <set>

namespace kiso {
namespace {

/// Adds the key, without its indices, of each value under the node. Labels are for people, and limits for `check`.
void add_keys(const Node& node, const std::string& path, std::set<std::string>& keys) {
  if (node.key == "name" || node.key == "note" || node.key == "limits") return;
  if (node.kind != Node::Kind::table && node.kind != Node::Kind::list) keys.insert(path);
  for (const Node& item : node.items)
    add_keys(item, node.kind == Node::Kind::list ? path : path + "." + item.key, keys);
}

}  // namespace

void remark_on_unread_keys(const Node& model, Reading& reading, const Names& elsewhere) {
  std::set<std::string> keys;
  for (const Node& item : model.items) {
    if (std::ranges::count(elsewhere, item.key) == 0) add_keys(item, item.key, keys);
  }
  for (const Node& table : reading.tables) add_keys(table, without_indices(table.key), keys);
  for (const ReadValue& value : reading.values) keys.erase(without_indices(value.key));
  for (const std::string& key : keys)
    Field(model, reading, key).remark(say("has no effect beside the model's other keys."));
}

}  // namespace kiso
