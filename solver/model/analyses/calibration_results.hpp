#pragma once

// What a calibration to load tests gives.

#include "model/readers/load_test_reader.hpp"
#include "model/results/results.hpp"

namespace kiso {

void add_calibration(Results& results, const Calibration& calibration, const std::vector<LoadTest>& tests);
Glossary calibration_glossary();

}  // namespace kiso
