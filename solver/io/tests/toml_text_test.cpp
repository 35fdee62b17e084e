#include <gtest/gtest.h>

#include "io/node.hpp"
#include "kiso/errors.hpp"

namespace kiso {
namespace {

Node read(const std::string& text) {
  const ScratchFolder scratch;
  write_file(scratch.path() / "a.toml", text);
  return read_toml(scratch.path() / "a.toml");
}

TEST(TomlText, EveryKindOfStringKeepsItsText) {
  const std::vector<std::pair<std::string, std::string>> samples{{R"("ν\t\"あ#")", "ν\t\"あ#"},
                                                                 {R"('C:\é"')", R"(C:\é")"},
                                                                 {"\"\"\"a\\\n  §\"\"\"\"", "a§\""},
                                                                 {"\'\'\'\n😀\\n\'\'\'\'\'", "😀\\n''"},
                                                                 {"''", ""}};
  for (const auto& [typed, text] : samples)
    EXPECT_EQ(read("'é'\u3000= " + typed + " # ν'\n").find("é")->text, text);
}

TEST(TomlText, AForeignCharacterOutsideQuotesIsRefused) {
  for (const char* text : {"[optimiseí\n", "ν = 0.3", "a = “b”", "a = \"\\é\""})
    EXPECT_THROW(read(text), InputError);
}

TEST(TomlText, OnlyAKeyIsRefusedForItsDots) {
  std::string key = "a";
  for (int i = 0; i < 600; ++i) key += ".a";
  EXPECT_THROW(read(key + " = 1"), InputError);
  EXPECT_EQ(read("# " + key + "\nb = '" + key + "'").find("b")->text, key);
}

TEST(TomlText, WhatIsWrittenReadsBackInItsShortestDigits) {
  const std::string text = to_toml(read(R"(a = [0.45, -1e-7, 1.2345678901234567, 1e17]
b = '" 0.45000000000000001 \')"));
  EXPECT_NE(text.find("[ 0.45, -1e-07, 1.2345678901234567, 1e+17 ]"), std::string::npos) << text;
  EXPECT_EQ(read(text).find("b")->text, R"(" 0.45000000000000001 \)");
}

}  // namespace
}  // namespace kiso
