#pragma once

// Named results: what every analysis gives, and what the harness judges.

#include <cmath>
#include <functional>
#include <map>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

#include "io/cautions.hpp"
#include "io/text.hpp"
#include "kiso/limit_states.hpp"
#include "model/results/glossary.hpp"
#include "model/results/json.hpp"

namespace kiso {

/// In the order of Standing.
inline const Names standing_names{"not_applicable", "pass", "not_checked", "fail"};
inline const Names liquefaction_method_names{"aij", "boulanger_idriss"};

/// A single value, or a column of a table.
struct Series {
  std::string name;  ///< "max_settlement", or "piles.force" for the column `force` of the table `piles`.
  std::string unit;
  std::string shown;  ///< The unit that people read it in.
  std::vector<double> numbers;
  std::vector<Message> words;  ///< In place of numbers, for a column of text.
  Message where;               ///< Where a single value arises, as "at x = 3 m, y = 6 m".
  Message when;                ///< As "in stage 2".

  Message where_and_when() const { return listed({where, when}); }
  size_t size() const { return numbers.size() + words.size(); }
  std::string table() const { return name.substr(0, name.find('.')); }
  std::string column() const { return name.substr(name.find('.') + 1); }
  std::vector<double> as_shown() const;
};

/// One column against another.
struct Trace {
  std::string position;
  std::string value;
  Message label;
  bool joined = true;  ///< A line, rather than points.
};

/// A way of drawing the results that the analysis suggests.
struct Chart {
  enum class Kind { along, down, map };  ///< Position across the page; position as depth; a column over x and y.
  Kind kind = Kind::along;
  Message title;
  std::vector<Trace> traces;
};

/// The single values in one of several stages, load cases, directions or columns. A limit holds in each.
struct State {
  std::vector<Series> values;
  /// For a load case with limits of its own: its place among the model's `[[cases]]`.
  std::optional<size_t> own_limits;
};

struct Results;

/// A file for another program, made only if it is asked for.
struct Attachment {
  std::string name;
  std::function<std::string(const Results&)> content;
  bool of_a_design = false;  ///< It describes a design that was chosen, and goes into the dossier too.
};

/// No design meets the limits. Its files describe the nearest.
struct NearMiss : NoSolution {
  NearMiss(Message words, std::vector<Attachment> own) : NoSolution(std::move(words)), files(std::move(own)) {}
  std::vector<Attachment> files;
};

struct Results {
  std::string analysis;
  std::string method;
  std::vector<Series> values;
  std::vector<Series> columns;
  Cautions cautions;
  std::vector<Chart> charts;
  std::vector<Attachment> attachments;
  /// Measures of the problem itself, which tell whether it is like the reference cases.
  std::map<std::string, double> range_of_application;

  const Glossary* glossary = nullptr;  ///< The analysis's. Null for a boring log, and for another solver's results.
  std::vector<State> states;

  std::map<std::string, Message> defaults;  ///< As Reading::defaults.
  std::set<std::string> unused;             ///< As Reading::unused.
  std::vector<LimitState> limit_states;     ///< The governing one of each name.
  std::vector<ScheduleRow> schedule;
  std::vector<Shaking> shakings;
  Message ground_liquefies;
  std::optional<LimitState> sand_settlement;
  std::vector<ScheduleRow> on_sand;

  void warn(std::string id, Message message) { cautions.warn(std::move(id), std::move(message)); }
  void remark(Message message) { cautions.remark(std::move(message)); }

  /// Says where the last single value arises.
  void at(Message where) { values.back().where = std::move(where); }
  /// No results yet, under the same glossary.
  Results blank() const { return {.analysis = analysis, .glossary = glossary}; }
  /// Adds the other's single values as a state. `when` is as "in stage 2".
  void add_state(const Results& other, const Message& when, std::optional<size_t> own_limits = {});
  /// Makes these single values the largest among the states that the model's limits govern.
  void keep_largest(const Names& names);
  /// The same for the smallest, where that is under `below`.
  void keep_smallest(const Names& names, double below = HUGE_VAL);

  /// These take the unit from the glossary. They throw std::logic_error for a result that it does not declare.
  void add(const std::string& name, double value) { add(name, declared(name).unit, value); }
  void add(const std::string& name, std::vector<double> column) {
    add(name, declared(name).unit, std::move(column));
  }
  /// A column with `get` of each row; `get` is a member pointer or a function.
  template <class Row, class Get>
  void add(const std::string& name, const std::vector<Row>& rows, Get get) {
    add(name, declared(name).unit, rows, get);
  }
  void add_words(std::string name, std::vector<Message> column);
  /// For the user's own words, or keys.
  void add_words(std::string name, const std::vector<std::string>& column);

  /// These are for a result that is declared with two units, and for results without a glossary.
  void add(std::string name, Unit unit, double value);
  void add(std::string name, Unit unit, std::vector<double> column);
  template <class Rows, class Get>
  void add(std::string name, Unit unit, const Rows& rows, Get get) {
    std::vector<double> column;
    column.reserve(rows.size());
    for (const auto& row : rows) column.push_back(std::invoke(get, row));
    add(std::move(name), unit, std::move(column));
  }

  /// The declaration of a result, or null.
  const ResultSpec* spec(std::string_view name) const {
    return glossary != nullptr ? glossary->result(name) : nullptr;
  }
  const ResultSpec& declared(const std::string& name) const;

  /// A value or a column by its name, or null.
  const Series* find(std::string_view name) const;
  std::vector<std::string> table_names() const;
  std::vector<const Series*> table(std::string_view name) const;
};

/// "piles.force[1]" as the name of its column and its row.
struct QuantityName {
  std::string_view series;
  std::optional<size_t> row;
};
QuantityName split_quantity(std::string_view name);

/// The results object of docs/models.md. With `for_reports`, also the shown units and the charts.
Json to_json(const Results& results, bool for_reports = false);
Json to_json(const Results& results, bool for_reports, const Voice& voice);
/// Throws InputError if it is not a results object. What is not a number becomes NaN, for the judge to refuse.
Results results_from_json(const Json& json);

/// All but the attachments and the glossary, for another process of this kiso.
Json whole_results_json(const Results& results);

Results whole_results_from_json(const Json& json);

/// For a terminal: shown units, sensible digits, and long tables cut short.
std::string to_text(const Results& results, const Message::Translator& translate = {});
/// One table, unrounded, with units in its headings.
std::string to_csv(const Results& results, std::string_view table);

}  // namespace kiso
