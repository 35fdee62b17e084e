#include "reports/markup.hpp"

#include "io/tests/support.hpp"
#include "reports/gnuplot.hpp"

namespace kiso {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Markup, EscapesTagsAndDropsWhatXmlForbids) {
  EXPECT_EQ(escape_markup("<b a=\"1\">&\x01\xFF"), "&lt;b a=&quot;1&quot;&gt;&amp;\ufffd\ufffd");
  EXPECT_EQ(escape_markdown("a|b\n[x](y) max_pressure"), "a\\|b \\[x\\](y) max_pressure");
}

TEST(Markup, Base64MatchesRfc4648) {
  EXPECT_EQ(data_address("t", "foob"), "data:t;base64,Zm9vYg==");
  EXPECT_EQ(data_address("t", "fooba"), "data:t;base64,Zm9vYmE=");
  EXPECT_EQ(data_address("t", "foobar"), "data:t;base64,Zm9vYmFy");
}

using Gnuplot = WithFiles;

TEST_F(Gnuplot, TitlesStayText) {
  const std::string touch = "touch " + (folder() / "ran").string();
  for (const std::string& title : {"`" + touch + "`", "'; system \"" + touch + "\" #", "\n!" + touch + "\n",
                                   "\\' `" + touch + "`", std::string("<script>\\")}) {
    const Plot plot{title, title, title, false, false, {{Curve::Style::line, title, {0, 1}, {2, 3}}}};
    EXPECT_THAT(draw_plots({&plot}).at(0), testing::AllOf(HasSubstr("</svg>"), Not(HasSubstr("<script>"))))
        << title;
  }
  EXPECT_FALSE(fs::exists(folder() / "ran"));
}

}  // namespace
}  // namespace kiso
