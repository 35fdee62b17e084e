#pragma once

// What a model may leave unknown. A limit state is checked with all of it at its best, and again at its worst.

#include <initializer_list>
#include <vector>

#include "kiso/message.hpp"

namespace kiso {

enum class Doubt {
  earthquake,           ///< None, or the default one.
  water,                ///< None, or up to the surface.
  fines,                ///< 35 %, or none.
  plasticity,           ///< Of silty ground: enough not to liquefy, or none.
  liquefaction_method,  ///< The one that was chosen, or whichever of the two gives the lower factor.
  drained_strength,     ///< Of clay: enough, or φ′ = 20°.
  undrained_strength,   ///< Of clay: enough, or that of a normally consolidated one.
  weak_tests,           ///< A layer's stated strength holds, or falls as tests far below its mean do.
  rock_strength,        ///< Rock with an N alone bears as gravel, or as a weak rock.
  below_log,            ///< The last layer goes on, or clay follows.
  pit,                  ///< A pit around a footing is filled again, or stays open.
  critical_angle,
  untested_clay,   ///< The firm guess, or the soft one.
  ground_settles,  ///< Soft clay around piles stands still, or settles.
  open_end,        ///< A driven tube is closed, or open.
  pile_strength,
  pile_tension_strength,
  moment_capacity,  ///< Enough, or none.
  /// No doubt, but it chooses among the strengths as they do: clay with a stated qu has no time to drain.
  shaken,
  before_compression,  ///< Nor is this: the piles carry what they do before tested clay has compressed.
};

/// Those that are taken at their worst.
class Doubts {
 public:
  constexpr Doubts() = default;
  constexpr Doubts(std::initializer_list<Doubt> doubts) {
    for (const Doubt doubt : doubts) bits_ |= bit(doubt);
  }

  constexpr bool has(Doubt doubt) const { return (bits_ & bit(doubt)) != 0; }
  constexpr void set(Doubt doubt, bool is_worst = true) {
    bits_ = is_worst ? bits_ | bit(doubt) : bits_ & ~bit(doubt);
  }
  constexpr Doubts without(Doubt doubt) const { return Doubts(bits_ & ~bit(doubt)); }
  constexpr Doubts operator&(Doubts other) const { return Doubts(bits_ & other.bits_); }
  constexpr Doubts operator|(Doubts other) const { return Doubts(bits_ | other.bits_); }
  constexpr auto operator<=>(const Doubts&) const = default;
  std::vector<Doubt> each() const;

 private:
  constexpr explicit Doubts(unsigned bits) : bits_(bits) {}
  static constexpr unsigned bit(Doubt doubt) { return 1U << static_cast<unsigned>(doubt); }

  unsigned bits_ = 0;
};

/// The input that settles a doubt. `layer` names the one that the check fails in, and may be empty.
Message what_settles(Doubt doubt, const Message& layer);
/// Users accept open points by these names, so they never change.
std::string id_of(Doubt doubt);

}  // namespace kiso
