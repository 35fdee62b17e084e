"""Prints the results of a model by a second implementation, which shares no code with kiso.

It makes the expected values of reference_cases/second/. It follows the same methods on the same grids, but with
dense matrices and plain quadrature, so it shows that kiso solves its equations, not that they describe the ground.
It reads only what those cases use: bare numbers, tables written inline, and layers of whole metres.
"""
import json
import sys
from pathlib import Path

from second import contact, downdrag, flexible, grid_wall, lateral, load_test, optimise, raft, stages
from second.common import read_model

ANALYSES = {
    "contact": contact.solve,
    "downdrag": downdrag.solve,
    "grid_wall": grid_wall.solve,
    "lateral": lateral.solve,
    "load_test": load_test.solve,
    "optimise": optimise.solve,
    "raft": raft.solve,
    "settlement": flexible.solve,
    "stages": stages.solve,
}


def main() -> None:
    model = read_model(Path(sys.argv[1]))
    values: dict[str, float] = {}
    tables: dict[str, dict[str, list[float]]] = {}
    for name, found in ANALYSES[model["analysis"]](model).items():
        table, _, column = name.partition(".")
        if column:
            tables.setdefault(table, {})[column] = [float(number) for number in found]
        else:
            values[name] = float(found)
    print(json.dumps({"values": values, "tables": tables}))


if __name__ == "__main__":
    main()
