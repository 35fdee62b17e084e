#pragma once

#include <algorithm>
#include <vector>

#include "messages/say.hpp"

namespace kiso {

/// Something that the user should know of a model or its results.
struct Caution {
  enum class Kind {
    warning,      ///< It keeps a design from being approved outright.
    remark,       ///< It leaves nothing in doubt.
    limit_state,  ///< A remark on a limit state. A dossier gives its own reason in place of it.
  };
  Message message;
  Kind kind = Kind::warning;
};

/// In the order in which they arose. None is repeated.
class Cautions {
 public:
  void warn(Message message) { add({std::move(message), Caution::Kind::warning}); }
  void remark(Message message) { add({std::move(message), Caution::Kind::remark}); }
  void add(Caution caution) {
    if (!has(caution.message)) all_.push_back(std::move(caution));
  }
  void add(const Cautions& others) {
    for (const Caution& caution : others) add(caution);
  }
  void remove(Caution::Kind kind) {
    std::erase_if(all_, [&](const Caution& caution) { return caution.kind == kind; });
  }
  bool has(const Message& message) const { return std::ranges::count(all_, message, &Caution::message) > 0; }

  /// The English of each.
  std::vector<std::string> texts() const {
    std::vector<std::string> all;
    all.reserve(all_.size());
    for (const Caution& caution : all_) all.push_back(caution.message.text());
    return all;
  }

  std::vector<Caution>::const_iterator begin() const { return all_.begin(); }
  std::vector<Caution>::const_iterator end() const { return all_.end(); }

 private:
  std::vector<Caution> all_;
};

}  // namespace kiso
