#pragma once

// All that the rest of kiso knows of an analysis. Each is declared in its own file, and named in list.inc.

#include "model/analyses/task.hpp"
#include "model/readers/plausible.hpp"

namespace kiso {

/// Text for the dossier.
struct Paragraph {
  Message text;
  std::string_view equation;
  Message source;
  std::string_view typeset;  ///< The equation in TeX.
};
using Paragraphs = std::vector<Paragraph>;

/// The keys that a cross-check on a finer mesh halves.
struct FinerMesh {
  Names always;
  Names under_fem;
};

struct Analysis {
  std::string_view name;
  /// Those that can answer it, each in a way of its own. The first is the default, but see below. Where the papers
  /// have no error to keep, `as_published` is left out, and is an alias of `simplified`.
  std::vector<Method> methods;
  Names keys;  ///< At the top of its model file.
  Task (*read)(const Field& model, Method method);
  Glossary glossary;
  PlausibleRanges plausible;  ///< For its own keys. The shared readers have theirs.

  /// Whether the finite elements are the default on ground that is strain dependent or has blocks.
  bool prefers_fem = false;

  /// The analyses whose mechanics it uses. A dossier runs their reference cases, and those that they build on.
  Names builds_on;
  /// The analyses that predict the same thing. Their cases also count for its range and its measured buildings.
  Names shares_evidence_with;
  /// Whether the limit states use it, so that its reference cases count for any design that has them.
  bool serves_limit_states = false;
  /// If it chooses a design, which it attaches as design.toml: the analysis of that model, which is what is
  /// reviewed.
  std::string_view chooses;
  FinerMesh refinement;

  Paragraphs (*explain)(const Field& model, Method method);  ///< The method, as it applies to this model.
  Paragraph leaves_out;

  /// The quantity under which the validation report gathers all its results. If empty, each goes by its own kind.
  std::string_view subject;
};

/// The method that a name stands for in this analysis.
Method unaliased(const Analysis& analysis, Method method);

const std::vector<Analysis>& analyses();
/// Null if there is none of this name.
const Analysis* find_analysis(std::string_view name);

/// Such as "settlement" or "pile force": the kind of quantity that a result is.
std::string_view topic_of(const Analysis& analysis, const ResultSpec& spec);

/// As results_from_json, with the glossary of their analysis.
Results declared_results(const Json& json);

}  // namespace kiso
