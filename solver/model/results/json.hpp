#pragma once

// JSON, and messages in it.

#include <nlohmann/json_fwd.hpp>

#include "kiso/message.hpp"

namespace kiso {

using Json = nlohmann::ordered_json;

/// How messages are written.
using Voice = std::function<Json(const Message&)>;

/// As every file and every program gets them.
Json in_english(const Message& message);
/// With its pattern and its parts, for another process of this kiso.
Json with_parts(const Message& message);
/// From either. English text becomes verbatim.
Message message_from(const Json& json);

Json voiced(const std::vector<Message>& messages, const Voice& voice);
std::vector<Message> messages_from(const Json& list);

/// Throws Json::exception, or InputError for nesting deep enough to exhaust the stack.
Json parse_json(std::string_view text);

/// With invalid UTF-8 replaced.
std::string dump(const Json& json, int indent = -1);

}  // namespace kiso
