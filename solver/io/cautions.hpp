#pragma once

#include <algorithm>
#include <vector>

#include "io/node.hpp"
#include "messages/say.hpp"

namespace kiso {

/// The model with a doubt taken the other way.
struct OtherReading {
  Message what;               ///< As "as clay".
  std::vector<Node> changes;  ///< Each has its place in the model as its key. An empty table takes that key out.
  bool may_help = false;      ///< It is not simply worse, so it may hide what another doubt does.
};

/// Something that the user should know of a model or its results.
struct Caution {
  enum class Kind {
    warning,      ///< It keeps a design from being approved outright.
    remark,       ///< It leaves nothing in doubt.
    limit_state,  ///< A remark on a limit state. A dossier gives its own reason in place of it.
  };
  Message message;
  Kind kind = Kind::warning;
  /// Of a warning: what it is about, and where, as "fill:B-1:2". Users accept open points by it, so it never
  /// changes.
  std::string id;
  /// A warning cannot change the verdict if the design holds on each of these. The first leans to soft ground, and
  /// any second to ground that liquefies.
  std::vector<OtherReading> others;
  bool of_a_file = false;  ///< It arises as a log or a table is read, and so not in a model that has taken them in.
};

/// In the order in which they arose. None is repeated.
class Cautions {
 public:
  void warn(std::string id, Message message) { add({std::move(message), Caution::Kind::warning, std::move(id)}); }
  /// For those of a list, which only their words tell apart.
  void warn_of_each(const std::string& topic, const std::vector<Message>& messages, bool of_a_file = false) {
    for (const Message& one : messages)
      add({.message = one, .id = topic + ":" + digest_of(one), .of_a_file = of_a_file});
  }
  void remark(Message message) { add({std::move(message), Caution::Kind::remark}); }
  void add(Caution caution) {
    if (!has(caution.message)) all_.push_back(std::move(caution));
  }
  void add(const Cautions& others) {
    for (const Caution& caution : others) add(caution);
  }
  template <class Test>
  void remove_if(const Test& test) {
    std::erase_if(all_, test);
  }
  void remove(Caution::Kind kind) {
    remove_if([&](const Caution& caution) { return caution.kind == kind; });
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
