#include "validation/run/proofs.hpp"

#include <algorithm>
#include "validation/cases/arithmetic.hpp"
#include "validation/cases/judge.hpp"
#include "validation/run/answer.hpp"
#include "validation/run/workers.hpp"

namespace kiso {
namespace {

/// One changed model, and the checks that it is to bring within tolerance.
struct Proof {
  const Case* source = nullptr;
  ChangedModel variant;
  std::vector<Check*> checks;
};

void conclude(Check& check, const Answer::Value& value) {
  if (value.number && Check::within(*value.number, *check.expected, check.tolerance)) {
    check.proved = value.number;
    return;
  }
  check.verdict = Verdict::fail;
  check.message = value.number ? say("its proof gives {}, so the cause is not shown. Mend the proof, or remove it",
                                     with_unit(rounded(*value.number, 7), check.unit))
                               : say("its proof has no result: {}", value.error);
}

std::string solve(const Proof& proof) {
  Case asked;
  for (const Check* check : proof.checks) {
    asked.checks.push_back({.quantity = proof.variant.quantity.empty() ? check->quantity : proof.variant.quantity,
                            .unit = check->unit});
  }
  const SolveOptions options{.overrides = proof.variant.overrides, .changes = proof.variant.changes};
  const fs::path model = proof.source->folder / proof.variant.file;
  const std::vector<Message> before = read_model(model).reading.implausible;
  for (const Message& doubt : read_model(model, options).reading.implausible) {
    if (std::ranges::count(before, doubt) == 0) throw InputError(doubt);
  }
  return pack_answer(asked, "", solve_for_checks(asked, "", model, options), false);
}

}  // namespace

void run_proofs(Run& run, const Suite& suite, const RunOptions& options) {
  std::vector<Proof> proofs;
  for (size_t c = 0; c < run.cases.size(); ++c) {
    std::map<std::pair<std::string, std::string>, size_t> known;
    for (Check& check : run.cases[c].checks) {
      if (check.verdict != Verdict::deviation || check.proof.empty()) continue;
      if (check.proof_name.empty()) {
        conclude(check, {work_out(check.proof)});
        continue;
      }
      ChangedModel variant = suite.cases[c].proofs.at(check.proof_name);
      if (variant.file.empty()) variant.file = check.model;
      const auto [entry, added] = known.try_emplace({check.proof_name, variant.file}, proofs.size());
      if (added) proofs.push_back({&suite.cases[c], std::move(variant)});
      proofs[entry->second].checks.push_back(&check);
    }
  }
  size_t done = 0;
  run_jobs({.count = proofs.size(),
            .run =
                [&](size_t i) {
                  set_threads(std::max(1, processors() / options.jobs));
                  return solve(proofs[i]);
                },
            .seconds = [&](size_t i) { return options.timeout.value_or(proofs[i].source->seconds()); },
            .finished =
                [&](size_t i, const Outcome& outcome) {
                  const Proof& proof = proofs[i];
                  std::vector<Answer::Value> values(
                      proof.checks.size(),
                      {.error = replace_in(outcome.failure, (proof.source->folder / "").string(), "")});
                  if (outcome.status == Outcome::Status::done) values = unpack_answer(outcome.text).values;
                  for (size_t k = 0; k < values.size(); ++k) {
                    conclude(*proof.checks[k], values[k]);
                    proof.checks[k]->seconds += outcome.seconds / values.size();
                  }
                  if (options.progress) options.progress(++done, proofs.size(), verbatim(proof.source->id));
                }},
           options.jobs);
}

}  // namespace kiso
