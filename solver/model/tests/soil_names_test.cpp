#include "model/readers/soil_names.hpp"

#include <gtest/gtest.h>

#include <random>

namespace kiso {
namespace {

void expect_class(const Names& names, Soil soil) {
  for (const std::string_view name : names) {
    EXPECT_EQ(read_soil_name(name).soil, soil) << name;
    EXPECT_FALSE(read_soil_name(name).doubtful) << name;
  }
}

TEST(SoilNames, GoByThePrincipalConstituent) {
  expect_class({"sand", "シルト質砂", "礫混じり細砂", "砂（シルト質）", "Dense clayey SAND with gravel",
                "silty sand with clay lenses", "Fine sand, some silt", "SAND, TRACE CLAY",
                "LONDON CLAY FORMATION: dense grey SAND", "SM", "SP-SM",
                "Medium dense SAND with fragments of sandstone", "Dense grey fine SAND (LONDON CLAY)"},
               Soil::sand);
  expect_class({"砂質シルト", "粘性土", "シルト（砂質）", "Firm sandy CLAY. Gravel is flint.", "CLAY",
                "Soft clay, trace sand", "CH", "Stiff CLAY with mudstone lithorelicts", "Lean clay with sand (CL)",
                "関東ローム"},
               Soil::clay);
  expect_class({"砂礫", "玉石混じり礫", "GW", "Dense sandy GRAVEL of limestone"}, Soil::gravel);
}

TEST(SoilNames, TellRockFillAndOrganicSoil) {
  for (const char* name :
       {"砂岩", "強風化泥岩", "火山礫凝灰岩", "Weak SANDSTONE with clay", "Strong BASALT. Joints are clay coated."})
    EXPECT_TRUE(read_soil_name(name).rock && !read_soil_name(name).soil) << name;
  for (const char* name : {"盛土", "埋土（砂）", "MADE GROUND: sandy CLAY", "Fill"})
    EXPECT_TRUE(read_soil_name(name).fill) << name;
  for (const char* name : {"腐植土", "有機質シルト", "Fibrous PEAT", "OH"})
    EXPECT_TRUE(read_soil_name(name).organic) << name;
  EXPECT_FALSE(read_soil_name("Strong GRANITE with clay infill").fill);
}

TEST(SoilNames, TakeTheFinerOfTwoEqualsAndSaySo) {
  for (const char* name : {"砂・シルト互層", "Interbedded SAND and CLAY"}) {
    EXPECT_EQ(read_soil_name(name).soil, Soil::clay) << name;
    EXPECT_TRUE(read_soil_name(name).doubtful) << name;
  }
  EXPECT_FALSE(read_soil_name("sandy").soil);
}

TEST(SoilNames, DoubtGroundThatIsBrokenOrChanges) {
  for (const char* name :
       {"Cavity in LIMESTONE", "石灰岩(空洞)", "Fault gouge in GRANITE", "Collapsed mine workings in COAL",
        "Rock flour", "Fragments of mudstone in a soft clay matrix", "Residual soil of GRANITE",
        "BEDROCK not encountered", "MUDSTONE recovered as soft clay", "強風化泥岩(粘土状)", "粘土化した凝灰岩",
        "SAND becoming soft CLAY", "COBBLES in a matrix of soft CLAY"})
    EXPECT_TRUE(read_soil_name(name).doubtful) << name;
  expect_class(
      {"Soft brown silty clay, ROCK at 5m", "Terrace Gravel - soft brown silt", "Firm CLAY becoming stiff clay"},
      Soil::clay);
  expect_class({"GRANITE boulder", "Dense GRAVEL becoming sand with clay pockets", "Terrace gravel"}, Soil::gravel);
  EXPECT_FALSE(read_soil_name("Strong LIMESTONE, no voids").doubtful);
}

TEST(SoilNames, TellFillByHowItCameOrWhatItHolds) {
  for (const char* name : {"MADEGROUND", "Dredged SAND", "Hydraulically placed sand", "Man-made ground",
                           "Sandy CLAY with fragments of brick", "Crushed LIMESTONE", "砕石", "岩ズリ"})
    EXPECT_TRUE(read_soil_name(name).fill && !read_soil_name(name).rock) << name;
  EXPECT_FALSE(read_soil_name("Stiff brick red CLAY").fill);
}

TEST(SoilNames, NoMinorWordChangesTheClass) {
  const Names before{"", "Soft ", "silty ", "slightly sandy ", "gravelly ", "clayey ", "THANET SAND FORMATION: "};
  const Names after{"",
                    ", trace sand",
                    " with some gravel",
                    ", occasional clay pockets",
                    ". Gravel is of sandstone",
                    " (WEALD CLAY FORMATION)"};
  std::mt19937 chance(1);
  for (int trial = 0; trial < 300; ++trial) {
    const size_t soil = chance() % soil_names.size();
    std::string name(before[chance() % before.size()]);
    name += soil_names[soil];
    name += after[chance() % after.size()];
    EXPECT_EQ(read_soil_name(name).soil, static_cast<Soil>(soil)) << name;
  }
}

}  // namespace
}  // namespace kiso
