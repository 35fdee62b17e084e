#include "model/readers/combinations.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiso {
namespace {

constexpr size_t max_load_cases = 200;

using Parts = std::set<std::string, std::less<>>;

Term read_term(const Field& table, const Code& code, Term usual) {
  const Term term = table.choice_or("term", term_names, usual);
  if (term >= Term::a1 && !code.loads.contains(term))
    table["term"].fail(say("belongs to a design approach of Eurocode 7 that [code] does not name."));
  return term;
}

ReadCombination read_own_combination(const Field& table, const Code& code, const Parts& parts) {
  ReadCombination own;
  const Field factors = table["factors"];
  if (!factors.is(Node::Kind::table) || factors.node().items.empty())
    factors.fail(say("must be a table such as {{ dead = 1, live = 0.5 }}."));
  for (const Node& item : factors.node().items) {
    const Names known(parts.begin(), parts.end());
    if (!parts.contains(item.key))
      factors[item.key].fail(say("no load has a part {}. {}", excerpt(item.key), suggest(item.key, known)));
    own.factors[item.key] = factors[item.key].number(units::none);
  }
  const auto has = [&](std::string_view start) {
    return std::ranges::any_of(
        own.factors, [&](const auto& entry) { return entry.first.starts_with(start) && entry.second != 0; });
  };
  own.term = read_term(table, code,
                       has("earthquake") ? Term::seismic
                       : has("wind")     ? Term::short_term
                                         : Term::long_term);
  own.in_service = own.term < Term::a1;
  own.permanent =
      own.term == Term::long_term || (own.term >= Term::a1 && !has("wind") && !has("earthquake") && !has("snow"));
  if (!code.factors.contains(own.term))
    table.warn(
        "no_term",
        say("no limit state is checked under it. If its factors are Eurocode 7's, set term = \"a1\" or \"a2\"."));
  return own;
}

}  // namespace

Message case_name_of(const Field& table, size_t entry) {
  return table.has("name") ? verbatim(table["name"].text()) : say("case {}", entry + 1);
}

Point read_moment(const Field& pair) {
  const std::vector<Field> parts = pair.items(2);
  return {parts[0].number(units::moment), parts[1].number(units::moment)};
}

std::vector<ReadCombination> read_combinations(const Field& model, const Code& code, std::vector<LoadRow>& rows,
                                               const Rectangle& box, bool leans) {
  Parts parts;
  for (const LoadRow& row : rows) {
    for (const auto& [part, load] : row.parts) parts.insert(part);
  }
  const std::vector<Field> tables = model.has("cases") ? model["cases"].items() : std::vector<Field>();
  if (tables.size() > max_load_cases)
    model["cases"].fail(say("a model may have at most {} load cases.", max_load_cases));
  std::vector<ReadCombination> added, own;
  for (size_t entry = 0; entry < tables.size(); ++entry) {
    const Field& table = tables[entry].allow({"name", "loads", "moment", "both_ways", "limits", "factors", "term"});
    const Message name = case_name_of(table, entry);
    ReadCombination next =
        table.has("factors")
            ? read_own_combination(table, code, parts)
            : ReadCombination{
                  {.term = read_term(table, code, Term::long_term), .in_service = !table.has("limits")}, {}, true};
    if (!table.has("factors") && next.term >= Term::a1)
      table["term"].fail(say("needs the factors of this combination."));
    next.name = name;
    if (table.has("limits")) next.own_limits = entry;
    const std::string loads = fmt::format("loads_{}", entry), moment = fmt::format("moment_{}", entry);
    for (LoadRow row : table.has("loads") ? read_load_rows(table["loads"], box) : std::vector<LoadRow>()) {
      PartFactors whole;
      for (const auto& [part, load] : row.parts) whole[part] = 1;
      row.parts = {{loads, row.combined(whole)}};
      row.of_one_case = true;
      rows.push_back(row);
    }
    if (table.has("moment")) {
      if (model.has("rafts"))
        table["moment"].fail(say("belongs to one raft. With several, give loads with moment_x and moment_y."));
      rows.push_back({.area = box,
                      .everywhere = true,
                      .parts = {{moment, {.moment = read_moment(table["moment"])}}},
                      .of_one_case = true,
                      .of_raft = true});
    }
    next.factors.insert({{loads, 1}, {moment, 1}});
    std::vector<ReadCombination>& list = table.has("factors") ? own : added;
    list.push_back(next);
    if (!table.has("moment") || !table.flag_or("both_ways", true)) continue;
    list.emplace_back(next).name = say("{}, reversed", name);
    list.back().factors[moment] = -1;
  }
  // The model's own combinations replace the usual ones, but never a code's.
  const bool replaced = !own.empty() && !code.is_named();
  Parts combined = parts;
  std::erase_if(combined, [&](const std::string& part) {
    return replaced && !permanent_parts.contains(part) &&
           std::ranges::any_of(own, [&](const Combination& one) { return one.factors.contains(part); });
  });
  const auto pushes = [](const LoadRow& row) {
    return row.combined({{"dead", 1}}).horizontal != Point{} || row.combined({{"dead", 1}}).moment != Point{};
  };
  if (leans || std::ranges::any_of(rows, pushes)) combined.insert(dead_sideways);
  std::vector<ReadCombination> all;
  for (const Combination& one : combine(code, combined, {added.begin(), added.end()})) {
    ReadCombination& read = all.emplace_back(one.added ? added[*one.added] : ReadCombination());
    static_cast<Combination&>(read) = one;
  }
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

}  // namespace kiso
