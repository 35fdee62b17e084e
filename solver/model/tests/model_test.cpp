#include "model/model.hpp"

#include "io/tests/support.hpp"

namespace kiso {
namespace {

using testing::AllOf;
using testing::HasSubstr;

const std::string footing = "analysis = 'contact'\n[footing]\nblocks = [[4, 2]]\n[load]\nvertical = 80\nx = 2\n";
const std::string settlement =
    "analysis = 'settlement'\nmethod = 'simplified'\n[ground]\nlayers = 'layers.csv'\n[[loads]]\nx = [0, 9]\ny = "
    "[0, 9]\npressure = 90\n";

class Model : public WithFiles {
 protected:
  double value(const std::string& text, const char* name, const SolveOptions& options = {}) {
    return solve_model(put("m.toml", text), options).results.find(name)->numbers.at(0);
  }
  std::string refused(const std::string& text, std::string_view from = "\n", std::string_view to = "\n") {
    return refusal([&] { solve_model(put("m.toml", replace_all(text, from, to))); });
  }
};

TEST(Analyses, AreDeclaredWhole) {
  for (const Analysis& analysis : analyses()) {
    SCOPED_TRACE(analysis.name);
    EXPECT_TRUE(analysis.read != nullptr && analysis.explain != nullptr && !analysis.methods.empty());
    EXPECT_FALSE(analysis.leaves_out.text.empty());
    for (const Names& others : {analysis.builds_on, analysis.shares_evidence_with}) {
      for (const std::string_view other : others) EXPECT_NE(find_analysis(other), nullptr) << other;
    }
    EXPECT_TRUE(analysis.chooses.empty() || find_analysis(analysis.chooses) != nullptr);
    for (const ResultSpec& spec : analysis.glossary.results) {
      EXPECT_EQ(analysis.glossary.result(spec.name), &spec) << spec.name << " is declared twice";
      EXPECT_TRUE(spec.meaning.ends_with('.') && parse_unit(spec.unit.stored)) << spec.name;
      const size_t dot = spec.name.find('.');
      EXPECT_TRUE(dot == std::string_view::npos || analysis.glossary.table(spec.name.substr(0, dot))) << spec.name;
    }
  }
}

TEST(Analyses, CannotGiveAResultThatTheyDoNotDeclare) {
  Results results{.glossary = &analyses()[0].glossary};
  EXPECT_THROW(results.add("safety_factor", 1.5), std::logic_error);
}

TEST_F(Model, APointThatTheMeshCannotResolveEarnsAWarning) {
  const auto warnings = [&](const std::string& point) {
    return solve_model(put("m.toml",
                           "analysis = 'settlement'\nmethod = 'fem'\nmesh.spacing = 0.5\n"
                           "ground.layers = [{thickness = 9, modulus = 2e4, poisson = 0.3}]\n"
                           "loads = [{x = 0, y = 0, force = 90}]\npoints = [" +
                               point + "]\n"))
        .results.cautions.texts();
  };
  EXPECT_THAT(warnings("[1, 0]"), testing::Contains(HasSubstr("bricks of 0.5 m")));
  EXPECT_THAT(warnings("[3, 0]"), testing::IsEmpty());
}

TEST_F(Model, BadInputNamesTheFileTheLineAndTheRemedy) {
  EXPECT_THAT(refused(footing, "vertical", "vertcal"),
              AllOf(HasSubstr("m.toml:5"), HasSubstr("Did you mean \"vertical\"")));
  EXPECT_THAT(refused(footing, "analysis", "analysys"), HasSubstr("Did you mean \"analysis\""));
  EXPECT_THAT(refused(footing, "80", "'80 mm'"),
              AllOf(HasSubstr("m.toml:5: load.vertical"), HasSubstr("wrong dimension")));
  EXPECT_THAT(refused(footing, "80", "nan"), HasSubstr("load.vertical: must be a finite number"));
  EXPECT_THAT(refused(footing, "80", "80 kN"), HasSubstr("m.toml:5: not valid TOML"));
  EXPECT_THAT(refused(footing, "[4,", "[-4,"), HasSubstr("footing.blocks[0][0]: must be greater than zero"));
  EXPECT_THAT(refused(footing, "blocks = [[4, 2]]", "outlines = [[[0,0],[4,3],[4,0],[0,2]]]"),
              HasSubstr("m.toml:3: footing.outlines: outline 1 crosses"));
  EXPECT_THAT(refused("method = 'fem'\n" + footing), HasSubstr("cannot answer"));
  EXPECT_THAT(refused(settlement), HasSubstr("m.toml:4: ground.layers: the file \"layers.csv\" does not exist"));
  put("layers.csv", "thickness,modulus,poisson\n5,1e4,0.3\n5,1e4,0.7\n");
  EXPECT_THAT(refused(settlement), HasSubstr("layers.csv:3: ground.layers[1].poisson: must be from 0 to 0.5"));
}

TEST_F(Model, ANewerFormatIsRefusedBeforeItsNewKeys) {
  EXPECT_THAT(refused("format = 2\nnovelty = 1\n" + footing), HasSubstr("format 2, from a newer kiso"));
}

TEST_F(Model, DepthsServeForThicknessesAndMustAgreeWithThem) {
  put("layers.csv", "thickness,modulus,poisson\n2,1e4,0.3\n5,3e4,0.4\n");
  const double clean = value(settlement, "max_settlement");
  put("layers.csv", "深度(m),E (MPa),ポアソン比\n2,10,0.3\n7,30,0.4\n");
  EXPECT_EQ(value(settlement, "max_settlement"), clean);
  put("layers.csv", "from,to,modulus,poisson\n0,2,1e4,0.3\n3,7,3e4,0.4\n");
  EXPECT_THAT(refused(settlement), HasSubstr("without gaps"));
}

TEST_F(Model, ExtendsMergesTablesAndRefusesACircle) {
  put("base/a.toml", footing);
  EXPECT_DOUBLE_EQ(value("extends = 'base/a.toml'\n[load]\nvertical = 160\n", "max_pressure"), 20);
  EXPECT_THAT(refused("extends = 'm.toml'"), HasSubstr("circle"));
}

TEST_F(Model, OverridesReachTableCells) {
  put("layers.csv", "thickness,modulus,poisson\n2,1e4,0.3\n5,3e4,0.4\n");
  const double nominal = value(settlement, "max_settlement");
  EXPECT_DOUBLE_EQ(value(settlement, "max_settlement", {.overrides = {{{"ground.layers.modulus"}, 2, true}}}),
                   nominal / 2);
}

}  // namespace
}  // namespace kiso
