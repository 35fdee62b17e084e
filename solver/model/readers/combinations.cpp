#include "model/readers/combinations.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace kiso {
namespace {

constexpr size_t max_load_cases = 200;

using Parts = std::set<std::string, std::less<>>;

/// "1.35 dead + 1.5 live − wind y"
Message spelt(const PartFactors& factors) {
  Message name;
  for (const std::string_view part : part_names) {
    const auto found = factors.find(part);
    if (found == factors.end()) continue;
    const double size = std::abs(found->second);
    const std::string sign = found->second < 0 ? " − " : name.empty() ? "" : " + ";
    name += verbatim(sign + (size == 1 ? "" : rounded(size, 3) + " ")) + spoken(part);
  }
  if (!factors.contains(dead_sideways)) return name;
  return say("{}, with {} on the dead load's horizontal forces and moments", name,
             rounded(factors.at(dead_sideways), 3));
}

class Combiner {
 public:
  explicit Combiner(const Parts& parts) : parts_(parts) {}

  /// Leaves out the parts that no load has, and a combination that is there already.
  void add(Term term, bool in_service, PartFactors factors, const Combination* added = nullptr,
           double on_added = 1) {
    std::erase_if(factors, [&](const auto& entry) {
      return entry.second == 0 || (entry.first != "dead" && !parts_.contains(entry.first));
    });
    Combination next = added != nullptr && in_service
                           ? *added
                           : Combination{.name = spelt(factors), .term = term, .in_service = in_service};
    if (added != nullptr && !in_service)
      next.name = say("{} + {} × {}", next.name, rounded(on_added, 3), added->name);
    for (const auto& [part, factor] : added != nullptr ? added->factors : PartFactors())
      factors[part] = on_added * factor;
    next.factors = factors;
    const auto same = [&](const Combination& other) {
      return other.factors == factors &&
             (other.term == term || (other.term == Term::long_term && term == Term::short_term));
    };
    if (added != nullptr || std::ranges::none_of(all, same)) all.push_back(next);
  }

  /// Calls `with` for each direction of the wind or the earthquake that some load has.
  template <class With>
  void each_way(const std::string& part, const With& with) const {
    for (const std::string& axis : {part, part + "_y"}) {
      for (const double sign : {1, -1}) {
        if (parts_.contains(axis)) with(axis, sign);
      }
    }
  }

  bool has(std::string_view part) const { return parts_.contains(part); }

  std::vector<Combination> all;

 private:
  const Parts& parts_;
};

/// Japan's Enforcement Order, article 82. Against overturning and uplift, the live load may also be absent.
void add_unfactored(Combiner& combiner, const Code& code) {
  combiner.add(Term::long_term, true, {{"dead", 1}, {"live", 1}, {"snow", code.long_term_snow}});
  combiner.add(Term::short_term, true, {{"dead", 1}, {"live", 1}, {"snow", 1}});
  if (code.name != CodeName::ec7) combiner.add(Term::long_term, false, {{"dead", 1}});
  for (const bool full : {true, false}) {
    if (!full && code.name == CodeName::ec7) break;
    const double live = full ? 1 : 0, snow = full ? code.seismic_snow : 0;
    combiner.each_way("wind", [&](const std::string& part, double sign) {
      combiner.add(Term::short_term, full, {{"dead", 1}, {"live", live}, {"snow", snow}, {part, sign}});
    });
    combiner.each_way("earthquake", [&](const std::string& part, double sign) {
      combiner.add(Term::seismic, full,
                   {{"dead", 1}, {"live", live * code.seismic_live}, {"snow", snow}, {part, sign}});
    });
  }
}

/// Eurocode 0, Eq. 6.10: each variable load leads in turn.
void add_factored(Combiner& combiner, const Code& code, Term term, const std::vector<Combination>& added) {
  const double permanent = code.loads.at(term).permanent, favourable = code.loads.at(term).favourable,
               variable = code.loads.at(term).variable;
  const auto add = [&](double live, double snow, const std::string& wind, double on_wind) {
    combiner.add(
        term, false,
        {{"dead", permanent}, {"live", variable * live}, {"snow", variable * snow}, {wind, variable * on_wind}});
  };
  add(1, code.psi_snow, "wind", 0);
  if (combiner.has("live") || combiner.has(dead_sideways))
    combiner.add(term, false, {{"dead", favourable}, {dead_sideways, permanent}});
  if (combiner.has("snow")) add(code.psi_live, 1, "wind", 0);
  combiner.each_way("wind", [&](const std::string& part, double sign) {
    if (combiner.has("live")) add(1, code.psi_snow, part, sign * code.psi_wind);
    if (combiner.has("snow")) add(code.psi_live, 1, part, sign * code.psi_wind);
    add(code.psi_live, code.psi_snow, part, sign);
    combiner.add(term, false, {{"dead", favourable}, {part, variable * sign}});
  });
  for (const Combination& one : added) {
    if (one.term == Term::seismic) continue;
    combiner.add(term, false, {{"dead", permanent}, {"live", variable}}, &one, variable);
    combiner.add(term, false, {{"dead", favourable}}, &one, variable);
  }
}

Term read_term(const Field& table, const Code& code, Term usual) {
  const Term term = table.choice_or("term", term_names, usual);
  if (term >= Term::a1 && !code.factors.contains(term))
    table["term"].fail(say("belongs to a design approach of Eurocode 7 that [code] does not name."));
  return term;
}

Combination read_own_combination(const Field& table, const Code& code, const Parts& parts) {
  Combination own;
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
  if (!code.factors.contains(own.term))
    table.warn(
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

std::vector<Combination> combine(const Code& code, const Parts& parts, const std::vector<Combination>& added) {
  Combiner combiner(parts);
  add_unfactored(combiner, code);
  for (const Combination& one : added) combiner.add(one.term, true, permanent_parts, &one);
  for (const auto& [term, factors] : code.loads) add_factored(combiner, code, term, added);
  combiner.all[0].name = say("the model's loads");
  return combiner.all;
}

std::vector<Combination> read_combinations(const Field& model, const Code& code, std::vector<LoadRow>& rows,
                                           const Rectangle& box) {
  Parts parts;
  for (const LoadRow& row : rows) {
    for (const auto& [part, load] : row.parts) parts.insert(part);
  }
  const std::vector<Field> tables = model.has("cases") ? model["cases"].items() : std::vector<Field>();
  if (tables.size() > max_load_cases)
    model["cases"].fail(say("a model may have at most {} load cases.", max_load_cases));
  std::vector<Combination> added, own;
  for (size_t entry = 0; entry < tables.size(); ++entry) {
    const Field& table = tables[entry].allow({"name", "loads", "moment", "both_ways", "limits", "factors", "term"});
    const Message name = case_name_of(table, entry);
    Combination next = table.has("factors")
                           ? read_own_combination(table, code, parts)
                           : Combination{.term = read_term(table, code, Term::long_term), .must_stand = true};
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
                      .of_one_case = true});
    }
    next.factors.insert({{loads, 1}, {moment, 1}});
    std::vector<Combination>& list = table.has("factors") ? own : added;
    list.push_back(next);
    if (!table.has("moment") || !table.flag_or("both_ways", true)) continue;
    list.emplace_back(next).name = say("{}, reversed", name);
    list.back().factors[moment] = -1;
  }
  // The model's own combinations replace the usual ones, but never a code's.
  const bool replaced = !own.empty() && code.name == CodeName::none;
  Parts combined = parts;
  std::erase_if(combined, [&](const std::string& part) {
    return replaced && !permanent_parts.contains(part) &&
           std::ranges::any_of(own, [&](const Combination& one) { return one.factors.contains(part); });
  });
  const auto leans = [](const LoadRow& row) {
    return row.combined({{"dead", 1}}).horizontal != Point{} || row.combined({{"dead", 1}}).moment != Point{};
  };
  if (std::ranges::any_of(rows, leans)) combined.insert(dead_sideways);
  std::vector<Combination> all = combine(code, combined, added);
  all[0].name = parts.size() > 1 ? spelt(all[0].factors) : say("the model's loads");
  all.insert(all.end(), own.begin(), own.end());
  return all;
}

}  // namespace kiso
