#pragma once

// Reading a model's code, and what else its limit states need to be told.

#include "kiso/limit_states.hpp"
#include "model/readers/ground_reader.hpp"

namespace kiso {

/// In the order of Term.
inline const Names term_names{"long", "short", "seismic", "a1", "a2"};

struct ReadRequirements : Requirements {
  SiteChange change;

  Site site_on(const ReadGround& ground) const {
    return {.ground = ground, .change = change, .tests = ground.tests};
  }
};

/// Those keys of a model that `read_requirements` reads, after these.
Names with_requirements(Names keys);

/// `in_time` says whether the analysis reads the times and the drainage in [consolidation].
ReadRequirements read_requirements(const Field& model, const ReadGround& ground, bool in_time = false);

/// The `limits` of a model or of one of its cases. `kiso check` reads them again, and refuses bad ones.
ServiceLimits read_service_limits(const Field& table);

/// That of its [code], or the one without factors.
Code code_of(const Field& model);

}  // namespace kiso
