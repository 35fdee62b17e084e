#pragma once

// An [optimise] table with `supports`: the columns, and the supports that may be laid under them.

#include "kiso/sizing.hpp"
#include "model/readers/building.hpp"

namespace kiso {

/// The tables that turn such a model into one with supports.
class SupportTables {
 public:
  SupportTables(const Field& model, Method method);

  const std::vector<SupportType>& types() const { return types_; }
  /// Each column with the smallest.
  Layout smallest() const;
  /// The model with its [[rafts]] and [[piles]], and without [optimise].
  Node laid_out(Node model, const Layout& layout) const;

 private:
  void read_caps(const Field& model, Method method, const Prices& prices, double widest_column);

  struct Column {
    std::string name;
    Point at;
  };
  std::vector<Column> columns_;
  std::vector<SupportType> types_;
  std::vector<std::pair<Pile, Node>> sections_;  ///< Each with its own keys.
  bool has_spacing_ = false, has_structure_ = false;
};

/// `margin`, of either kind of [optimise].
double read_margin(const Field& table);

}  // namespace kiso
