#include <map>

#include "messages/say.hpp"
#include "tests/support.hpp"

namespace kiso {
namespace {

std::string_view in_japanese(const std::string& pattern) {
  static const std::map<std::string, std::string> catalogue{{"wind", "風荷重"},
                                                            {"{} takes {:.1f} kN under {}", "{2}で {0} に {1} kN"}};
  const auto found = catalogue.find(pattern);
  return found == catalogue.end() ? pattern : found->second;
}

TEST(Message, TranslationChangesPatternsAndNeverAUsersWords) {
  const Message message = say("{} takes {:.1f} kN under {}", std::string("wind"), 12.34, say("wind"));
  EXPECT_EQ(message.text(), "wind takes 12.3 kN under wind");
  EXPECT_EQ(message.text(in_japanese), "風荷重で wind に 12.3 kN");
}

TEST(Message, AnyTextPassesThroughAsAPart) {
  Random random(23);
  const std::string_view alphabet = "{}:01.% a\\";
  for (int trial = 0; trial < 500; ++trial) {
    std::string name;
    for (int n = random.whole(0, 8); n-- > 0;) name += alphabet[random.whole(0, 9)];
    const Message message = listed({say("{{{}}}", name), verbatim("x")}) + verbatim(name);
    EXPECT_EQ(message.text(in_japanese), fmt::format("{{{0}}}, x{0}", name));
  }
}

}  // namespace
}  // namespace kiso
