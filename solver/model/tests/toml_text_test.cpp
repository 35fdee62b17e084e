#include <gtest/gtest.h>

#include "kiso/errors.hpp"
#include "model/io/node.hpp"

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

}  // namespace
}  // namespace kiso
