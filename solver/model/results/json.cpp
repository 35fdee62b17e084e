#include "model/results/json.hpp"

#include <nlohmann/json.hpp>

#include "messages/say.hpp"

namespace kiso {

Json in_english(const Message& message) { return message.text(); }

Json with_parts(const Message& message) {
  if (message.is_verbatim() || message.empty()) return message.pattern();
  return {{"pattern", message.pattern()}, {"parts", voiced(message.parts(), with_parts)}};
}

Message message_from(const Json& json) {
  if (!json.is_object()) return verbatim(json.get<std::string>());
  return {json.at("pattern").get<std::string>(), messages_from(json.at("parts"))};
}

Json voiced(const std::vector<Message>& messages, const Voice& voice) {
  Json list = Json::array();
  for (const Message& message : messages) list.push_back(voice(message));
  return list;
}

std::vector<Message> messages_from(const Json& list) {
  std::vector<Message> messages;
  for (const Json& item : list) messages.push_back(message_from(item));
  return messages;
}

Json parse_json(std::string_view text) {
  int depth = 0;
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\\') {
      ++i;
    } else if (text[i] == '"') {
      quoted = !quoted;
    } else if (!quoted) {
      depth += (text[i] == '[' || text[i] == '{' ? 1 : 0) - (text[i] == ']' || text[i] == '}' ? 1 : 0);
      if (depth > 64) throw InputError(say("the JSON is nested too deeply"));
    }
  }
  return Json::parse(text);
}

std::string dump(const Json& json, int indent) {
  return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace kiso
