// A Japanese name ends with its principal constituent: シルト質砂 is sand, and 砂質シルト is clay.
#include <algorithm>

#include "model/readers/soil_names_parts.hpp"

namespace kiso {
namespace {

struct Noun {
  std::string_view text;
  Matter matter;
  bool doubtful = false;
};

/// A longer noun stands before any that it starts with.
const std::vector<Noun> nouns{{"岩塊", Matter::gravel, true}, {"岩ズリ", Matter::gravel, true},
                              {"岩砕", Matter::gravel, true}, {"岩屑", Matter::gravel, true},
                              {"風化土", Matter::sand, true}, {"火山灰", Matter::sand, true},
                              {"軽石", Matter::sand, true},   {"スコリア", Matter::sand, true},
                              {"砂利", Matter::gravel},       {"礫", Matter::gravel},
                              {"れき", Matter::gravel},       {"レキ", Matter::gravel},
                              {"ﾚｷ", Matter::gravel},         {"玉石", Matter::gravel},
                              {"転石", Matter::gravel},       {"巨石", Matter::gravel},
                              {"砕石", Matter::gravel},       {"砂", Matter::sand},
                              {"まさ", Matter::sand},         {"マサ", Matter::sand},
                              {"ﾏｻ", Matter::sand},           {"シラス", Matter::sand},
                              {"しらす", Matter::sand},       {"腐植土", Matter::peat},
                              {"腐食土", Matter::peat},       {"高有機質土", Matter::peat},
                              {"泥炭", Matter::peat},         {"ピート", Matter::peat},
                              {"黒泥", Matter::peat},         {"粘土", Matter::clay},
                              {"粘性土", Matter::clay},       {"粘性", Matter::clay},
                              {"粘質土", Matter::clay},       {"シルト", Matter::clay},
                              {"ｼﾙﾄ", Matter::clay},          {"ローム", Matter::clay},
                              {"ﾛｰﾑ", Matter::clay},          {"有機質土", Matter::clay},
                              {"細粒土", Matter::clay},       {"黒ボク", Matter::clay},
                              {"ヘドロ", Matter::clay},       {"泥", Matter::clay},
                              {"岩", Matter::rock},           {"土丹", Matter::rock},
                              {"チャート", Matter::rock},     {"ホルンフェルス", Matter::rock}};

const Names minor_endings{"混", "まじ", "マジ", "交じ", "交り",   "入り", "を",
                          "含", "挟",   "分",   "薄層", "の薄層", "片",   "少量"};
const Names links{"・", "･", "~", "/", "と", "及び", "および", "、", ",", "-"};
const Names fill_names{"盛土", "盛り土", "埋土",         "埋め",         "埋戻", "埋立", "客土", "改良土",
                       "舗装", "路盤",   "アスファルト", "コンクリート", "浚渫", "ズリ", "砕石"};
const Names organic_names{"有機質", "腐植質", "泥炭質", "黒ボク", "表土", "耕作土", "耕土", "ヘドロ"};
const Names voids{"空洞", "コア欠如", "コア流失"};
const Names broken_rock{"粘土状", "粘土化", "土砂状", "土砂化", "破砕帯", "断層"};

bool starts_with_any(std::string_view text, const Names& starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) { return text.starts_with(start); });
}

bool holds_any(std::string_view text, const Names& parts) {
  return std::ranges::any_of(parts,
                             [&](std::string_view part) { return text.find(part) != std::string_view::npos; });
}

struct Phrase {
  const Noun* noun;
  std::string_view ending;  ///< Up to the next noun.
};

std::vector<Phrase> phrases_of(std::string_view text) {
  std::vector<Phrase> phrases;
  for (size_t at = 0; at < text.size();) {
    const auto noun =
        std::ranges::find_if(nouns, [&](const Noun& one) { return text.substr(at).starts_with(one.text); });
    if (noun == nouns.end()) {
      ++at;
      continue;
    }
    if (!phrases.empty()) phrases.back().ending.remove_suffix(text.size() - at);
    at += noun->text.size();
    phrases.push_back({&*noun, text.substr(at)});
  }
  return phrases;
}

/// From the last noun to the first.
void add_mentions(std::string_view text, Prominence prominence, std::vector<Mention>& mentions) {
  const std::vector<Phrase> phrases = phrases_of(text);
  bool equal_to_next = false, mixed_in = false;
  for (size_t i = phrases.size(); i-- > 0;) {
    const auto [noun, ending] = phrases[i];
    const bool last = i + 1 == phrases.size();
    const bool listed = !last && (trim(ending) == "・" || ending == "･");
    mixed_in = starts_with_any(trim(ending), minor_endings) || (mixed_in && (listed || ending.empty()));
    const bool adjective = (ending.starts_with("質") || ending.starts_with("状")) && !ending.starts_with("質土");
    Mention mention{noun->matter, prominence, false, noun->doubtful};
    if (mixed_in || (!last && (adjective || ending.empty()))) {
      mention.prominence = Prominence::minor;
    } else if (adjective || ending.starts_with("層")) {
      mention.prominence = Prominence::formation;
    }
    if (mention.prominence == Prominence::minor) continue;
    mention.joined = equal_to_next && starts_with_any(trim(replace_all(ending, "質土", "")), links);
    equal_to_next = true;
    mentions.push_back(mention);
  }
}

}  // namespace

Description describe_japanese(std::string_view name) {
  name = name.substr(0, name.find("。"));
  std::string main, bracketed;
  int depth = 0;
  for (const char c : name) {
    if (c == '(' || c == '[') ++depth;
    (depth > 0 ? bracketed : main) += c;
    if (c == ')' || c == ']') depth = std::max(depth - 1, 0);
  }
  Description found{
      .fill = holds_any(name, fill_names),
      .organic = holds_any(replace_all(replace_all(main, "有機質土混", ""), "有機質混", ""), organic_names),
      .interbedded = holds_any(name, {"互層"}),
      .unsound = holds_any(name, voids) || (holds_any(name, {"岩"}) && holds_any(name, broken_rock))};
  add_mentions(main, Prominence::plain, found.mentions);
  if (found.mentions.empty()) add_mentions(bracketed, Prominence::bracketed, found.mentions);
  return found;
}

}  // namespace kiso
