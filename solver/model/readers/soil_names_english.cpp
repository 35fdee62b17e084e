// BS 5930 writes the principal constituent in capitals. Other logs put it before "with", "some" and "trace".
#include <algorithm>
#include <cctype>
#include <utility>

#include "model/readers/soil_names_parts.hpp"

namespace kiso {
namespace {

constexpr std::string_view rocks =
    " rock bedrock chalk shale granite coal basalt dolerite diabase gabbro diorite granodiorite andesite "
    "rhyolite dacite tuff agglomerate breccia conglomerate schist gneiss slate phyllite quartzite marble "
    "dolomite greywacke graywacke wacke chert gypsum anhydrite halite psammite pelite semipelite "
    "argillite felsite porphyry pegmatite amphibolite hornfels serpentinite lava calcarenite calcisiltite "
    "calcilutite marl seatearth ";
/// What follows one of these, to the end of its clause, is a minor part.
constexpr std::string_view minor_after =
    " with trace traces some little few occasional occasionally rare rarely frequent containing contains "
    "including locally becoming minor abundant numerous no is are recovered along joints fractures "
    "discontinuities ";
/// A constituent before one of these only describes it.
constexpr std::string_view described =
    " sized size grained filled infill infilled infilling filling coated coating lined smear smeared "
    "smearing lens lenses pocket pockets band bands parting partings laminae lamination laminations seam "
    "seams matrix bound fragments clasts lithorelicts content trace traces rich veneer inclusions ";
constexpr std::string_view formation_words = " formation fm member group beds series ";
constexpr std::string_view places =
    " london oxford gault lias kimmeridge weald wadhurst ampthill atherfield thanet bagshot mercia "
    "sherwood keuper bunter woburn northampton lowestoft belfast boston terrace ";
constexpr std::string_view fills =
    " fill backfill landfill made embankment concrete tarmac tarmacadam macadam asphalt hardcore rubble ballast "
    "madeground dredged reclaimed placed tipped spoil crushed ";
/// Any amount of these shows that the ground was made.
constexpr std::string_view debris = " brick bricks clinker slag ";
constexpr std::string_view unsound_words = " void voids cavity cavities workings collapsed gouge flour residual ";
constexpr std::string_view changes = " becoming recovered grading passing ";

bool is_in(std::string_view list, const std::string& word) {
  return !word.empty() && list.find(" " + word + " ") != std::string_view::npos;
}

std::optional<Matter> matter_of(const std::string& word) {
  if (is_in(" sand sands ", word)) return Matter::sand;
  if (is_in(" gravel gravels cobble cobbles boulder boulders shingle ", word)) return Matter::gravel;
  if (is_in(" clay clays silt silts loam loess mud ", word)) return Matter::clay;
  if (is_in(" peat peats gyttja muck ", word)) return Matter::peat;
  const std::string one = word.ends_with('s') && !word.ends_with("ss") ? word.substr(0, word.size() - 1) : word;
  if (is_in(rocks, one) || (one.size() > 7 && one.ends_with("stone"))) return Matter::rock;
  return std::nullopt;
}

struct Word {
  std::string text;  ///< In lower case.
  std::string gap;   ///< What stands between it and the word before, without spaces.
  bool capitals = false;
  bool bracketed = false;

  bool follows_closely() const { return gap.empty() || gap == "-"; }
  bool starts_sentence() const { return gap.find_first_of(".;:\n") != std::string::npos; }
};

std::vector<Word> words_of(std::string_view text) {
  const auto is_small = [](unsigned char c) { return std::islower(c) != 0; };
  const bool mixed_case = std::ranges::any_of(text, is_small);
  std::vector<Word> words;
  std::string gap;
  int depth = 0;
  for (size_t at = 0, end = 0; at < text.size(); at = std::max(end, at + 1)) {
    for (end = at; end < text.size() && std::isalpha(static_cast<unsigned char>(text[end])) != 0;) ++end;
    const std::string_view typed = text.substr(at, end - at);
    if (!typed.empty()) {
      words.push_back(
          {lower(typed), std::exchange(gap, ""), mixed_case && std::ranges::none_of(typed, is_small), depth > 0});
    } else if (text[at] != ' ' && !(text[at] == '.' && at + 1 < text.size() &&
                                    std::isdigit(static_cast<unsigned char>(text[at + 1])) != 0)) {
      gap += text[at];
      depth = std::max(
          depth + (text[at] == '(' || text[at] == '[' ? 1 : 0) - (text[at] == ')' || text[at] == ']' ? 1 : 0), 0);
    }
  }
  return words;
}

/// How the constituent at `at` is mentioned. `minor` says that it stands in a minor clause.
Mention mention_at(const std::vector<Word>& words, size_t at, Matter matter, bool minor) {
  const Word none{.gap = "."};
  const Word &word = words[at], &before = at > 0 ? words[at - 1] : none,
             &after = at + 1 < words.size() ? words[at + 1] : none;
  const std::string next = after.follows_closely() ? after.text : "";
  Mention mention{.matter = matter, .doubtful = word.text == "marl"};
  const bool linked = at > 1 && is_in(" and or to ", before.text) && matter_of(words[at - 2].text);
  mention.joined = linked || (matter_of(before.text) && (word.gap == "/" || word.gap == "&" || word.gap == "+"));
  // In "sandstone gravel" and "boulder clay" the last noun is the soil.
  const bool qualifies = matter_of(next) && (!word.capitals || after.capitals || matter == Matter::rock);
  mention.takes_over = next == "matrix";
  if (is_in(described, next) || next == "is" || qualifies) {
    mention.prominence = Prominence::minor;
  } else if (is_in(formation_words, next) || (word.follows_closely() && is_in(places, before.text)) ||
             after.gap.starts_with(':')) {
    mention.prominence = word.bracketed || !after.gap.starts_with(':') || is_in(places, before.text)
                             ? Prominence::formation
                             : Prominence::bracketed;
    mention.doubtful = mention.doubtful || is_in(formation_words, next);
  } else if (at > 0 && is_in(" at below from ", next) && matter == Matter::rock &&
             word.gap.find(',') != std::string::npos) {
    mention.prominence = Prominence::formation;  // "clay, rock at 5 m"
  } else if (word.bracketed) {
    mention.prominence = minor ? Prominence::minor : Prominence::bracketed;
  } else if (minor) {
    mention.prominence = word.capitals ? Prominence::bracketed : Prominence::minor;
  } else {
    mention.prominence = word.capitals ? Prominence::capitals : Prominence::plain;
  }
  return mention;
}

/// What the word at `at` says of the ground's origin and state. `telling` is false in a minor clause.
void note_state(const std::vector<Word>& words, size_t at, bool telling, Description& found) {
  const std::string &word = words[at].text, before = at > 0 ? words[at - 1].text : "",
                    next = at + 1 < words.size() ? words[at + 1].text : "";
  const bool denied = is_in(" no non not slightly ", before);
  found.fill = found.fill || (before == "made" && word == "ground") || (before == "man" && word == "made") ||
               (telling && word != "made" && is_in(fills, word)) ||
               (is_in(debris, word) && !denied && !is_in(" red earth coloured colored ", next));
  found.organic = found.organic || (telling && is_in(" organic peaty topsoil ", word) && !denied);
  found.unsound = found.unsound || (is_in(unsound_words, word) && !denied && !is_in(" ratio soil ", next)) ||
                  (before == "residual" && word == "soil" && found.mentions.empty() && next == "of") ||
                  (at > 1 && before == "not" && matter_of(words[at - 2].text));
}

}  // namespace

Description describe_english(std::string_view name) {
  const std::vector<Word> words = words_of(name);
  Description found;
  bool minor = false, minor_in_brackets = false, named = false, first_sentence = true, changing = false;
  for (size_t at = 0; at < words.size(); ++at) {
    const Word& word = words[at];
    const std::string before = at > 0 ? words[at - 1].text : "";
    // A comma ends a minor clause only while the principal constituent is still to come.
    if (word.starts_sentence() || (!named && word.gap.find(',') != std::string::npos)) minor = false;
    if (!word.bracketed) minor_in_brackets = false;
    first_sentence = first_sentence && !(named && word.starts_sentence());
    bool& in_minor = word.bracketed ? minor_in_brackets : minor;
    in_minor = in_minor || is_in(minor_after, word.text) || (named && word.text == "of" && matter_of(before));
    // Rock that has become soil is that soil.
    if (named && is_in(" composed comprising weathered decomposed ", before) && is_in(" of to into ", word.text) &&
        first_sentence)
      found.interbedded = true;
    note_state(words, at, first_sentence && !in_minor, found);
    changing = (changing && !word.starts_sentence() && word.text != "with") || is_in(changes, word.text) ||
               (before == "matrix" && word.text == "of");
    found.interbedded =
        found.interbedded || (first_sentence && is_in(" interbedded interlaminated alternating ", word.text));
    if (const auto matter = matter_of(word.text)) {
      Mention mention = mention_at(words, at, *matter, in_minor && !(found.interbedded && first_sentence));
      if (!first_sentence && mention.prominence == Prominence::capitals) mention.prominence = Prominence::plain;
      if (!first_sentence && found.interbedded) mention.prominence = Prominence::minor;
      mention.takes_over = mention.takes_over || changing;
      found.mentions.push_back(mention);
      named = named || mention.prominence >= Prominence::plain;
    }
  }
  return found;
}

}  // namespace kiso
