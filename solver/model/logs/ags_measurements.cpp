// Velocities, cone readings and laboratory tests.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "model/logs/ags_parts.hpp"

namespace kiso {
namespace {

struct MeasuredHeading {
  std::string_view heading;  ///< It starts with its group's name.
  Property property;
  std::string_view usual_unit;
  double factor = 1;
};

/// qu is twice the undrained strength, and equals the deviator stress at failure.
constexpr double qu_per_su = 2;

const std::vector<MeasuredHeading> measured_headings{{"SCPT_FRES", Property::fs, "MPa"},
                                                     {"STCN_RES", Property::qc, "MPa"},
                                                     {"STCN_FRES", Property::fs, "kPa"},
                                                     {"CPTT_FS", Property::fs, "kPa"},
                                                     {"GRAG_FINE", Property::fines, "%"},
                                                     {"LDEN_BDEN", Property::unit_weight, "Mg/m3"},
                                                     {"CLSS_BDEN", Property::unit_weight, "Mg/m3"},
                                                     {"CONG_BDEN", Property::unit_weight, "Mg/m3"},
                                                     {"TRIT_BDEN", Property::unit_weight, "Mg/m3"},
                                                     {"TRIX_BDEN", Property::unit_weight, "Mg/m3"},
                                                     {"TRIT_CU", Property::qu, "kPa", qu_per_su},
                                                     {"TRIG_CU", Property::qu, "kPa", qu_per_su},
                                                     {"IVAN_IVAN", Property::qu, "kPa", qu_per_su},
                                                     {"LVAN_VNPK", Property::qu, "kPa", qu_per_su},
                                                     {"RUCS_UCS", Property::qu, "MPa"},
                                                     {"TREG_PHI", Property::friction_angle, "deg"},
                                                     {"TREG_COH", Property::cohesion, "kPa"},
                                                     {"SHBG_PHI", Property::friction_angle, "deg"},
                                                     {"SHBG_PCOH", Property::cohesion, "kPa"},
                                                     {"CONG_IVR", Property::void_ratio, "-"},
                                                     {"CONG_PRCP", Property::yield_stress, "kPa"}};

std::optional<double> depth_of(const AgsRecord& record) {
  for (const std::string& heading :
       {record.group->name + "_DPTH", std::string("SPEC_DPTH"), std::string("SAMP_TOP")}) {
    if (const auto depth = record.length(heading)) return depth;
  }
  return std::nullopt;
}

/// What tells one specimen from another, in all the groups of its test.
std::string specimen_of(const AgsRecord& record) {
  return fmt::format("{}|{}|{}|{}", record.text("SAMP_TOP"), record.text("SAMP_REF"), record.text("SPEC_REF"),
                     record.text("SPEC_DPTH"));
}

class MeasurementReader {
 public:
  MeasurementReader(const AgsHole& hole, BoringLog& log) : hole_(hole), log_(log) {
    for (const std::string_view group : {"TRIG", "TREG", "SHBG", "CONG"}) {
      for (const AgsRecord& record : hole[group]) {
        const std::string condition = lower(record.text(std::string(group) + "_COND"));
        if (condition.starts_with("rem") || condition.starts_with("rec") || condition.starts_with("comp"))
          remoulded_.insert(specimen_of(record));
        if (group == "TRIG") triaxial_kinds_[specimen_of(record)] = lower(record.text("TRIG_TYPE"));
      }
    }
    if (!remoulded_.empty()) log.warnings.emplace_back(say("tests on remoulded samples are left out."));
  }

  void read_plain_values() {
    for (const MeasuredHeading& one : measured_headings) {
      for (const AgsRecord& record : hole_[one.heading.substr(0, 4)]) add(record, one);
    }
  }

  /// The resistance that is corrected for the water's pressure, where it is given.
  void read_cones() {
    for (const AgsRecord& record : hole_["SCPT"])
      add(record, {record.number("SCPT_QT") ? "SCPT_QT" : "SCPT_RES", Property::qc, "MPa"});
    for (const AgsRecord& record : hole_["CPTT"])
      add(record, {record.number("CPTT_QT") ? "CPTT_QT" : "CPTT_QC", Property::qc, "MPa"});
  }

  void read_velocities() {
    for (const AgsRecord& record : hole_["ISTA"]) {
      const std::string wave = lower(record.text("ISTA_WVTY"));
      const auto top = record.length("ISTA_TOP");
      if (record.text("ISTA_WVL").empty() || lower(record.text("ISTA_IVAL")).starts_with('y')) continue;
      if (!top || (!wave.starts_with('s') && !wave.starts_with('p') && !wave.starts_with("comp"))) {
        log_.warnings.push_back(
            say("line {}: the velocity lacks its depth or its kind of wave, and is left out.", record.row->line));
        continue;
      }
      const MeasuredHeading velocity{"ISTA_WVL", wave.starts_with('s') ? Property::vs : Property::vp, "m/s"};
      log_.measurements.push_back(
          {velocity.property, *top, record.length("ISTA_BASE"), value_of(record, velocity)});
    }
  }

  /// What passes the 63 or 75 µm sieve, for a sample without a summary.
  void read_gradings() {
    constexpr double finest = 0.06, coarsest = 0.08;
    std::map<std::string, bool> done;
    for (const AgsRecord& record : hole_["GRAG"])
      done[specimen_of(record)] = record.number("GRAG_FINE").has_value();
    for (const std::string group : {"GRAT", "GRAD"}) {
      for (const AgsRecord& record : hole_[group]) {
        const auto size = record.number(group + "_SIZE");
        if (size >= finest && size <= coarsest && !std::exchange(done[specimen_of(record)], true))
          add(record, {group + "_PERP", Property::fines, "%"});
      }
    }
  }

  /// AGS3 keeps total and effective stress tests in the same groups.
  void read_triaxial_tests() {
    for (const AgsRecord& record : hole_["TRIG"]) {
      if (!is_effective(record)) continue;
      add(record, {"TRIG_PHI", Property::friction_angle, "deg"});
      add(record, {"TRIG_COH", Property::cohesion, "kPa"});
    }
    for (const AgsRecord& record : hole_["TRIX"]) {
      if (!is_effective(record))
        add(record, record.number("TRIX_CU") ? MeasuredHeading{"TRIX_CU", Property::qu, "kPa", qu_per_su}
                                             : MeasuredHeading{"TRIX_DEVF", Property::qu, "kPa"});
    }
    for (const AgsRecord& record : hole_["TRIT"]) {
      if (record.text("TRIT_CU").empty()) add(record, {"TRIT_DEVF", Property::qu, "kPa"});
    }
  }

  void read_oedometers() {
    std::map<std::string, std::vector<AgsRecord>> specimens;
    for (const AgsRecord& record : hole_["CONS"]) specimens[specimen_of(record)].push_back(record);
    for (auto& [specimen, steps] : specimens) {
      std::ranges::stable_sort(steps, {},
                               [](const AgsRecord& step) { return step.number("CONS_INCN").value_or(0); });
      if (!remoulded_.contains(specimen)) read_load_steps(steps);
    }
  }

 private:
  bool is_effective(const AgsRecord& record) const {
    const auto kind = triaxial_kinds_.find(specimen_of(record));
    return kind != triaxial_kinds_.end() && kind->second.starts_with('c');  // consolidated: CU, CD and their like
  }

  static double value_of(const AgsRecord& record, const MeasuredHeading& one) {
    const std::string stated = record.unit(one.heading);
    const std::string_view unit = stated.empty()                     ? one.usual_unit
                                  : lower(stated).starts_with("deg") ? "deg"
                                                                     : std::string_view(stated);
    const auto number = record.number(one.heading);
    // A row of nines marks a test that failed. A cone or a wave passes through such numbers by chance.
    const bool continuous = is_cone(one.property) || one.property == Property::vs || one.property == Property::vp;
    if (!continuous && (number == 999.0 || number == 999.9 || number == 9999.0 || number == 99999.0)) return NAN;
    return number ? one.factor * convert(*number, unit, spec_of(one.property).unit.stored).value_or(NAN) : NAN;
  }

  void add(const AgsRecord& record, const MeasuredHeading& one) {
    const bool classifies = one.property == Property::fines || is_cone(one.property);
    if (record.text(one.heading).empty() || (!classifies && remoulded_.contains(specimen_of(record)))) return;
    log_.measurements.push_back({one.property, depth_of(record).value_or(-1), std::nullopt, value_of(record, one)});
  }

  /// Cc is the steepest loading step of the e–log p curve. Unloading steps are passed over.
  void read_load_steps(const std::vector<AgsRecord>& steps) {
    double stress = 0, steepest = 0;
    for (const AgsRecord& step : steps) {
      const auto next = step.number("CONS_INCF"), start = step.number("CONS_IVR"), end = step.number("CONS_INCE");
      if (next && *next <= stress) continue;
      if (next && start && end && stress > 0)
        steepest = std::max(steepest, (*start - *end) / std::log10(*next / stress));
      stress = next.value_or(stress);
      add(step, {"CONS_INMV", Property::mv, "m2/MN"});
      add(step, {step.number("CONS_CVRT")   ? "CONS_CVRT"
                 : step.number("CONS_CVLG") ? "CONS_CVLG"
                                            : "CONS_INCV",
                 Property::cv, "m2/yr"});
    }
    if (hole_["CONG"].empty() || !hole_["CONG"].front().number("CONG_IVR"))
      add(steps.front(), {"CONS_IVR", Property::void_ratio, "-"});
    if (steepest > 0)
      log_.measurements.push_back(
          {Property::compression_index, depth_of(steps.front()).value_or(-1), std::nullopt, steepest});
  }

  const AgsHole& hole_;
  BoringLog& log_;
  std::set<std::string> remoulded_;
  std::map<std::string, std::string> triaxial_kinds_;
};

}  // namespace

void read_ags_measurements(const AgsHole& hole, BoringLog& log) {
  MeasurementReader reader(hole, log);
  reader.read_plain_values();
  reader.read_cones();
  reader.read_velocities();
  reader.read_gradings();
  reader.read_triaxial_tests();
  reader.read_oedometers();
}

}  // namespace kiso
