#include "model/results/results.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <stdexcept>

#include "io/csv.hpp"
#include "io/encoding.hpp"
#include "io/text.hpp"

namespace kiso {
namespace {

constexpr size_t rows_shown = 60;

std::string heading(const Series& series, const std::string& unit) {
  return unit == "-" || unit.empty() ? series.column() : fmt::format("{} ({})", series.column(), unit);
}

std::vector<std::string> cells_for_people(const Series& series, const Message::Translator& translate) {
  std::vector<std::string> cells{heading(series, series.shown)};
  const std::vector<double> numbers = series.as_shown();
  double largest = 0;
  for (const double number : numbers) largest = std::max(largest, std::abs(number));
  const int digits = series.shown == "m" ? 7 : 4;
  for (const double number : numbers)
    cells.push_back(rounded(std::abs(number) < 1e-10 * largest ? 0 : number, digits));
  for (const Message& word : series.words) cells.push_back(replace_all(printable(word.text(translate)), "\n", " "));
  return cells;
}

std::string table_text(const Results& results, const std::string& name, const Message::Translator& translate) {
  const std::vector<const Series*> columns = results.table(name);
  const size_t rows = columns[0]->size();
  if (rows > rows_shown)
    return "\n" + say("{}: {} rows. Use --json or --out for them.", name, rows).text(translate) + "\n";
  std::vector<std::string> lines(rows + 1);
  for (const Series* series : columns) {
    const std::vector<std::string> cells = cells_for_people(*series, translate);
    size_t width = 0;
    for (const std::string& cell : cells) width = std::max(width, cell.size());
    for (size_t i = 0; i < std::min(cells.size(), lines.size()); ++i)
      lines[i] += fmt::format("  {:>{}}", cells[i], width);
  }
  return fmt::format("\n{}\n{}\n", name, fmt::join(lines, "\n"));
}

/// Of a building on several supports, a table that is empty or meant for a drawing.
bool would_bury_the_schedule(const Results& results, const std::string& name) {
  const std::vector<const Series*> supports = results.table("rafts");
  if (supports.empty() || supports[0]->size() < 2 || results.glossary == nullptr) return false;
  const auto spec = std::ranges::find(results.glossary->tables, name, &TableSpec::name);
  return results.table(name)[0]->size() == 0 ||
         (spec != results.glossary->tables.end() && spec->shown == Shown::drawn);
}

/// `sign` is 1 to keep the largest and −1 to keep the smallest.
void keep_extreme(Results& results, const Names& names, double sign, double below) {
  for (Series& value : results.values) {
    if (std::ranges::count(names, value.name) == 0) continue;
    for (const State& state : results.states) {
      const auto other = std::ranges::find(state.values, value.name, &Series::name);
      if (state.own_limits || other == state.values.end() || other->numbers[0] >= below) continue;
      const double gain = sign * (other->numbers[0] - value.numbers[0]);
      // A state that only equals the value still knows better when it arises.
      if (gain > 0 || (gain == 0 && value.when.empty() && other->where == value.where)) value = *other;
    }
  }
}

}  // namespace

std::vector<double> Series::as_shown() const {
  const double factor = convert(1, unit, shown).value_or(1);
  std::vector<double> result = numbers;
  for (double& number : result) number *= factor;
  return result;
}

void Results::add_state(const Results& other, const Message& when, std::optional<size_t> own_limits) {
  for (Series& value : states.emplace_back(State{other.values, own_limits}).values)
    value.when = listed({value.when, when});
}

void Results::keep_largest(const Names& names) { keep_extreme(*this, names, 1, HUGE_VAL); }

void Results::keep_smallest(const Names& names, double below) { keep_extreme(*this, names, -1, below); }

const ResultSpec& Results::declared(const std::string& name) const {
  const ResultSpec* found = spec(name);
  if (found == nullptr) throw std::logic_error(fmt::format("the {} analysis does not declare {}", analysis, name));
  return *found;
}

void Results::add(std::string name, Unit unit, double value) {
  values.push_back({std::move(name), std::string(unit.stored), std::string(unit.shown), {value}});
}

void Results::add(std::string name, Unit unit, std::vector<double> column) {
  columns.push_back({std::move(name), std::string(unit.stored), std::string(unit.shown), std::move(column)});
}

void Results::add_words(std::string name, const std::vector<std::string>& column) {
  std::vector<Message> words;
  words.reserve(column.size());
  for (const std::string& word : column) words.push_back(verbatim(word));
  add_words(std::move(name), std::move(words));
}

void Results::add_words(std::string name, std::vector<Message> column) {
  columns.push_back({.name = std::move(name), .words = std::move(column)});
}

const Series* Results::find(std::string_view name) const {
  for (const auto* list : {&values, &columns}) {
    for (const Series& series : *list) {
      if (series.name == name) return &series;
    }
  }
  return nullptr;
}

std::vector<std::string> Results::table_names() const {
  std::vector<std::string> names;
  for (const Series& series : columns) {
    if (std::find(names.begin(), names.end(), series.table()) == names.end()) names.push_back(series.table());
  }
  return names;
}

std::vector<const Series*> Results::table(std::string_view name) const {
  std::vector<const Series*> found;
  for (const Series& series : columns) {
    if (series.table() == name) found.push_back(&series);
  }
  return found;
}

QuantityName split_quantity(std::string_view name) {
  const size_t open = name.find('[');
  if (open == std::string_view::npos || !name.ends_with(']')) return {name};
  size_t row = 0;
  const auto [end, error] = std::from_chars(name.data() + open + 1, &name.back(), row);
  if (error != std::errc() || end != &name.back()) return {name};
  return {name.substr(0, open), row};
}

std::string to_text(const Results& results, const Message::Translator& translate) {
  const auto shown = [&](const Message& message) { return printable(message.text(translate)); };
  std::string text =
      results.method.empty() ? results.analysis : shown(say("{}, method {}", results.analysis, results.method));
  text += "\n\n";
  size_t width = 0;
  for (const Series& value : results.values) width = std::max(width, value.name.size());
  for (const Series& value : results.values) {
    const std::string number = rounded(value.as_shown()[0]) + (value.shown == "-" ? "" : " " + value.shown);
    const std::string place = shown(value.where_and_when());
    text += fmt::format("  {:<{}}  {}\n", value.name, width,
                        place.empty() ? number : fmt::format("{:<14}  {}", number, place));
  }
  std::vector<std::string> left_out;
  for (const std::string& name : results.table_names()) {
    if (would_bury_the_schedule(results, name))
      left_out.push_back(name);
    else
      text += table_text(results, name, translate);
  }
  if (!left_out.empty())
    text += "\n" +
            shown(say("--json and --out also give these: {}.", fmt::format("{}", fmt::join(left_out, ", ")))) +
            "\n";
  if (!results.limit_states.empty()) text += "\n" + shown(say("limit states")) + "\n";
  for (const LimitState& state : results.limit_states) {
    const Message detail = state.verdict == Standing::not_checked      ? state.needs
                           : state.verdict == Standing::not_applicable ? Message()
                                                                       : state.figures();
    const std::string_view standing = standing_names[static_cast<size_t>(state.verdict)];
    text += "  " + std::string(trim(fmt::format("{:<16}  {:<14}  {}", state.name, standing, shown(detail)))) + "\n";
  }
  if (!results.unused.empty()) {
    const std::string keys = fmt::format("{}", fmt::join(results.unused, ", "));
    text += "\n" + shown(say("These describe the site, and bear at most on the limit states: {}.", keys)) + "\n";
  }
  for (const Caution& caution : results.cautions)
    text += "\n" +
            shown(caution.kind == Caution::Kind::remark ? say("note: {}", caution.message)
                                                        : say("warning: {}", caution.message)) +
            "\n";
  return text;
}

std::string to_csv(const Results& results, std::string_view table) {
  std::vector<std::string> lines;
  for (const Series* series : results.table(table)) {
    const char* comma = lines.empty() ? "" : ",";
    lines.resize(std::max(lines.size(), series->size() + 1));
    lines[0] += comma + csv_cell(heading(*series, series->unit));
    for (size_t i = 0; i < series->size(); ++i) {
      lines[i + 1] += comma;
      if (!series->words.empty()) lines[i + 1] += csv_cell(series->words[i].text());
      if (series->words.empty() && !std::isnan(series->numbers[i]))
        lines[i + 1] += fmt::format("{}", series->numbers[i]);
    }
  }
  return fmt::format("{}\n", fmt::join(lines, "\n"));
}

}  // namespace kiso
