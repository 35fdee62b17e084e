#include "model/limit_states/working.hpp"

#include <fmt/core.h>

#include "model/limit_states/checks.hpp"

namespace kiso {

void add_working(std::vector<Message>& lines, const BearingResult& found) {
  const BearingMode& m = found.modes[found.governing];
  lines.push_back(say(
      "Layer {}, {} m below the base, {}: c = {} kPa, φ = {}°, q = {} kPa, γ′ = {} kN/m³, B × L = {} × {} m",
      m.layer + 1, figure(m.depth), m.undrained ? say("undrained") : say("drained"), figure(m.cohesion),
      figure(m.friction_angle), figure(m.overburden), figure(m.unit_weight), figure(m.width), figure(m.length)));
  const auto factors = [&](double BearingTerms::*term) {
    return fmt::format("{} × {} × {}", figure(m.capacity.*term), figure(m.shape.*term),
                       figure(m.inclination.*term));
  };
  lines.push_back(
      say("qu = c Nc sc ic + q Nq sq iq + ½ γ′ B Nγ sγ iγ = {} × {} + {} × {} + ½ × {} × {} × {} = {} kPa",
          figure(m.cohesion), factors(&BearingTerms::cohesion), figure(m.overburden),
          factors(&BearingTerms::overburden), figure(m.unit_weight), figure(m.width),
          factors(&BearingTerms::weight), figure(m.resistance)));
  if (m.punching) {
    lines.push_back(say("At the base: q₀ + (qu − q) + punching = {} + ({} − {}) + {} = {} kPa",
                        figure(m.base_overburden), figure(m.resistance), figure(m.overburden), figure(*m.punching),
                        figure(m.pressure)));
  } else if (m.depth > 0) {
    const double spread = m.resistance > m.overburden ? m.width * m.length / found.area() : 1;
    lines.push_back(say("At the base: q₀ + (qu − q) B L / B′ L′ = {} + ({} − {}) × {} = {} kPa",
                        figure(m.base_overburden), figure(m.resistance), figure(m.overburden), figure(spread),
                        figure(m.pressure)));
  }
}

void add_working(std::vector<Message>& lines, const PileResistance& pile, bool pulled) {
  if (!pulled)
    lines.push_back(
        say("Rp = qp Ap = {} × {} = {} kN", figure(pile.tip_pressure), figure(pile.tip_area), figure(pile.tip())));
  std::string terms;
  for (const auto& [top, bottom, friction] : pile.lengths)
    terms += fmt::format("{}{} × {}", terms.empty() ? "" : " + ", figure(friction), figure(bottom - top));
  lines.push_back(
      say("Rf = π d Σ τ l = {} × ({}) = {} kN", figure(pile.perimeter), terms, figure(pile.friction())));
}

}  // namespace kiso
