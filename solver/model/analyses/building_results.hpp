#pragma once

// Naming the results of a building in all its load cases.

#include "model/analyses/analysis.hpp"
#include "model/readers/building.hpp"

namespace kiso {

/// The foundation as the model lists it, with one plan around all its supports, under the first situation's loads.
RaftModel as_one_raft(const ReadBuilding& building);

/// The whole foundation's results, with its piles, columns and points in the model's order.
RaftResult in_model_order(const ReadBuilding& building, const FoundationResult& found);

/// The tables `rafts` and `spans`. With several supports, they take the place of the maps of the nodes, and their
/// own range of application.
void add_supports(Results& results, const ReadBuilding& building, const FoundationResult& found);

/// Adds what add_raft gives, the load cases, the rafts and the columns. Returns the result under the permanent
/// loads.
RaftResult add_solved_building(Results& results, const ReadBuilding& building, const BuildingRuns& runs);
/// The same with the limit states.
RaftResult add_building(Results& results, const ReadBuilding& building, const BuildingRuns& runs);

/// What add_supports gives.
Glossary support_glossary();
/// What add_building gives besides add_raft.
Glossary building_glossary();

}  // namespace kiso
