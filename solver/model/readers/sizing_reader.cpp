#include "model/readers/sizing_reader.hpp"

#include <algorithm>
#include <cmath>

#include "model/readers/code_reader.hpp"

namespace kiso {
namespace {

constexpr size_t most_steps_in_a_range = 400, most_types_offered = 5'000;
constexpr double usual_width_step = 0.1, usual_length_step = 1;
constexpr std::array usual_counts{1.0, 9.0};
/// A cap stands out so far around its column.
constexpr double ledge = 0.1;
/// Without a spacing, a support has so many cells across.
constexpr double cells_across = 4;

double to_micrometres(double length) { return std::round(length * 1e6) / 1e6; }

/// From `[low, high]`, or from one number.
std::vector<double> read_steps(const Field& range, Unit unit, Range kind, double step) {
  if (!range.is(Node::Kind::list)) return {range.number(unit, kind)};
  const std::vector<Field> ends = range.items(2);
  const double low = ends[0].number(unit, kind), high = ends[1].number(unit, kind);
  if (low > high) range.fail(say("the range is empty. Give the smaller end first."));
  if ((high - low) / step >= most_steps_in_a_range)
    range.fail(sentence(say("the range has more than {:g} steps: use a larger step", 1.0 * most_steps_in_a_range)));
  std::vector<double> values;
  for (int k = 0; low + k * step <= high + 1e-9; ++k) values.push_back(to_micrometres(low + k * step));
  return values;
}

std::vector<int> read_counts(const Field& table) {
  table.defaults("count", verbatim(fmt::format("[{}, {}]", usual_counts[0], usual_counts[1])));
  std::vector<double> numbers;
  for (double count = usual_counts[0]; count <= usual_counts[1]; ++count) numbers.push_back(count);
  if (table.has("count")) numbers = read_steps(table["count"], units::none, Range::count, 1);
  if (numbers.front() < 1 || numbers.back() > most_piles_in_a_cap)
    table["count"].fail(sentence(say("a cap may have from 1 to {} piles", most_piles_in_a_cap)));
  return {numbers.begin(), numbers.end()};
}

Prices read_prices(const Field& model, bool piles) {
  const Field table = model["optimise"];
  const auto price = [&](const char* key, double usual) {
    return table.number_or(key, units::none, Range::non_negative, usual);
  };
  Prices prices{.per_pad_volume = price("cost_per_pad_volume", 1)};
  if (piles) {
    prices.per_pile_volume = price("cost_per_volume", table.has("cost_per_metre") ? 0 : 1);
    prices.per_metre = price("cost_per_metre", 0);
    prices.per_pile = price("cost_per_pile", 0);
  }
  if (const auto defaults = model.find("raft_defaults"))
    prices.thickness = defaults->maybe("thickness", units::length, Range::positive).value_or(prices.thickness);
  return prices;
}

Node numbers_table(const std::vector<std::pair<const char*, double>>& numbers, Node table = {}) {
  for (const auto& [key, number] : numbers)
    table.set(
        key,
        {.kind = Node::Kind::number, .number = to_micrometres(number), .file = table.file, .line = table.line});
  return table;
}

}  // namespace

double read_margin(const Field& table) {
  const double margin = table.number_or("margin", units::none, Range::fraction, 0);
  if (margin >= 1) table["margin"].fail(sentence(say("the margin must be from 0 to below 1")));
  return margin;
}

SupportTables::SupportTables(const Field& model, Method method) {
  const Field table = model["optimise"];
  const bool piles = table["supports"].choice({"pads", "piles"}) == 1;
  for (const char* key : {"raft", "rafts", "piles", "zones", "points"}) {
    if (model.has(key))
      model[key].fail(
          say("kiso lays out the supports, since [optimise] has \"supports\". Take out one of the two."));
  }
  Reading unrecorded{.overrides = model.reading().overrides, .copies = model.reading().copies};
  double widest_column = 0;
  for (const LoadRow& row : read_load_rows(Field(model.node(), unrecorded)["loads"], Rectangle{0, 1, 0, 1})) {
    if (row.area && !row.everywhere)
      model["loads"].fail(
          say("a pressure with a place of its own may miss the supports. Give it as the columns' forces, or "
              "without a place for all the supports."));
    if (row.area || row.wall) continue;
    widest_column = std::max(widest_column, row.column.size);
    if (std::ranges::count(columns_, row.column.at, &Column::at) > 0) continue;
    const bool is_named = !row.name.empty() && std::ranges::count(columns_, row.name, &Column::name) == 0;
    columns_.push_back({is_named ? row.name : fmt::format("F{}", columns_.size() + 1), row.column.at});
  }
  if (columns_.empty())
    model["loads"].fail(say("there is no column to lay a support under. Give forces with their x and y."));
  if (const auto defaults = model.find("raft_defaults")) {
    has_spacing_ = defaults->has("spacing");
    has_structure_ = defaults->has("rigid") || defaults->has("beam_ei") ||
                     (defaults->has("thickness") && defaults->has("modulus"));
  }
  if (!has_spacing_) model.defaults("raft_defaults.spacing", say("a quarter of the support's width"));
  if (!has_structure_) model.defaults("raft_defaults.rigid", verbatim("true"));
  const Prices prices = read_prices(model, piles);
  if (piles) {
    read_caps(model, method, prices, widest_column);
  } else {
    types_ = pad_types(read_steps(table["width"], units::length, Range::positive,
                                  table.number_or("step", units::length, Range::positive, usual_width_step)),
                       prices);
  }
}

void SupportTables::read_caps(const Field& model, Method method, const Prices& prices, double widest_column) {
  const Field table = model["optimise"], defaults = model["pile_defaults"];
  if (defaults.has("count"))
    defaults["count"].fail(say("kiso sets out each pile. Give the range of counts under [optimise]."));
  const Field given = table.has("diameter") || !defaults.has("diameter") ? table["diameter"] : defaults["diameter"];
  Reading unrecorded;
  const Code code = code_of(Field(model.node(), unrecorded));
  for (const Field& choice : given.is(Node::Kind::list) ? given.items() : std::vector{given}) {
    const Node own = choice.is(Node::Kind::table)
                         ? choice.node()
                         : numbers_table({{"diameter", choice.number(units::length, Range::positive)}},
                                         {.file = choice.node().file, .line = choice.node().line});
    for (const char* key : {"x", "y", "length", "count"}) {
      if (own.find(key) != nullptr) choice[key].fail(say("is kiso's to choose. Take it out."));
    }
    sections_.emplace_back(read_section_of_pile(choice.standing_for(own), defaults, method, code), own);
  }
  if (sections_.empty()) given.fail(say("give at least one diameter."));
  for (const char* key : {"moment_capacity", "section_capacity"}) {
    if (std::ranges::count(sections_, nullptr, [&](const auto& one) { return one.second.find(key); }) > 1 &&
        defaults.has(key))
      defaults[key].remark(
          say("is taken for every diameter, so it should be that of the smallest. Each of the diameters may be a "
              "table with its own."));
  }
  const Field range = table.has("length") || !defaults.has("length") ? table["length"] : defaults["length"];
  const std::vector<double> lengths =
      read_steps(range, units::length, Range::positive,
                 table.number_or("step", units::length, Range::positive, usual_length_step));
  const std::vector<int> counts = read_counts(table);
  if (sections_.size() * lengths.size() * counts.size() > most_types_offered)
    table.fail(say("the diameters times the lengths times the counts may be at most {}. Use a larger step.",
                   most_types_offered));
  std::vector<Pile> piles(sections_.size());
  std::ranges::transform(sections_, piles.begin(), &std::pair<Pile, Node>::first);
  types_ = cap_types(piles, lengths, counts, widest_column + 2 * ledge, prices);
}

Layout SupportTables::smallest() const {
  const auto found =
      std::ranges::min_element(types_, {}, [](const SupportType& type) { return type.width * type.length; });
  Layout layout(columns_.size(), found - types_.begin());
  return layout;
}

Node SupportTables::laid_out(Node model, const Layout& layout) const {
  const Node place{.file = model.find("optimise")->file, .line = model.find("optimise")->line};
  Node rafts = place, piles = place;
  rafts.kind = piles.kind = Node::Kind::list;
  for (size_t s = 0; s < layout.size(); ++s) {
    const SupportType& type = types_[layout[s]];
    const Point at = columns_[s].at;
    Node& raft = rafts.items.emplace_back(
        numbers_table({{"x", at.x}, {"y", at.y}, {"width", type.width}, {"length", type.length}}, place));
    raft.set("name", Node::of(columns_[s].name));
    if (!has_spacing_) raft = numbers_table({{"spacing", std::min(type.width, type.length) / cells_across}}, raft);
    for (const Pile& pile : type.piles) {
      const auto is_its_own = [&](std::pair<Pile, Node> section) {
        std::tie(section.first.at, section.first.length) = std::tie(pile.at, pile.length);
        return section.first == pile;
      };
      piles.items.push_back(
          numbers_table({{"x", at.x + pile.at.x}, {"y", at.y + pile.at.y}, {"length", pile.length}},
                        std::ranges::find_if(sections_, is_its_own)->second));
    }
  }
  model.erase("optimise");
  model.set("analysis", Node::of(std::string("raft")));
  model.set("rafts", std::move(rafts));
  if (!piles.items.empty()) model.set("piles", std::move(piles));
  if (!has_structure_)
    model.set_at("raft_defaults.rigid",
                 {.kind = Node::Kind::flag, .number = 1, .file = place.file, .line = place.line});
  return model;
}

}  // namespace kiso
