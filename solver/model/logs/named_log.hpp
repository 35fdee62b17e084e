#pragma once

#include "io/field.hpp"
#include "model/logs/log.hpp"

namespace kiso {

/// If the model's ground names a boring log, puts the log's layers, tests and water level in its place.
void expand_named_log(Node& model, Reading& reading);

/// The same for each of its [[boreholes]], with the place and the level that the log gives. An entry that names a
/// file of several holes, and none of them, becomes one for each.
void expand_boreholes(Node& model, Reading& reading);

// What those two share.

bool names_a_log(std::string_view file);
/// `log`, or `layers` where that names a log and no table.
std::optional<Field> log_named_in(const Field& table);
/// Puts the layers of one hole into a table, in place of the file's name, and its tests and its water unless the
/// table has its own. `name_it` is told the log before anything is said of it.
BoringLog put_log(const Field& named, const std::string& hole, Node& table, Reading& reading,
                  const std::function<void(const BoringLog&)>& name_it = {});
/// `table` is as it was written.
void question_logged_water(const Field& table, const Field& named, const BoringLog& log, bool is_given_elsewhere);
/// Unless the table has that key.
void set_number(Node& table, std::string_view key, double value, const Node& place);

}  // namespace kiso
