#include "validation/cases/judge.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace kiso {
namespace {

bool is_narrow(const Check& check) {
  if (!check.envelope) return check.evidence != Evidence::assumed;
  const auto [low, high] = *check.envelope;
  return check.unsolved_samples == 0 &&
         (low == high || (low > 0 && high < 2 * low) || (high < 0 && low > 2 * high));
}

Verdict failure(Check& check, Message message) {
  check.message = std::move(message);
  return Verdict::fail;
}

Verdict decide(Check& check) {
  if (!check.recorded.empty()) return Verdict::recorded;
  if (check.in_series && !check.computed && check.unsolved_samples > 0) return Verdict::deviation;
  if (!check.computed || !check.expected || !std::isfinite(*check.computed)) {
    if (check.message.empty()) check.message = say("the result is not a finite number");
    check.computed.reset();
    return Verdict::error;
  }
  if (check.calibrates) return Verdict::calibration;
  const double computed = *check.computed, expected = *check.expected;
  const bool agrees = check.agrees();
  if (check.corrected) {
    if (agrees && check.kiso) return failure(check, say("it repeats the source's misprint"));
    if (agrees) return failure(check, say("the erratum no longer holds: the result matches the printed value"));
    if (Check::within(computed, *check.corrected, check.corrected_tolerance)) return Verdict::erratum;
    return failure(check, say("the erratum no longer holds: the result misses the corrected value"));
  }
  if (agrees && check.in_series) check.finding.clear();
  if (agrees && !check.finding.empty()) {
    return failure(check,
                   say("the deviation no longer holds: the result is within tolerance, so remove the finding"));
  }
  if (agrees && !check.echo.empty()) return Verdict::recorded;
  if (agrees && check.bare_zero) {
    check.message = say("an expected 0 has no size to take a tolerance from. State one, with its reason");
    return Verdict::inconclusive;
  }
  if (agrees && is_narrow(check)) return Verdict::pass;
  if (check.side && agrees) return Verdict::inconclusive;
  if (check.evidence == Evidence::assumed && !check.side) {
    const auto [low, high] = check.envelope.value_or(Interval{computed, computed});
    if (Check::within(std::clamp(expected, low, high), expected, check.tolerance)) return Verdict::inconclusive;
  }
  if (check.in_series)
    check.finding = check.side ? "One test of a series, which is judged by how often it is wrong."
                               : "One test of a series, which scatters and is judged by its bias.";
  if (check.finding.empty()) return failure(check, say("outside tolerance"));
  return check.kind == Kind::exact
             ? failure(check, say("outside tolerance, and an exact check is never a deviation"))
             : Verdict::deviation;
}

}  // namespace

double last_digit(std::string_view typed) {
  const size_t mark = std::min(typed.find_first_of("eE"), typed.size());
  const size_t point = typed.substr(0, mark).find('.');
  const double decimals = point == std::string_view::npos ? 0 : mark - point - 1;
  const auto exponent = mark < typed.size() ? leading_number(typed.substr(mark + 1)) : std::nullopt;
  return std::pow(10.0, (exponent ? exponent->value : 0) - decimals);
}

double default_tolerance(Kind kind, std::string_view typed, double expected) {
  switch (kind) {
    case Kind::exact:
      return expected == 0 ? 1e-9 : 1e-6 * std::abs(expected);
    case Kind::printed:
      return last_digit(typed) / 2;
    case Kind::numerical:
    case Kind::measured:
      return std::max(usual_tolerance(kind) * std::abs(expected), last_digit(typed));
  }
  return 0;
}

void judge(Check& check) { check.verdict = decide(check); }

std::string with_unit(const std::string& number, const std::string& unit) {
  return unit.empty() || unit == "-" ? number : number + " " + unit;
}

Message describe_move(double from, double to, const std::string& unit) {
  return say("moved from {} to {} ({})", rounded(from, 8), with_unit(rounded(to, 8), unit),
             from == 0 ? fmt::format("{:+.3g}", to) : fmt::format("{:+.3g} %", 100 * (to - from) / std::abs(from)));
}

Message describe(const Check& check) {
  const Message named = verbatim(check.quantity + (check.where.empty() ? "" : " (" + check.where + ")") + ": ");
  if (!check.computed) return named + check.message;
  const std::string computed = with_unit(rounded(*check.computed, 7), check.unit);
  std::vector<Message> findings;
  if (check.failed())
    findings.push_back(check.side ? say("computed {}, expected {}: {}", computed, check.typed, check.message)
                                  : say("computed {}, expected {} ± {}: {}", computed, check.typed,
                                        rounded(check.tolerance, 2), check.message));
  if (check.pinned) findings.push_back(describe_move(*check.pinned, *check.computed, check.unit));
  return named + listed(findings, say("; "));
}

}  // namespace kiso
