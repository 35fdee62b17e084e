#include <nlohmann/json.hpp>

#include "io/tests/support.hpp"
#include "model/analyses/analysis.hpp"
#include "validation/approval/differences.hpp"
#include "validation/approval/limits.hpp"

namespace kiso {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class BareLimit : public WithFiles {
 protected:
  bool met(const std::string& name) {
    static const Glossary glossary{{resistance("safety_factor", units::none, ""),
                                    demand("min_gap", units::none, ""), neutral("share", units::none, "")}};
    Results results{.glossary = &glossary};
    results.add(name, 1.2);
    const Node model = read_toml(put("m.toml", "limits." + name + " = 1.5"));
    const JudgedLimit limit = judge_limits(Field(model, reading), results).at(0);
    return utilisation_of(limit.value(), limit.allowed, limit.at_least) <= 1;
  }
  Reading reading;
};

TEST_F(BareLimit, HoldsTheWayThatTheResultDeclaresWhateverItsName) {
  EXPECT_FALSE(met("safety_factor"));
  EXPECT_TRUE(met("min_gap"));
  EXPECT_THAT(reading.cautions.texts(), IsEmpty());
  EXPECT_TRUE(met("share"));
  EXPECT_THAT(reading.cautions.texts(), ElementsAre(HasSubstr("no safe side")));
}

TEST_F(BareLimit, MeantAtMostInTheFirstEdition) {
  Node model = read_toml(put("m.toml", "analysis = 'contact'\nlimits.contact_area = 40"));
  Results results{.glossary = &find_analysis("contact")->glossary};
  results.add("contact_area", 26.0);
  EXPECT_TRUE(judge_limits(Field(model, reading), results).at(0).is_exceeded_by(26));
  apply_defaults_of(first_edition, model);
  EXPECT_FALSE(judge_limits(Field(model, reading), results).at(0).is_exceeded_by(26));
}

TEST(Utilisation, IsAboveOneExactlyBeyondTheLimitWhateverTheSigns) {
  for (const double allowed : {-5.0, 0.0, 3.0}) {
    for (const double value : {-9.0, -5.0, -1.0, 0.0, 1.0, 3.0, 8.0}) {
      EXPECT_EQ(utilisation_of(value, allowed, false) > 1, value > allowed) << value << " " << allowed;
      EXPECT_EQ(utilisation_of(value, allowed, true) > 1, value < allowed) << value << " " << allowed;
    }
  }
}

Json review_with(double shear, double load = 100) {
  const Json limit{{"name", "max_shear"}, {"quantity", "max_shear"},
                   {"value", shear},      {"limit", 50},
                   {"unit", "kN"},        {"exceeded_by", Json::array()},
                   {"at_least", false},   {"verdict", shear <= 50 ? "pass" : "fail"}};
  return {{"analysis", "lateral"},
          {"method", "simplified"},
          {"project", Json::object()},
          {"inputs", Json::array()},
          {"values", {{"max_shear", shear}, {"total_load", load}}},
          {"tables", Json::object()},
          {"limits", Json::array({limit})},
          {"opinions", Json::array()},
          {"sweep", {{"inputs", Json::array()}, {"points", Json::array()}}}};
}

const std::vector<Correction> declared{
    {.edition = 2, .results = {"*_shear"}, .why = verbatim("It was the head's."), .factor = 20}};

std::vector<std::string> faults_of(const Json& stored, const Json& fresh) {
  return texts_of(differences(stored, fresh, declared).faults);
}

TEST(Differences, ACorrectedResultIsReportedAndIsNoFault) {
  const Differences found = differences(review_with(7), review_with(108), declared);
  EXPECT_THAT(found.faults, IsEmpty());
  EXPECT_THAT(texts_of(found.corrected),
              testing::Contains(HasSubstr("is 7 in the dossier, but computes as 108. It was the head's.")));
}

TEST(Differences, ACorrectionExcusesNoOtherResultAndNoLaterEdition) {
  EXPECT_THAT(faults_of(review_with(7, 90), review_with(108)), ElementsAre(HasSubstr("total_load")));
  Json later = review_with(7);
  later["edition"] = 2;
  EXPECT_THAT(faults_of(later, review_with(108)), testing::Contains(HasSubstr("max_shear")));
}

TEST(Differences, ACorrectionExcusesNothingBeyondItsBound) {
  EXPECT_THAT(faults_of(review_with(5.5), review_with(108)), IsEmpty());
  EXPECT_THAT(faults_of(review_with(5.3), review_with(108)),
              testing::Contains(HasSubstr("a factor of 20 at most")));
  EXPECT_THAT(faults_of(review_with(-7), review_with(108)), testing::Contains(HasSubstr("a factor of 20 at most")));
}

TEST(Differences, ACorrectionExcusesNoForgedLimitOrVerdict) {
  Json forged = review_with(70);
  forged["limits"][0]["verdict"] = "pass";
  EXPECT_THAT(faults_of(forged, review_with(108)), ElementsAre(HasSubstr("verdict")));
  forged["limits"][0]["limit"] = 80;
  EXPECT_THAT(faults_of(forged, review_with(108)), ElementsAre(HasSubstr("limit is 80")));
}

}  // namespace
}  // namespace kiso
