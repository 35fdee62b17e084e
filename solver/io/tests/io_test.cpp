#include <iconv.h>

#include <random>

#include "io/csv.hpp"
#include "io/encoding.hpp"
#include "io/field.hpp"
#include "io/tests/support.hpp"

namespace kiso {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

std::string encoded(std::string text, const char* encoding) {
  std::string bytes(4 * text.size() + 4, '\0');
  char *in = text.data(), *out = bytes.data();
  size_t in_left = text.size(), out_left = bytes.size();
  iconv_t converter = iconv_open(encoding, "UTF-8");
  iconv(converter, &in, &in_left, &out, &out_left);
  iconv_close(converter);
  EXPECT_EQ(in_left, 0) << encoding;
  return bytes.substr(0, bytes.size() - out_left);
}

TEST(Units, ConvertToMetresKilonewtonsAndKilopascals) {
  EXPECT_DOUBLE_EQ(parse_quantity("2 tf")->value, 19.6133);
  EXPECT_DOUBLE_EQ(parse_quantity("20mm")->value, 0.02);
  EXPECT_DOUBLE_EQ(parse_quantity("25 GPa")->value, 25e6);
  EXPECT_DOUBLE_EQ(*convert(1, "N/mm²", "kPa"), 1000);
  EXPECT_DOUBLE_EQ(*convert(1, "kgf/cm^2", "KN/M2"), 98.0665);
  EXPECT_DOUBLE_EQ(*convert(1, "g/cm3", "kN m-3"), 9.80665);
  EXPECT_DOUBLE_EQ(*convert(1, "MN·m²", "kN*m2"), 1000);
  EXPECT_DOUBLE_EQ(*convert(1, "ｋＮ／㎡", "kPa"), 1);
  EXPECT_FALSE(convert(1, "m", "kN"));
  for (const char* text : {"nan m", "inf", "1e999", "3 furlongs", "3 m/", "3 mPa", "2 kg", "1,5 m", "1 1", ""}) {
    EXPECT_FALSE(parse_quantity(text)) << text;
  }
}

TEST(Text, GlobsTreatBracketsAsText) {
  EXPECT_TRUE(glob_match("piles.force[*]", "piles.force[12]"));
  EXPECT_FALSE(glob_match("piles.force[1]", "piles.force1"));
  EXPECT_TRUE(key_matches("ground.layers.vs", "ground.layers[3].vs"));
  EXPECT_TRUE(key_matches("loads[0]", "loads[0].x[1]"));
  EXPECT_FALSE(key_matches("loads[1]", "loads[10].x"));
  EXPECT_FALSE(key_matches("raft.x", "raft.xy"));
}

TEST(Csv, AnyTextSurvivesAsOneCellAndIsNoFormula) {
  std::mt19937 engine(1);
  const Names pieces{"=", "+", "-", "@", "\"", ",", ";", "\n", "a", "1", "層"};
  for (int trial = 0; trial < 2000; ++trial) {
    std::string text;
    for (size_t n = engine() % 6; n > 0; --n) text += pieces[engine() % pieces.size()];
    text = std::string(trim(text.append("z")));
    const Csv csv = parse_csv("x," + csv_cell(text) + ",y", ',');
    ASSERT_EQ(csv.rows.size(), 1);
    ASSERT_EQ(unguarded(csv.rows[0].cells.at(1)), text);
    ASSERT_EQ(std::string("=+-@").find(csv.rows[0].cells[1][0]), std::string::npos);
  }
  EXPECT_EQ(csv_cell("-1.5"), "-1.5");
}

class Table : public WithFiles {
 protected:
  std::vector<double> read(std::string_view bytes) {
    const Columns columns{
        {"thickness", {"h", "層厚"}}, {"modulus", {"e", "ヤング係数"}}, {"name", {"地層"}, false}};
    std::vector<double> numbers;
    for (const Field& row : table_rows(put("t.csv", bytes), columns, reading)) {
      numbers.push_back(row["thickness"].number(units::length));
      numbers.push_back(row["modulus"].number(units::modulus));
    }
    return numbers;
  }
  std::string refused(std::string_view bytes) {
    return refusal([&] { read(bytes); });
  }
  Reading reading;
};

TEST_F(Table, EveryWayOfSavingGivesTheSameNumbers) {
  const std::string japanese =
      "調査結果\n\n地層,層厚 h（ｍ）,ヤング係数 E (MN/m2)\n\"砂\n(上部)\",１．５,20\n,,\n粘土,12,1250.5\n";
  const std::string western =
      "Relevé géotechnique;;\nNAME;Thickness [cm];E [N/mm²]\nSable à gros grain;150;20\nArgile;1200;1.250,5\n";
  for (const std::string& bytes :
       {std::string("thickness,modulus\n1.5,20000\n12,1250500"),
        std::string("\ufeffthickness,modulus\r\n1.5,2e4\r\n12,1250500\r\n"),
        std::string("sep=;\rh;e\r1,5;20.000\r12;1.250.500\r"), std::string("h\tE_MPa\n1,5\t20\n12\t1250,5\n"),
        std::string("h,e\nm,(MPa)\n1.5,20\n12,\"1,250.5\"\n"),
        std::string(" h , e ,,\n 1.5 m , 20 MPa ,,\n12,1 250 500\n"), japanese, encoded(japanese, "CP932"),
        encoded(japanese, "UTF-16"), encoded(japanese, "UTF-16BE"), western, encoded(western, "WINDOWS-1252")}) {
    EXPECT_THAT(read(bytes), ElementsAre(1.5, 20000, 12, 1250500)) << printable(bytes);
  }
  EXPECT_THAT(reading.cautions.texts(), ElementsAre());
}

TEST_F(Table, WhatIsAmbiguousIsRefusedWithItsLine) {
  EXPECT_THAT(refused("h\te\n2\t1,250\n"), HasSubstr("t.csv:2: \"1,250\""));
  EXPECT_THAT(refused("h;e\n2;1.250\n"), HasSubstr("thousands"));
  EXPECT_THAT(refused("h,e\n\n1,5,200\n"), HasSubstr("t.csv:3: the row has 3 cells"));
  EXPECT_THAT(refused("h,e,name\n1,2,\"a\n3,4,b\n"), HasSubstr("t.csv:2: a quote opens"));
  EXPECT_THAT(refused("h,e,thickness\n1,2,3\n"), HasSubstr("two columns"));
  EXPECT_THAT(refused("h,modulas\n1,2\n"), HasSubstr("Did you mean \"modulus\""));
  EXPECT_THAT(refused("h,e (furlong)\n1,2\n"), HasSubstr("furlong"));
  EXPECT_THAT(refused("h,e (m)\n1,2\n"), HasSubstr("wrong dimension"));
  EXPECT_THAT(refused("name,h,e\n\"a\nb\",1,2\nc,1,#REF!\n"), HasSubstr("t.csv:4: modulus"));
  EXPECT_THAT(refused("1,2\n"), HasSubstr("no header"));
  EXPECT_THAT(refused("PK\x03\x04zzz"), HasSubstr("workbook"));
}

TEST_F(Table, AnUnknownColumnEarnsAWarning) {
  EXPECT_THAT(read("h,colour,e\n1,red,2\n"), ElementsAre(1, 2));
  EXPECT_THAT(reading.cautions.texts(), ElementsAre(HasSubstr("colour")));
}

TEST_F(Table, AFileBeyondTheLimitIsRefusedUnread) {
  fs::resize_file(put("big.csv", ""), size_t{17} << 20);
  EXPECT_THAT(refusal([&] { table_rows(folder() / "big.csv", {}, reading); }), HasSubstr("16 MB"));
}

using Toml = WithFiles;

TEST_F(Toml, TakesAMarkCarriageReturnsAndJapaneseComments) {
  for (const std::string& bytes :
       {std::string("\ufeffa = 1\r\n"), encoded("# 表の荷重\r\na = 1 # 予定表\r\n", "CP932"),
        encoded("a = 1", "UTF-16")}) {
    EXPECT_EQ(read_toml(put("m.toml", bytes)).find("a")->number, 1);
  }
}

TEST_F(Toml, SurvivesWritingAndReading) {
  const std::string text = to_toml(read_toml(put("m.toml", "t = \"a\\\"\\n層\"\n[[p]]\nx = [0.1, 3]\nb = true\n")));
  const Node again = read_toml(put("m.toml", text));
  EXPECT_EQ(again.find("t")->text, "a\"\n層");
  EXPECT_EQ(again.find("p")->items.at(0).find("x")->items.at(0).number, 0.1);
}

}  // namespace
}  // namespace kiso
