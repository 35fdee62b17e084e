#pragma once

// What one solve of one of a case's models says about the case. Made in a child process and sent back as text.

#include "model/model.hpp"
#include "validation/cases/case.hpp"
#include "validation/run/fingerprint.hpp"

namespace kiso {

struct Answer {
  struct Value {
    std::optional<double> number;
    Message error;
    std::string echo;  ///< The key of an input that it only repeats.
  };
  struct Input {
    bool present = false;
    std::optional<double> nominal;
    std::string unit, shown;
  };
  std::vector<Value> values;  ///< For each check of this model, in order.
  std::vector<Input> inputs;  ///< For each of the case's inputs.
  std::vector<Fingerprint> fingerprints;
  Results results;  ///< Cut down to its names, its warnings and what is to be drawn.
};

/// For an answer of which only the checks' values are kept. The limit states are left out, unless a check needs
/// them.
Solved solve_for_checks(const Case& c, const std::string& model, const fs::path& file, SolveOptions options);

std::string pack_answer(const Case& c, const std::string& model, Solved solved, bool plots);
Answer unpack_answer(const std::string& text);

}  // namespace kiso
