#include "model/model.hpp"

#include "io/tests/support.hpp"
#include "model/readers/soil_names.hpp"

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

TEST_F(Model, EveryExampleSolves) {
  int count = 0;
  for (const auto& entry : fs::directory_iterator(fs::path(KISO_SOURCE) / "examples")) {
    if (entry.path().extension() != ".toml") continue;
    const Results results = solve_model(entry.path()).results;
    EXPECT_GT(results.values.size() + results.columns.size(), 0) << entry.path();
    ++count;
  }
  EXPECT_GE(count, 3);
}

TEST_F(Model, APointThatTheMeshCannotResolveEarnsAWarning) {
  const auto warnings = [&](const std::string& point) {
    return solve_model(put("m.toml",
                           "analysis = 'settlement'\nmethod = 'fem'\nmesh.spacing = 0.5\n"
                           "ground.layers = [{thickness = 9, modulus = 2e4, poisson = 0.3}]\n"
                           "loads = [{x = 0, y = 0, force = 90}]\npoints = [" +
                               point + "]\n"))
        .results.warnings;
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

TEST(SoilNames, GoByThePrincipalConstituent) {
  for (const char* name :
       {"sand", "シルト質砂", "礫混じり細砂", "Dense clayey SAND with gravel", "silty sand with clay lenses"}) {
    EXPECT_EQ(soil_class(name), Soil::sand) << name;
  }
  for (const char* name : {"砂質シルト", "粘性土", "Firm sandy CLAY. Gravel is flint.", "CLAY"})
    EXPECT_EQ(soil_class(name), Soil::clay) << name;
  for (const char* name : {"砂礫", "玉石混じり礫"}) EXPECT_EQ(soil_class(name), Soil::gravel) << name;
  for (const char* name : {"砂岩", "盛土", "砂・シルト互層", "Weak SANDSTONE with clay", "sandy"})
    EXPECT_FALSE(soil_class(name)) << name;
}

}  // namespace
}  // namespace kiso
