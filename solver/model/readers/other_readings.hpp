#pragma once

// The ground with a doubt taken the other way. docs/approval.md has the rules.

#include "io/field.hpp"
#include "kiso/liquefaction.hpp"

namespace kiso {

/// One change of an OtherReading.
Node change_at(const std::string& path, Node value);
/// The model with those changes. Its tables must be written out.
void apply(const OtherReading& reading, Node& model);

/// A layer as it was read, with the penetration tests in it.
class LayerInDoubt {
 public:
  /// `tests` are all those of the `log`, in its order. The row and the layer must outlive it.
  LayerInDoubt(const Field& row, const Layer& layer, double top, const Field& log,
               const std::vector<BlowCount>& tests);

  /// As each other class that its name allows.
  std::vector<OtherReading> other_classes() const;
  /// As fill that was tipped and left: very soft clay, and very loose sand.
  std::vector<OtherReading> uncompacted() const;
  /// With a value that the log leaves in doubt at its least.
  std::vector<OtherReading> at_its_least(std::string_view key) const;
  std::vector<OtherReading> with_most_creep() const;

 private:
  void set(OtherReading& reading, std::string_view key, Node value) const;
  bool is_estimate(std::string_view key) const;
  OtherReading as_soil(Soil soil, Message what) const;
  OtherReading with_blows(Soil soil, double n_value, OtherReading reading) const;

  const Field& row_;
  const Layer& layer_;
  std::string notes_;
  std::vector<std::pair<std::string, double>> tests_;  ///< The key and the N of each.
};

}  // namespace kiso
