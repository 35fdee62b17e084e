#include "limit_states/doubts.hpp"

#include <array>

#include "messages/say.hpp"

namespace kiso {

std::vector<Doubt> Doubts::each() const {
  std::vector<Doubt> all;
  for (unsigned i = 0; bits_ >> i != 0; ++i) {
    if (has(static_cast<Doubt>(i))) all.push_back(static_cast<Doubt>(i));
  }
  return all;
}

Message what_settles(Doubt doubt, const Message& layer) {
  const auto named = [&](const Message& otherwise) { return layer.empty() ? otherwise : layer; };
  switch (doubt) {
    case Doubt::earthquake:
      return say("the model needs the site's [earthquake]");
    case Doubt::water:
      return say("the ground needs a water_depth");
    case Doubt::fines:
      return say("the sand needs its fines, or alluvial = false if it is older");
    case Doubt::plasticity:
      return say("the silty ground needs its plasticity_index, or alluvial = false if it is older");
    case Doubt::liquefaction_method:
      return say(
          "the design needs to hold by both methods of liquefaction, the Institute's and Boulanger and "
          "Idriss's, which disagree here: earthquake.method = \"boulanger_idriss\" or \"aij\" shows each");
    case Doubt::drained_strength:
      return say("{} needs its drained friction_angle", named(say("the clay")));
    case Doubt::undrained_strength:
      return say("{} needs a qu or an n_value", named(say("the clay")));
    case Doubt::weak_tests:
      return say(
          "{} needs dividing, with the strength of each part, since some of its tests are far below its mean",
          named(say("a layer")));
    case Doubt::rock_strength:
      return say("{} needs a qu", named(say("the rock")));
    case Doubt::below_log:
      return say("the ground below {} needs its layers, with their strength and unit_weight",
                 named(say("the log")));
    case Doubt::pit:
      return say("the ground needs an embedment, since the pit is wider than the footing");
    case Doubt::critical_angle:
      return say("{} needs its critical_angle", named(say("the ground under the base")));
    case Doubt::untested_clay:
      return say("{} needs an oedometer test: a compression_index, a void_ratio and a yield_stress",
                 named(say("the clay")));
    case Doubt::ground_settles:
      return say("the model needs consolidation.ground_settles, true or false");
    case Doubt::open_end:
      return say("the piles need open_ended, true or false");
    case Doubt::pile_strength:
      return say("the piles need their strength");
    case Doubt::pile_tension_strength:
      return say("the piles need a section_capacity, for their strength in tension");
    case Doubt::moment_capacity:
      return say("the piles need a moment_capacity");
    case Doubt::shaken:
    case Doubt::before_compression:
      break;
  }
  return {};
}

std::string id_of(Doubt doubt) {
  constexpr std::array ids{"earthquake",
                           "water",
                           "fines",
                           "plasticity",
                           "liquefaction_method",
                           "drained_strength",
                           "undrained_strength",
                           "weak_tests",
                           "rock_strength",
                           "below_log",
                           "pit",
                           "critical_angle",
                           "untested_clay",
                           "ground_settles",
                           "open_end",
                           "pile_strength",
                           "pile_tension_strength",
                           "moment_capacity"};
  static_assert(ids.size() == static_cast<size_t>(Doubt::shaken));
  return ids.at(static_cast<size_t>(doubt));
}

}  // namespace kiso
