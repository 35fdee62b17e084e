#pragma once

// A design's own load tests, set beside what is predicted for them.

#include <functional>

#include "model/analyses/calibration_results.hpp"

namespace kiso {

struct SiteTests {
  std::vector<LoadTest> tests;
  bool calibrate = false;
  std::vector<Pile> piles;  ///< The design's.
};

/// The model's [[load_tests]], and its `calibrate`.
SiteTests read_load_tests(const Field& model, const std::vector<Pile>& piles, Method method);

/// The results must have the design's own already. `settle` gives the design's largest settlement under a
/// calibration.
void add_load_tests(Results& results, const Ground& ground, const SiteTests& site,
                    const std::function<double(const Calibration&)>& settle);

Glossary site_test_glossary();

}  // namespace kiso
