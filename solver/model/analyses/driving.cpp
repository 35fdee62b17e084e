#include <fmt/core.h>
#include <algorithm>
#include <cmath>

#include "kiso/pile.hpp"
#include "model/analyses/analysis.hpp"
#include "model/analyses/limit_state_results.hpp"

namespace kiso {
namespace {

const Columns record_columns{{"name", {"id", "no", "pile", "杭番号", "番号", "くい番号"}, false},
                             {"set", {"s", "penetration", "貫入量"}},
                             {"rebound", {"k", "リバウンド", "リバウンド量"}},
                             {"required", {"load", "designload", "設計支持力", "許容耐力"}},
                             {"drop", {"h", "fall", "落下高さ"}}};

struct Record {
  std::string name;
  Blow blow;
  std::optional<double> required;
};

Record read_record(const Field& row, const Field& hammer, size_t index) {
  Record record{row.text_or("name", std::to_string(index + 1)),
                {.set = row["set"].number(units::displacement, Range::non_negative),
                 .rebound = row["rebound"].number(units::displacement, Range::non_negative)},
                row.maybe("required", units::force, Range::positive)};
  Blow& blow = record.blow;
  if (blow.set + blow.rebound == 0)
    row.fail(say(
        "record {} has a set and a rebound of zero, which would mean infinite resistance. Give what was measured.",
        excerpt(record.name)));
  if (std::max(blow.set, blow.rebound) >= 0.5)
    row.fail(
        say("record {} moves half a metre or more in one blow. A bare number is in m: write \"2 mm\", or head the "
            "column \"set (mm)\".",
            excerpt(record.name)));
  blow.efficiency = hammer.number_or("efficiency", units::none, Range::fraction, blow.efficiency);
  if (hammer.one_of({"energy", "weight"}) == "energy") {
    blow.energy = hammer["energy"].number(units::moment, Range::positive);
  } else {
    // A diesel hammer's explosion doubles the ram's work.
    const double factor = hammer.choice_or("type", {"diesel", "drop"}, true) ? 1 : 2;
    if (!hammer.has("type"))
      hammer.remark(
          say("without a type it is taken as a drop hammer, which is the safe choice. A diesel hammer has twice "
              "the energy: set type = \"diesel\" if it is one."));
    blow.energy = factor * hammer["weight"].number(units::force, Range::positive) *
                  (row.has("drop") ? row : hammer)["drop"].number(units::length, Range::positive);
  }
  return record;
}

/// The least ratio is of the records that say what is required. Its column is given only if all do.
void add_ratios(Results& results, const std::string& formula, double (*capacity)(const Blow&),
                std::vector<Record> records) {
  const auto ratio = [&](const Record& record) {
    return capacity(record.blow) / record.required.value_or(HUGE_VAL);
  };
  const size_t without = std::erase_if(records, [](const Record& record) { return !record.required; });
  if (records.empty()) return;
  if (without == 0) results.add("records." + formula + "_ratio", records, ratio);
  if (without > 0)
    results.warn(
        "no_required_load",
        say("{} of the records have no required load, so the ratios leave them out. Give each one.", without));
  const Record& weakest = *std::ranges::min_element(records, {}, ratio);
  results.add(formula + "_ratio", ratio(weakest));
  results.at(say("in the record {}", excerpt(weakest.name)));
  if (ratio(weakest) < 1)
    results.warn(fmt::format("weak_record:{}:{}", formula, weakest.name),
                 say("{}_capacity of the record {} is only {:.0f} % of its required load.", formula,
                     excerpt(weakest.name), 100 * ratio(weakest)));
}

/// Both formulas give a third of the ultimate load.
Assessment judge_records(const std::vector<Record>& records) {
  constexpr double safety_factor = 3;
  Assessment states = without_ground({"consolidation", "liquefaction", "downdrag", "pile_section"},
                                     say("the piles need a downdrag or a raft model, with their ground"));
  LimitState compression;
  double most = 0;
  for (const Record& record : records) {
    const double allowed = std::min(hiley_capacity(record.blow), code_capacity(record.blow));
    const Message working = say("R = 3 × min({}, {}) = {} kN", rounded(hiley_capacity(record.blow)),
                                rounded(code_capacity(record.blow)), rounded(safety_factor * allowed));
    LimitState state = record.required ? checked(*record.required, safety_factor * allowed, "kN", {working})
                                       : not_checked(say("each record needs its required load"));
    state.where = say("in the record {}", excerpt(record.name));
    if (is_graver(state, compression)) compression = state;
    most = std::max(most, record.required.value_or(0) / allowed);
  }

  compression.basis = say("The two driving formulas, confirmed by Inoue's paper.");
  if (compression.verdict == Standing::pass && most > 1) compression.usual_utilisation = most;
  replace(states, "pile_compression", compression);
  return states;
}

Task read_driving(const Field& model, Method /*method*/) {
  const Field hammer = model["hammer"].allow({"energy", "weight", "drop", "type", "efficiency"});
  std::vector<Record> records;
  for (const Field& row : model.one_of({"pile", "records"}) == "pile"
                              ? std::vector{model["pile"].allow(names_of(record_columns))}
                              : model["records"].rows(record_columns)) {
    records.push_back(read_record(row, hammer, records.size()));
  }
  if (records.empty()) model["records"].fail(say("give at least one record."));
  return [=](Results& results, const SolveOptions&) {
    add_limit_states(results, judge_records(records));
    std::vector<std::string> names;
    std::vector<double> numbers;
    for (const Record& record : records) {
      names.push_back(record.name);
      numbers.push_back(static_cast<double>(names.size()));
    }
    results.add("energy", records[0].blow.energy);
    results.add("records.number", numbers);
    results.add_words("records.name", names);
    results.add("records.set", records, [](const Record& r) { return r.blow.set; });
    results.add("records.rebound", records, [](const Record& r) { return r.blow.rebound; });
    const auto add_with_least = [&](const std::string& name, const auto& get) {
      results.add("records." + name, records, get);
      const std::vector<double>& column = results.columns.back().numbers;
      const auto least = std::min_element(column.begin(), column.end());
      results.add(name, *least);
      results.at(say("in the record {}", excerpt(names[least - column.begin()])));
    };
    for (const auto& formula : {std::pair{std::string("hiley"), &hiley_capacity}, {"code", &code_capacity}}) {
      add_with_least(formula.first + "_capacity", [&](const Record& r) { return formula.second(r.blow); });
      add_ratios(results, formula.first, formula.second, records);
    }
    results.charts.push_back({Chart::Kind::along,
                              say("Allowable load of each pile"),
                              {{"records.number", "records.hiley_capacity", say("Hiley"), false},
                               {"records.number", "records.code_capacity", say("building code"), false}}});
  };
}

Glossary driving_results() {
  return {
      .results =
          {
              resistance("energy", units::moment, "The energy of the first record's blow."),
              resistance("hiley_capacity", units::force, "The least allowable long-term load by Hiley's formula."),
              resistance("code_capacity", units::force,
                         "The least allowable long-term load by the formula of Japan's Building Standard Law."),
              resistance("hiley_ratio", units::none,
                         "The least of Hiley's allowable loads over the required ones."),
              resistance("code_ratio", units::none,
                         "The least of the code's allowable loads over the required ones."),
              neutral("records.number", units::none, "Its number, from 1."),
              words("records.name", "The name of the pile."),
              neutral("records.set", units::displacement, "The penetration in one blow."),
              neutral("records.rebound", units::displacement, "The rebound in one blow."),
              resistance("records.hiley_capacity", units::force, "The allowable load by Hiley's formula."),
              resistance("records.code_capacity", units::force, "The allowable load by the code's formula."),
              resistance("records.hiley_ratio", units::none, "Hiley's allowable load over the required one."),
              resistance("records.code_ratio", units::none, "The code's allowable load over the required one."),
          },
      .tables =
          {
              {"records", Shown::printed, "each driving record"},
          },
  };
}

const Paragraph driving_method{say("The allowable load follows from the blow's energy F, the set S and the rebound "
                                   "K, in m: by Hiley's formula, and by that of the building code."),
                               "Ra = e F / 3 (S + K/2),   Ra = F / (5 S + 0.1)", say("Inoue, Eqs. 1 and 2"),
                               R"(R_a = \frac{e\,F}{3\,(S + K/2)}, \qquad R_a = \frac{F}{5\,S + 0.1})"};

Paragraphs explain_driving(const Field& /*model*/, Method /*method*/) { return {driving_method}; }

const Paragraph driving_leaves_out{
    say("Downdrag, consolidation, settlement and bearing failure. Piles that passed these formulas have failed.")};

}  // namespace

Analysis declare_driving() {
  using enum Method;
  return {.name = "driving",
          .methods = {simplified},
          .keys = {"hammer", "pile", "records"},
          .read = read_driving,
          .glossary = driving_results(),
          .plausible = {{"hammer.energy", 2, 2000},
                        {"hammer.weight", 3, 1000},
                        {"*.drop", 0.1, 5},
                        {"hammer.efficiency", 0.1, 1},
                        {"*.set", 5e-5, 0.1},
                        {"*.rebound", 5e-4, 0.08},
                        {"*.required", 20, 5e4}},

          .explain = explain_driving,
          .leaves_out = driving_leaves_out,
          .subject = "pile resistance"};
}

}  // namespace kiso
