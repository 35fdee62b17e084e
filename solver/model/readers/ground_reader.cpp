#include "model/readers/ground_reader.hpp"

#include <fmt/core.h>

#include <cmath>

#include "model/readers/plan_reader.hpp"
#include "model/readers/soil_names.hpp"

namespace kiso {
namespace {

const Columns layer_columns{
    {"thickness", {"h", "layerthickness", "層厚", "厚さ", "層の厚さ"}},
    {"top", {"from", "topdepth", "depthtop", "depthfrom", "上端", "上端深度", "上端深さ", "上面深度"}},
    {"bottom",
     {"to", "base", "depth", "z", "bottomdepth", "basedepth", "depthbottom", "depthto", "下端", "下端深度",
      "下端深さ", "下面深度", "深度", "深さ", "基礎下"}},
    {"modulus",
     {"e", "e0", "eo", "es", "youngsmodulus", "youngmodulus", "elasticmodulus", "ヤング係数", "初期ヤング係数",
      "ヤング率", "変形係数", "弾性係数"}},
    {"poisson", {"nu", "ν", "poissonsratio", "poissonratio", "ポアソン比", "ﾎﾟｱｿﾝ比"}},
    {"vs", {"shearwavevelocity", "swavevelocity", "せん断波速度", "s波速度"}},
    {"unit_weight",
     {"gamma", "γ", "γt", "ρ", "ρt", "density", "bulkdensity", "bulkunitweight", "単位体積重量", "湿潤単位体積重量",
      "単位体積湿潤重量", "単位重量", "湿潤密度", "密度"}},
    {"n_value", {"n", "spt", "sptn", "n値", "平均n値"}},
    {"qu", {"unconfinedcompressivestrength", "ucs", "一軸圧縮強度", "1軸圧縮強度", "一軸圧縮強さ"}},
    {"soil", {"soiltype", "soilclass", "土質", "土質区分", "土質分類", "土質名"}, false},
    {"name", {"layer", "no", "id", "description", "地層", "地層名", "層名", "層", "名称", "層番号"}, false},
    {"estimate", {"estimates", "estimated", "推定"}, false},
    {"note", {"notes", "remark", "remarks", "comment", "comments", "備考"}, false}};

/// Depths in tables are rounded to the centimetre.
constexpr double depth_rounding = 0.011;

double read_thickness(const Field& row, double top) {
  const auto stated_top = row.maybe("top", units::length, Range::non_negative);
  const auto bottom = row.maybe("bottom", units::length, Range::non_negative);
  const auto thickness = row.maybe("thickness", units::length, Range::positive);
  if (stated_top && std::abs(*stated_top - top) > depth_rounding) {
    row.fail(
        fmt::format("the layer starts at {:g} m, but the ground above it ends at {:g} m. List the layers from the "
                    "surface down, without gaps.",
                    *stated_top, top));
  }
  if (thickness && bottom && std::abs(top + *thickness - *bottom) > depth_rounding) {
    row.fail(fmt::format(
        "the thicknesses put the layer's bottom at {:g} m, but its depth is given as {:g} m. Correct one, or "
        "head the column \"top\" if it gives tops.",
        top + *thickness, *bottom));
  }
  if (thickness) return *thickness;
  if (!bottom) row.fail("\"thickness\" is missing. Give it, or the depth of the layer's bottom.");
  if (*bottom <= top) {
    row.fail(fmt::format(
        "the layer's bottom, {:g} m, is not below its top, {:g} m. A depth is that of the layer's bottom.", *bottom,
        top));
  }
  return *bottom - top;
}

Layer read_layer(const Field& row, double top) {
  row.text_or("name");
  row.text_or("estimate");
  Layer layer{.thickness = read_thickness(row, top),
              .unit_weight = row.maybe("unit_weight", units::unit_weight, Range::positive),
              .n_value = row.maybe("n_value", units::none, Range::non_negative),
              .qu = row.maybe("qu", units::pressure, Range::non_negative)};
  if (layer.unit_weight && (*layer.unit_weight < 5 || *layer.unit_weight > 35)) {
    row.warn(fmt::format("a unit weight of {:g} kN/m3 is unlike soil. Check its unit.", *layer.unit_weight));
  }
  if (const auto soil = row.find("soil")) {
    layer.soil = soil_class(soil->text());
    if (!layer.soil) layer.soil = static_cast<Soil>(soil->choice(soil_names));
  }
  return layer;
}

/// True if the modulus comes from Vs.
bool read_elasticity(const Field& row, Layer& layer, bool needed, std::optional<double> per_blow) {
  auto modulus = row.maybe("modulus", units::modulus, Range::positive);
  const auto vs = row.maybe("vs", units::velocity, Range::positive);
  if (!modulus && !vs && per_blow && layer.n_value > 0.0) modulus = *per_blow * *layer.n_value;
  const auto poisson = row.maybe("poisson", units::none, Range::poisson);
  if (needed && !modulus && !vs) row.fail("\"modulus\" is missing. Give it, or \"vs\" with \"unit_weight\".");
  if (needed && !poisson)
    row.fail("\"poisson\" is missing. Add it: 0.35 for sand, 0.3 for gravel and 0.45 for clay are usual.");
  if (needed && !modulus && !layer.unit_weight)
    row.fail("\"unit_weight\" is missing. A modulus from \"vs\" needs it.");
  if (modulus && *modulus < 300)
    row.warn(fmt::format("a modulus of {:g} kPa is unlike soil. A bare number is in kPa, not MPa.", *modulus));
  layer.poisson = poisson.value_or(0);
  layer.modulus = modulus.value_or(0);
  if (modulus || !vs || !poisson || !layer.unit_weight) return false;
  layer.modulus = modulus_from_vs(*vs, *layer.unit_weight, *poisson);
  return true;
}

}  // namespace

Ground read_ground(const Field& table, GroundUse use) {
  table.allow({"layers", "base", "stiffness", "water_depth", "foundation_depth", "excavation", "strain_factor",
               "blocks", "modulus_per_blow", "water_unit_weight", "pore_pressure"});
  Ground ground{.base = table.choice_or("base", {"rigid", "half_space"}, Base::rigid),
                .stiffness = table.choice_or("stiffness", {"linear", "strain_dependent"}, Stiffness::linear),
                .water_depth = table.maybe("water_depth", units::length, Range::non_negative),
                .foundation_depth = table.maybe("foundation_depth", units::length, Range::non_negative).value_or(0),
                .strain_factor = table.maybe("strain_factor", units::none, Range::positive)};
  if (const auto excavation = table.find("excavation")) {
    excavation->allow({"x", "y", "pressure"});
    if (excavation->has("x") || excavation->has("y")) ground.excavation.plan = read_rectangle(*excavation);
    ground.excavation.pressure = excavation->maybe("pressure", units::pressure, Range::non_negative);
  }
  ground.water_unit_weight =
      table.maybe("water_unit_weight", units::unit_weight, Range::positive).value_or(ground.water_unit_weight);
  if (table.has("pore_pressure"))
    ground.pore_pressures = read_curve(table["pore_pressure"], units::length, units::pressure);
  if (table.has("blocks")) {
    for (const Field& block : table["blocks"].items()) {
      const auto [top, bottom] = read_span(block.allow({"name", "x", "y", "depth", "modulus", "poisson"})["depth"]);
      ground.blocks.push_back({read_rectangle(block), top, bottom,
                               block["modulus"].number(units::modulus, Range::positive),
                               block["poisson"].number(units::none, Range::poisson)});
    }
  }
  const std::vector<Field> rows = table["layers"].rows(layer_columns);
  if (rows.empty()) table["layers"].fail("give at least one layer.");
  const auto per_blow = table.maybe("modulus_per_blow", units::modulus, Range::positive);
  double depth = 0;
  bool from_vs = false;
  for (const Field& row : rows) {
    Layer& layer = ground.layers.emplace_back(read_layer(row, depth));
    depth += layer.thickness;
    const bool bears = depth > ground.foundation_depth + 1e-9 || &row == &rows.back();
    from_vs = (read_elasticity(row, layer, bears && use != GroundUse::strength, per_blow) && bears) || from_vs;
  }
  if (std::any_of(rows.begin(), rows.end(), [](const Field& row) { return row.has("estimate"); }))
    table.warn("some of the layers' values are estimates, not measurements: see their column \"estimate\".");
  if (from_vs && use == GroundUse::settlement && ground.stiffness == Stiffness::linear) {
    table.warn(
        "moduli from Vs hold at very small strain. Used as linear, they give too little settlement: set stiffness "
        "= \"strain_dependent\".");
  }
  return ground;
}

}  // namespace kiso
