#include "validation/cases/errata.hpp"

#include "io/field.hpp"

namespace kiso {

std::vector<Erratum> read_errata(const fs::path& path) {
  if (!fs::exists(path)) return {};
  const Node document = read_toml(path);
  Reading reading;
  const Field root(document, reading);
  root.check_format(1);
  std::vector<Erratum> errata;
  for (const Field& entry : root.allow({"format", "errata"})["errata"].items()) {
    entry.allow({"id", "source", "where", "printed", "right", "proof"});
    errata.push_back({entry["id"].text(), entry["source"].text(), entry["where"].text(), entry["printed"].text(),
                      entry["right"].text(), entry["proof"].text()});
  }
  return errata;
}

std::map<std::string, std::string> read_sources(const fs::path& path) {
  if (!fs::exists(path)) return {};
  const Node document = read_toml(path);
  Reading reading;
  const Field root(document, reading);
  root.check_format(1);
  const Field table = root.allow({"format", "sources"})["sources"];
  std::map<std::string, std::string> sources;
  for (const Node& item : table.node().items) sources[item.key] = table[item.key].text();
  return sources;
}

}  // namespace kiso
