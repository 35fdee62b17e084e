#include "model/readers/soil_names.hpp"

#include <algorithm>
#include <map>

namespace kiso {
namespace {

using Constituent = std::pair<std::string_view, std::optional<Soil>>;

/// A Japanese name ends with its principal constituent: シルト質砂 is sand, 砂質シルト is clay.
std::optional<Soil> japanese_class(std::string_view name) {
  static const std::vector<Constituent> words{
      {"砂", Soil::sand},     {"まさ", Soil::sand},     {"マサ", Soil::sand},   {"シラス", Soil::sand},
      {"礫", Soil::gravel},   {"れき", Soil::gravel},   {"レキ", Soil::gravel}, {"玉石", Soil::gravel},
      {"砂利", Soil::gravel}, {"砕石", Soil::gravel},   {"粘土", Soil::clay},   {"粘性", Soil::clay},
      {"シルト", Soil::clay}, {"ｼﾙﾄ", Soil::clay},      {"ローム", Soil::clay}, {"腐植", Soil::clay},
      {"有機質", Soil::clay}, {"泥炭", Soil::clay},     {"ピート", Soil::clay}, {"岩", std::nullopt},
      {"互層", std::nullopt}, {"混じり", std::nullopt}, {"混り", std::nullopt}, {"まじり", std::nullopt}};
  std::optional<Soil> found;
  size_t latest = 0;
  for (const auto& [word, soil] : words) {
    const size_t at = name.rfind(word);
    if (at == std::string_view::npos || at + word.size() <= latest) continue;
    latest = at + word.size();
    found = soil;
  }
  return found;
}

/// A British description has its principal constituent in capitals; otherwise it is the last before "with".
std::optional<Soil> english_class(std::string_view name) {
  static const std::map<std::string, std::optional<Soil>, std::less<>> words{{"sand", Soil::sand},
                                                                             {"sands", Soil::sand},
                                                                             {"gravel", Soil::gravel},
                                                                             {"gravels", Soil::gravel},
                                                                             {"cobbles", Soil::gravel},
                                                                             {"boulders", Soil::gravel},
                                                                             {"clay", Soil::clay},
                                                                             {"clays", Soil::clay},
                                                                             {"silt", Soil::clay},
                                                                             {"peat", Soil::clay},
                                                                             {"loam", Soil::clay},
                                                                             {"mudstone", {}},
                                                                             {"sandstone", {}},
                                                                             {"siltstone", {}},
                                                                             {"limestone", {}},
                                                                             {"chalk", {}},
                                                                             {"shale", {}},
                                                                             {"granite", {}},
                                                                             {"coal", {}},
                                                                             {"rock", {}}};
  constexpr std::string_view letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  const bool mixed_case = name.find_first_of(letters.substr(0, 26)) != std::string_view::npos;
  std::optional<Soil> found;
  bool closed = false;
  for (size_t start = 0; (start = name.find_first_of(letters, start)) != std::string_view::npos;) {
    const size_t end = std::min(name.find_first_not_of(letters, start), name.size());
    const std::string_view typed = name.substr(start, end - start);
    const std::string word = lower(typed);
    const auto known = words.find(word);
    if (known != words.end() && mixed_case && typed.find_first_of(letters.substr(0, 26)) == std::string_view::npos)
      return known->second;
    if (known != words.end() && !closed) found = known->second;
    closed = closed || (found && (word == "with" || name.substr(end).starts_with('.')));
    start = end;
  }
  return found;
}

}  // namespace

std::optional<Soil> first_edition_class(std::string_view name) {
  const auto japanese = japanese_class(name);
  return japanese ? japanese : english_class(narrow(name));
}

}  // namespace kiso
