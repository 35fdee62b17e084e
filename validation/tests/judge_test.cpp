#include "validation/cases/judge.hpp"

#include <cmath>
#include <csignal>
#include <thread>

#include "io/tests/support.hpp"
#include "validation/cases/quantity.hpp"
#include "validation/run/statistics.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

using testing::HasSubstr;

Verdict verdict(Check check, double computed) {
  check.expected = 10;
  check.tolerance = 1;
  check.corrected_tolerance = 1;
  check.computed = computed;
  judge(check);
  return check.verdict;
}

TEST(Judge, ToleranceFollowsTheDigitsAsTyped) {
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::printed, "2.610", 2.61), 0.0005);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::printed, "1.16E+05", 116000), 500);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::printed, "-200", -200), 0.5);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::numerical, "6", 6), 1);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::numerical, "52", 52), 5.2);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::measured, "-16", -16), 4);
  EXPECT_DOUBLE_EQ(default_tolerance(Kind::exact, "2", 2), 2e-6);
}

TEST(Judge, ATiePassesAndAHairMoreFails) {
  Check check{.expected = 1.387, .tolerance = 0.0005, .computed = 1.3865};
  judge(check);
  EXPECT_EQ(check.verdict, Verdict::pass);
  EXPECT_EQ(verdict({}, 11.000001), Verdict::fail);
}

TEST(Judge, NanAndInfinityAreErrorsWhateverTheRowClaims) {
  for (const double bad : {double{NAN}, HUGE_VAL, -HUGE_VAL}) {
    for (const Check& check :
         {Check{}, Check{.finding = "known"}, Check{.corrected = 20}, Check{.calibrates = true}}) {
      EXPECT_EQ(verdict(check, bad), Verdict::error);
    }
  }
}

TEST(Judge, AFindingOrAnErratumThatNoLongerHoldsFails) {
  EXPECT_EQ(verdict({.finding = "known"}, 15), Verdict::deviation);
  EXPECT_EQ(verdict({.finding = "known"}, 10), Verdict::fail);
  EXPECT_EQ(verdict({.kind = Kind::exact, .finding = "known"}, 15), Verdict::fail);
  EXPECT_EQ(verdict({.corrected = 20}, 20), Verdict::erratum);
  EXPECT_EQ(verdict({.corrected = 20}, 10), Verdict::fail);
  EXPECT_EQ(verdict({.corrected = 20}, 15), Verdict::fail);
}

TEST(Judge, AssumedInputsPassOnlyWithANarrowEnvelope) {
  const auto with = [](double low, double high) {
    return Check{.evidence = Evidence::assumed, .envelope = Interval{low, high}};
  };
  EXPECT_EQ(verdict(with(7, 13.9), 10), Verdict::pass);
  EXPECT_EQ(verdict(with(7, 14), 10), Verdict::inconclusive);
  EXPECT_EQ(verdict(with(-1, 11), 10), Verdict::inconclusive);
  EXPECT_EQ(verdict(with(11, 15), 14), Verdict::inconclusive);
  EXPECT_EQ(verdict(with(11.1, 15), 14), Verdict::fail);
  Check overturning = with(9, 11);
  overturning.unsolved_samples = 1;
  EXPECT_EQ(verdict(overturning, 10), Verdict::inconclusive);
}

TEST(Quantity, NamesRowsSumsAndRatiosWithTheirDimensions) {
  Results results;
  results.add("settlement", units::displacement, 0.02);
  results.add("piles.force", units::force, std::vector{100.0, 300.0});
  EXPECT_DOUBLE_EQ(evaluate(results, "settlement", "mm"), 20);
  EXPECT_DOUBLE_EQ(evaluate(results, "piles.force[1] / sum(piles.force)", "%"), 75);
  EXPECT_DOUBLE_EQ(evaluate(results, "1 MN - min(piles.force)", "kN"), 900);
  EXPECT_THAT(refusal([&] { evaluate(results, "settlement", "kN"); }), HasSubstr("wrong dimension"));
  EXPECT_THAT(refusal([&] { evaluate(results, "setlement", "m"); }), HasSubstr("Did you mean"));
  EXPECT_THAT(refusal([&] { evaluate(results, "piles.force[2]", "kN"); }), HasSubstr("[0] to [1]"));
  EXPECT_THAT(refusal([&] { evaluate(results, "settlement / 0", "m"); }), HasSubstr("finite"));
  EXPECT_THAT(refusal([&] { evaluate(results, "20 mm", "mm"); }), HasSubstr("names no result"));
}

TEST(Sweep, ReachesEveryCornerAndFillsEveryStratum) {
  const auto points = sweep_points(2, 8);
  ASSERT_EQ(points.size(), 4 + 4 + 8);
  EXPECT_EQ(points, sweep_points(2, 8));
  EXPECT_THAT(points, testing::Contains(testing::ElementsAre(0.0, 1.0)));
  std::vector<int> strata;
  for (size_t k = 8; k < 16; ++k) strata.push_back(static_cast<int>(8 * *points[k][1]));
  EXPECT_THAT(strata, testing::UnorderedElementsAre(0, 1, 2, 3, 4, 5, 6, 7));
}

TEST(Statistics, BiasIsGeometricAndCalibrationCountsNowhere) {
  const auto check = [](double computed, Verdict outcome) {
    return Check{.quantity = "max_settlement",
                 .expected = 10,
                 .kind = Kind::measured,
                 .computed = computed,
                 .verdict = outcome};
  };
  const kiso::Run run{.cases = {{.id = "a",
                                 .building = "T",
                                 .models = {{.analysis = "raft"}},
                                 .checks = {check(20, Verdict::deviation), check(99, Verdict::calibration)}},
                                {.id = "b", .building = "T", .checks = {check(5, Verdict::fail)}}}};
  const Statistic statistic = statistics(run).at(0);
  EXPECT_EQ(statistic.unsafe, "low");
  EXPECT_EQ(statistic.count, 2);
  EXPECT_EQ(statistic.buildings, 1);
  EXPECT_NEAR(statistic.bias, 1, 1e-12);
  EXPECT_NEAR(*statistic.scatter, std::sqrt(2) * std::log(2), 1e-12);
}

TEST(Workers, AJobThatThrowsCrashesOrHangsSparesTheOthers) {
  std::vector<Outcome> outcomes(6);
  run_jobs({.count = outcomes.size(),
            .run =
                [](size_t job) {
                  if (job == 0) throw NoSolution("overturns");
                  if (job == 1) std::raise(SIGKILL);
                  if (job == 2) std::this_thread::sleep_for(std::chrono::hours(1));
                  return std::string(job * 200'000, 'x');
                },
            .seconds = [](size_t job) { return job == 2 ? 0.1 : 600; },
            .finished = [&](size_t job, Outcome outcome) { outcomes[job] = std::move(outcome); }},
           2);
  EXPECT_EQ(outcomes[0].status, Outcome::Status::no_solution);
  EXPECT_THAT(outcomes[1].failure.text(), HasSubstr("crashed"));
  EXPECT_THAT(outcomes[2].failure.text(), HasSubstr("timed out"));
  for (size_t job = 3; job < 6; ++job) EXPECT_EQ(outcomes[job].text.size(), job * 200'000);
}

}  // namespace
}  // namespace kiso
