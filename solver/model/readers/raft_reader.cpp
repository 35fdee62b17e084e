#include "model/readers/raft_reader.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/readers/ground_reader.hpp"
#include "model/readers/plan_reader.hpp"
#include "model/results/fem_files.hpp"

namespace kiso {
namespace {

const Columns pile_columns{{"x", {"x座標"}},
                           {"y", {"y座標"}},
                           {"diameter", {"d", "dia", "φ", "杭径", "直径", "径"}},
                           {"length", {"l", "pilelength", "杭長", "長さ"}},
                           {"modulus", {"e", "youngsmodulus", "ヤング係数", "ヤング率"}},
                           {"wall_thickness", {"t", "wall", "肉厚", "板厚"}},
                           {"count", {"number", "本数"}},
                           {"efficiency", {"eta", "η", "群杭効率"}},
                           {"installation", {"施工法", "工法"}, false},
                           {"shaft", {}, false},
                           {"group", {"グループ", "群"}, false},
                           {"name", {"id", "no", "pile", "label", "杭番号", "番号", "符号"}, false}};

Installation read_installation(const Field& field) {
  const std::string text = field.text();
  if (text.starts_with("打込") || text.starts_with("打ち込")) return Installation::driven;
  if (text.starts_with("場所打")) return Installation::cast_in_place;
  if (text.starts_with("埋込") || text.starts_with("埋め込")) return Installation::bored;
  return static_cast<Installation>(field.choice(installation_names));
}

void read_piles(const Field& model, NamedRaftModel& result) {
  const auto defaults = model.find("pile_defaults"), design = model.find("optimise");
  const bool chosen = design && design->has("length");
  if (defaults) defaults->allow(names_of(pile_columns));
  for (const Field& row : model["piles"].rows(pile_columns)) {
    const auto holder = [&](std::string_view key) {
      return !row.has(key) && defaults && defaults->has(key) ? *defaults : row;
    };
    const auto number = [&](std::string_view key, Unit unit, Range range) {
      return holder(key)[key].number(unit, range);
    };
    Pile pile{.at = {number("x", units::length, Range::any), number("y", units::length, Range::any)},
              .diameter = number("diameter", units::length, Range::positive),
              .length = chosen && !holder("length").has("length")
                            ? HUGE_VAL
                            : number("length", units::length, Range::positive),
              .modulus = number("modulus", units::modulus, Range::positive),
              .wall_thickness = holder("wall_thickness").maybe("wall_thickness", units::length, Range::positive),
              .shaft = holder("shaft").choice_or("shaft", {"slip", "bonded"}, Shaft::slip),
              .count = static_cast<int>(holder("count").maybe("count", units::none, Range::count).value_or(1)),
              .efficiency = holder("efficiency").maybe("efficiency", units::none, Range::fraction).value_or(1)};
    if (pile.shaft == Shaft::slip || holder("installation").has("installation"))
      pile.installation = read_installation(holder("installation")["installation"]);
    if (pile.modulus < 1e5 && result.piles.empty())
      row.warn(fmt::format("a modulus of {:g} kPa is unlike a pile. A bare number is in kPa.", pile.modulus));
    result.piles.push_back(pile);
    result.groups.push_back(holder("group").text_or("group"));
  }
}

decltype(Raft::structure) read_structure(const Field& table) {
  if (table.flag_or("rigid", false)) return Rigid{};
  if (!table.has("thickness") && !table.has("beam_ei"))
    table.fail("give \"thickness\" for a plate, \"beam_ei\" for a grillage, or rigid = true.");
  if (table.one_of({"thickness", "beam_ei"}) == "beam_ei") {
    return Grillage{table["beam_ei"].number(units::rigidity, Range::positive),
                    table.maybe("beam_gj", units::rigidity, Range::non_negative).value_or(0)};
  }
  return Plate{table["thickness"].number(units::length, Range::positive),
               table["modulus"].number(units::modulus, Range::positive),
               table.maybe("poisson", units::none, Range::poisson).value_or(Plate{}.poisson)};
}

}  // namespace

NamedRaftModel read_raft_model(const Field& model, Method method, bool needs_loads) {
  NamedRaftModel result;
  result.ground = read_ground(model["ground"]);
  const Field table = model["raft"].allow({"x", "y", "outline", "holes", "spacing", "thickness", "modulus",
                                           "poisson", "beam_ei", "beam_gj", "rigid", "contact", "tension",
                                           "solution", "refine", "compare_with_fem", "moment"});
  if (table.one_of({"x", "outline"}) == "x" && table.has("holes"))
    table["holes"].fail("holes go with \"outline\", not with \"x\" and \"y\".");
  result.raft = {table.has("outline") ? read_region(table, table["outline"], {table["outline"]})
                                      : Region(read_rectangle(table)),
                 table["spacing"].number(units::length, Range::positive), read_structure(table),
                 table.flag_or("contact", true), table.flag_or("tension", false)};
  result.options = {.method = method,
                    .spring_iteration = table.choice_or("solution", {"interaction", "springs"}, false),
                    .fem = read_mesh(model)};
  if (table.has("moment")) result.moment = read_moment(table["moment"]);
  if (model.has("points")) result.points = read_points(model["points"]);
  if (needs_loads || model.has("loads")) result.loads = read_loads(model["loads"], result.raft.plan.bounds());
  if (model.has("piles")) read_piles(model, result);
  if (model.has("zones")) {
    for (const Field& zone : model["zones"].items())
      result.zones.push_back(read_rectangle(zone.allow({"x", "y", "name"})));
  }
  return result;
}

Raft refined(Raft raft) {
  raft.spacing /= 2;
  if (auto* beams = std::get_if<Grillage>(&raft.structure)) *beams = {beams->beam_ei / 2, beams->beam_gj / 2};
  return raft;
}

Point read_moment(const Field& pair) {
  const std::vector<Field> parts = pair.items(2);
  return {parts[0].number(units::moment), parts[1].number(units::moment)};
}

}  // namespace kiso
