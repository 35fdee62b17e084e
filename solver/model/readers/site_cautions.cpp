#include "model/readers/site_cautions.hpp"

#include <fmt/core.h>

#include "model/readers/other_readings.hpp"

namespace kiso {
namespace {

/// A layer may stand for a base from this N, this qu, or the small-strain modulus of a Vs of about 300 m/s.
constexpr double firm_blows = 50, firm_qu = 600, firm_modulus = 450e3;
/// The ground below the log matters if it would add this share to the settlement.
constexpr double telling_share = 0.1;

bool is_firm(const Layer& layer) {
  return layer.n_value >= firm_blows || layer.qu >= firm_qu || layer.modulus >= firm_modulus;
}

}  // namespace

void question_base(const Field& log, const Field& table, const Ground& ground, const Rectangle& plan,
                   double load_depth) {
  if (table.has("base") || is_firm(ground.layers.back()) || !(plan.area() > 0)) return;
  // Steinbrenner's layering at the initial moduli is rough, and enough to tell whether the base matters.
  Ground linear{.layers = ground.layers,
                .foundation_depth = ground.foundation_depth + load_depth,
                .excavation = {.pressure = 0}};
  const auto settlement = [&](Base base) {
    linear.base = base;
    return solve_settlement(linear, {.areas = {{plan, 1}}}, {{plan.centre()}}, {Method::simplified}).at_points[0];
  };
  try {
    const double more = settlement(Base::half_space) / settlement(Base::rigid) - 1;
    if (more < telling_share) return;
    log.warn("base",
             say("the log ends at {:g} m in ground that is not firm, and a rigid base is assumed there. If its "
                 "last layer went on, "
                 "the elastic settlement would be about {:.0f} % more. Add the deeper layers, or set base to "
                 "\"half_space\" or \"rigid\".",
                 log_depth(ground), 100 * more),
             {{say("with its last layer going on"),
               {change_at(table.path() + ".base", Node::of(std::string("half_space")))}}});
  } catch (const InputError&) {
    return;  // the solve will say what is wrong with the ground
  }
}

double uplift_pressure(const Ground& ground) { return pore_pressure(ground, ground.foundation_depth); }

void question_water(const Field& table, const ReadGround& ground, double mean_pressure) {
  const double uplift = uplift_pressure(ground);
  if (uplift <= 0 || ground.buoyancy != Buoyancy::unstated) return;
  const Message pressing =
      say("the water presses on the foundation's base with {} kPa. The loads, of {} kPa, are taken as weights and "
          "act in full",
          rounded(uplift, 3), rounded(mean_pressure, 3));
  if (mean_pressure < uplift)
    return table.warn(
        "floats",
        say("{}, but the foundation would float. Add weight, or hold it down with piles and set buoyancy.",
            pressing));
  table.remark(say("{}. Set buoyancy to \"subtract\", or to \"included\" if they are net of it.", pressing));
}

}  // namespace kiso
