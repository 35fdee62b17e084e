"""The layered method against 3D finite elements, on random rafts and piled rafts whose ground softens.

Seed 1 calibrated the layered method's strain law. Any other seed tests it.
"""
import math
import random
import statistics
from pathlib import Path

from measure import show, solve


def random_model(draw: random.Random) -> str:
    width = draw.uniform(10, 40)
    length, depth = width * draw.uniform(1, 2), width * math.exp(draw.uniform(-1.6, 1))
    count, modulus = draw.randint(1, 5), math.exp(draw.uniform(math.log(5e4), math.log(5e5)))
    text = f"[raft]\nx = [0, {width}]\ny = [0, {length}]\nspacing = {width / 12}\n"
    text += f"thickness = {width * draw.uniform(0.02, 0.1)}\nmodulus = 2.5e7\n"
    text += (
        f'[[loads]]\npressure = {modulus * draw.uniform(1e-4, 8e-4)}\n[ground]\nstiffness = "strain_dependent"\n'
    )
    for k in range(count):
        text += (
            f"[[ground.layers]]\nthickness = {depth / count}\nmodulus = {modulus * draw.uniform(0.5, 1.5 + k)}\n"
        )
        text += f'poisson = {draw.uniform(0.28, 0.47)}\nsoil = "sand"\nn_value = {draw.uniform(10, 50)}\n'
    rows, pile = draw.choice([0, 0, 3, 4, 5]), depth * draw.uniform(0.3, 0.7)
    for n in range(rows * rows):
        text += f"[[piles]]\nx = {width * (n % rows + 0.5) / rows}\ny = {length * (n // rows + 0.5) / rows}\n"
        text += f'diameter = {width / 25}\nlength = {pile}\nmodulus = 3e7\ninstallation = "bored"\n'
    return text


def run(folder: Path, seed: int = 2) -> None:
    draw = random.Random(seed)
    ratios: dict[str, list[float]] = {"max_settlement": [], "min_settlement": [], "max_distortion": []}
    for _ in range(60):
        text = random_model(draw)
        layered, fem = (
            solve(folder, f'analysis = "raft"\nmethod = "{method}"\n{text}', 1).results()["values"]
            for method in ("layered", "fem")
        )
        for name, values in ratios.items():
            values.append(layered[name] / fem[name])
    for name, values in ratios.items():
        show(
            f"{name}, layered over fem, 60 models",
            f"median {statistics.median(values):.2f}, from {min(values):.2f} to {max(values):.2f}",
        )
