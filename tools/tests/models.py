"""A small model of each analysis, as a dict, and the means to write and change one."""
import copy
import json

LAYERS = [
    {"thickness": 4, "modulus": 9e4, "poisson": 0.3, "unit_weight": 18, "soil": "sand", "n_value": 12},
    {"thickness": 4, "modulus": 6e4, "poisson": 0.4, "unit_weight": 17, "soil": "clay", "qu": 150, "n_value": 8},
    {"thickness": 9, "modulus": 3e5, "poisson": 0.3, "unit_weight": 20, "soil": "gravel", "n_value": 50},
]
CLAY = LAYERS[1] | {"void_ratio": 1.5, "compression_index": 0.6, "ocr": 1.5, "cv": 0.01}
GROUND = {"layers": LAYERS, "water_depth": 1.5, "foundation_depth": 1}
SQUARE = {"x": [0, 6], "y": [0, 6]}
PILED_RAFT = {
    "ground": GROUND,
    "raft": SQUARE | {"spacing": 2, "thickness": 0.6, "modulus": 2.5e7},
    "piles": [{"x": x, "y": y} for x in (1, 5) for y in (1, 5)],
    "pile_defaults": {"diameter": 0.6, "length": 8, "modulus": 3e7, "installation": "bored"},
}
LOADS = {"loads": [{"pressure": 150}]}
MODELS = {
    "contact": {"footing": {"blocks": [[4, 2]]}, "load": {"vertical": 80, "x": 1}},
    "settlement": {"ground": GROUND, "loads": [SQUARE | {"pressure": 150}]},
    "bearing": {"ground": GROUND, "footing": {"blocks": [[2, 3]]}, "load": {"vertical": 800, "x": 0.9}},
    "consolidation": {"ground": GROUND | {"layers": [CLAY, CLAY]}, "loads": [SQUARE | {"pressure": 150}]},
    "liquefaction": {"ground": GROUND, "earthquake": {"magnitude": 7, "acceleration": 3}},
    "estimates": {"ground": GROUND},
    "stiffness": {"ground": GROUND, "loads": [SQUARE | {"pressure": 150}]},
    "raft": PILED_RAFT | LOADS,
    "stages": PILED_RAFT | {"stages": [{"dig_to": 1}, {"pressure": 150}]},
    "optimise": PILED_RAFT | LOADS | {"optimise": {"length": [4, 13], "step": 3}, "limits": {"settlement": 0.1}},
    "lateral": PILED_RAFT | LOADS | {"lateral": {"force": 900, "height": 4, "direction": "x"}},
    "downdrag": {
        "ground": GROUND,
        "pile": {"diameter": 0.5, "length": 9, "head_load": 300},
        "downdrag": {"settling_depth": 8},
    },
    "load_test": {"ground": GROUND, "pile": PILED_RAFT["pile_defaults"], "test": {"load": 600}},
    "driving": {"hammer": {"weight": 30, "drop": 1.5, "type": "drop"}, "pile": {"set": 0.003, "rebound": 0.012}},
    "grid_wall": {
        "ground": GROUND,
        "wall": SQUARE | {"bays": [1, 1], "thickness": 1, "height": 2, "modulus": 7e5, "poisson": 0.25},
        "loads": [{"pressure": 50}],
    },
}


def model_of(analysis, **changes):
    """A key such as ground__stiffness names a place in a table."""
    model = copy.deepcopy({"analysis": analysis} | MODELS[analysis])
    for key, value in changes.items():
        model = with_value(model, key.split("__"), value)
    return model


def with_value(model, path, value):
    changed = copy.deepcopy(model)
    table = changed
    for step in path[:-1]:
        table = table[step]
    table[path[-1]] = value
    return changed


def inline(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {inline(item)}" for key, item in value.items()) + " }"
    return "[" + ", ".join(map(inline, value)) + "]" if isinstance(value, list) else json.dumps(value)


def to_toml(model):
    return "".join(f"{key} = {inline(value)}\n" for key, value in model.items())
