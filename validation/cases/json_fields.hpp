#pragma once

// Writing a struct to JSON and reading it back from one list of its fields. A struct takes part through
//   template <class Visit> void fields(Struct& s, Visit visit) { visit("key", s.member); ... }

#include <algorithm>
#include <nlohmann/json.hpp>

#include "io/encoding.hpp"
#include "io/files.hpp"
#include "kiso/errors.hpp"
#include "model/results/results.hpp"
#include "validation/cases/check.hpp"

namespace kiso {

template <class T>
concept Optional = requires(T value) {
  value.has_value();
};
template <class T>
concept HasFields = requires(T value) {
  fields(value, [](const char*, auto&) {});
};
template <class T>
concept ListOfStructs = HasFields<typename T::value_type> && !Optional<T>;

template <class T>
Json write_json(const T& value) {
  if constexpr (std::is_same_v<T, Message>) {
    return value.text();
  } else if constexpr (Optional<T>) {
    return value ? write_json(*value) : Json();
  } else if constexpr (std::is_enum_v<T>) {
    return name_of(value);
  } else if constexpr (HasFields<T>) {
    Json object = Json::object();
    fields(const_cast<T&>(value), [&](const char* key, const auto& member) { object[key] = write_json(member); });
    return object;
  } else if constexpr (ListOfStructs<T>) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(write_json(item));
    return list;
  } else {
    return value;
  }
}

/// A key that is absent leaves its member as it is, so files from before a field was added still open.
template <class T>
void read_json(const Json& json, T& value) {
  if constexpr (std::is_same_v<T, Message>) {
    value = message_from(json);
  } else if constexpr (Optional<T>) {
    if (!json.is_null()) read_json(json, value.emplace());
  } else if constexpr (std::is_enum_v<T>) {
    const Names& names = names_for(value);
    const auto found = std::find(names.begin(), names.end(), json.get<std::string>());
    if (found == names.end()) throw InputError(say("{} is not one of: {}", json.dump(), join(names)));
    value = static_cast<T>(found - names.begin());
  } else if constexpr (HasFields<T>) {
    fields(value, [&](const char* key, auto& member) {
      if (json.contains(key)) read_json(json[key], member);
    });
  } else if constexpr (ListOfStructs<T>) {
    for (const Json& item : json) read_json(item, value.emplace_back());
  } else {
    json.get_to(value);
  }
}

/// Parses a file of this kind, refusing one from a newer kiso. JSON errors inside `read` name the file too.
template <class Read>
auto read_json_file(const fs::path& path, size_t limit_megabytes, int newest_format, Read read) {
  const std::string text = readings(read_file(path, limit_megabytes), path.string()).front();
  try {
    const Json json = parse_json(text);
    const int format = json.at("format");
    if (format > newest_format) {
      throw InputError(say("it is in format {}, from a newer kiso. Upgrade kiso", std::to_string(format)));
    }
    return read(json);
  } catch (const Json::exception& error) {
    throw InputError(say("{}: is not as kiso wrote it ({}). Restore it or make it again.", path.string(),
                         verbatim(error.what())));
  } catch (const InputError& error) {
    throw InputError(verbatim(path.string() + ": ") + sentence(error.message));
  }
}

}  // namespace kiso
