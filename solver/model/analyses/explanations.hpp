#pragma once

// What several analyses say alike in their dossiers.

#include "model/analyses/analysis.hpp"

namespace kiso {

/// The moduli, the strain law if it applies, and how the method finds the ground's response.
Paragraphs explain_ground(Method method, bool strain_dependent);
Paragraphs explain_ground(const Field& model, Method method);
/// The ground, the raft and any piles.
Paragraphs explain_raft(const Field& model, Method method);
Paragraphs followed_by(Paragraphs paragraphs, const Paragraph& last);

/// What an analysis of elastic ground leaves out.
inline const Paragraph beyond_elasticity{
    say("Swelling, the creep of inorganic clay without a secondary_index, the stiffness of the building above, and "
        "the design of the concrete and the steel.")};

inline const Paragraph load_transfer{
    say("On top of the ground's elasticity, shaft and tip slip as the cube of the share of their limit that they "
        "carry. The slips at the limit were fitted to load tests. Slip is not recovered on unloading."),
    "s = sᵤ (f / fᵤ)³",
    {},
    R"(s = s_u \left(\frac{f}{f_u}\right)^3)"};

}  // namespace kiso
