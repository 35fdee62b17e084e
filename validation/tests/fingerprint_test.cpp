#include "validation/run/fingerprint.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <random>

#include "io/tests/support.hpp"

namespace kiso {
namespace {

using testing::HasSubstr;

std::vector<Fingerprint> fingerprints(std::vector<double> forces, double sway = 0, double iterations = 1) {
  static const Glossary glossary{{diagnostic("iterations", units::none, "")}};
  Results results{.glossary = &glossary};
  results.values = {{"sway", "kN", "kN", {sway}}, {"iterations", "-", "-", {iterations}}};
  results.columns = {{"piles.force", "kN", "kN", std::move(forces)}};
  return fingerprints_of(results);
}

std::string changes(const std::vector<Fingerprint>& pinned, const std::vector<Fingerprint>& now) {
  std::string text;
  for (const Difference& found : differences(pinned, now)) text += found.name + ": " + found.change.text() + "\n";
  return text;
}

TEST(Fingerprint, SaysWhatMoved) {
  const auto pinned = fingerprints({100, 200, 300}, 5);
  EXPECT_EQ(changes(pinned, fingerprints({100, 200, 300}, -5)), "sway: moved from 5 to -5 kN (-200 %)\n");
  EXPECT_THAT(changes(pinned, fingerprints({100, 200, 330}, 5)), HasSubstr("from 300 to 330 kN (+10 %)"));
  EXPECT_THAT(changes(pinned, fingerprints({100, 300}, 5)), HasSubstr("from 3 to 2"));
  EXPECT_EQ(changes(pinned, fingerprints({}, 5)), "piles.force: it is no longer a result\n");
}

TEST(Fingerprint, IgnoresRoundingAboutZeroAndTheIterationCount) {
  EXPECT_EQ(changes(fingerprints({1e4}, 1e-7, 12), fingerprints({1e4}, -3e-7, 13)), "");
  EXPECT_NE(changes(fingerprints({1e4}, 0), fingerprints({1e4}, 0.01)), "");
}

TEST(Fingerprint, SeesAChangeInAnyRowButNotRounding) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> force(100, 1000), rounding(-1e-8, 1e-8);
  for (int trial = 0; trial < 200; ++trial) {
    std::vector<double> forces(2 + random() % 400);
    std::generate(forces.begin(), forces.end(), [&] { return force(random); });
    const std::vector<Fingerprint> pinned = Json::parse(Json(fingerprints(forces)).dump());
    auto noisy = forces, nudged = forces, reversed = forces;
    for (double& value : noisy) value *= 1 + rounding(random);
    nudged[random() % nudged.size()] -= 1;
    std::reverse(reversed.begin(), reversed.end());
    EXPECT_EQ(changes(pinned, fingerprints(noisy)), "");
    EXPECT_NE(changes(pinned, fingerprints(nudged)), "");
    EXPECT_NE(changes(pinned, fingerprints(reversed)), "");
  }
}

/// Stored baselines hold these sums. The generator's first two numbers are 48271 and 182605794.
TEST(Fingerprint, WeightsStayAsStored) {
  const double first = -(0.5 + 48271 / 2147483647.0), second = 0.5 + 182605794 / 2147483647.0;
  EXPECT_NEAR(fingerprints({3, 7}).back().checksum, (3 * first + 7 * second) / std::sqrt(2), 1e-14);
}

}  // namespace
}  // namespace kiso
