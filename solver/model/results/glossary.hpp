#pragma once

// What each result of an analysis means. Limits, statistics, the baseline, plots and the manual all read it here.

#include <optional>
#include <string_view>
#include <vector>

#include "io/units.hpp"
#include "kiso/message.hpp"

namespace kiso {

/// Which error of a computed value is on the unsafe side.
enum class Unsafe { low, high, either };
std::string_view name_of(Unsafe side);

/// One value, or one column of a table. Make it with the functions below, none of which has a default side.
struct ResultSpec {
  std::string_view name;  ///< A `*` stands for a number, in a family of columns.
  Unit unit;
  Unsafe unsafe;
  std::string_view meaning;
  std::optional<Unit> other_unit;  ///< The meaning says when it applies.
  std::string_view usual_limit;    ///< The key of `[limits]` that bounds its size, besides its own name.
  bool is_diagnostic = false;      ///< It tells how the answer was found, and may change while the answer does not.
  bool is_utilisation = false;     ///< A design must keep it to 1, also where no limit names it.
  bool is_downward = false;        ///< Plots draw it downward.
  std::string_view page;           ///< The analysis whose page explains it, if it is another's.

  double largest_limit = 0;  ///< A larger limit on it is implausible. 0 leaves that to its unit.

  Message label;  ///< What a dossier calls it, where its name would mislead.

  ResultSpec called(Message words) const;
  ResultSpec limited_as(std::string_view key) const;
  ResultSpec or_in(Unit other) const;
};

/// What a design must withstand. Too low is unsafe, and a bare limit means "at most".
ResultSpec demand(std::string_view name, Unit unit, std::string_view meaning);
/// What it relies on. Too high is unsafe, and a bare limit means "at least".
ResultSpec resistance(std::string_view name, Unit unit, std::string_view meaning);
/// A place, a share or a signed quantity, which has no safe side.
ResultSpec neutral(std::string_view name, Unit unit, std::string_view meaning);
ResultSpec settlement(std::string_view name, std::string_view meaning);
ResultSpec slope(std::string_view name, std::string_view meaning);
ResultSpec utilisation(std::string_view name, std::string_view meaning);
ResultSpec diagnostic(std::string_view name, Unit unit, std::string_view meaning);
ResultSpec words(std::string_view name, std::string_view meaning);

/// How a dossier shows a table.
enum class Shown { printed, drawn };

struct TableSpec {
  std::string_view name;
  Shown shown;
  std::string_view rows;  ///< What it has a row for.
  bool of_piles = false;  ///< A map writes its values beside the piles, and draws no field.
};

struct Glossary {
  std::vector<ResultSpec> results;
  std::vector<TableSpec> tables;

  /// With another's results too, which the page of this analysis explains; or the own page, if it is empty.
  Glossary with(const Glossary& other, std::string_view page = "") const;
  /// Null if it is not declared.
  const ResultSpec* result(std::string_view name) const;
  const TableSpec* table(std::string_view name) const;
};

}  // namespace kiso
