"""The default method on seeded pads, rafts and piled rafts, on soft to stiff logs whose moduli come from Vs.

`survey` counts the models that get no answer. `accuracy` sets the automatic mesh beside a finer one.
"""
import json
import math
import random
import statistics
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import KISO, show

KINDS = ("pad", "pads", "raft", "piled raft")


@dataclass
class Sample:
    kind: str
    text: str


def spread(draw: random.Random, low: float, high: float) -> float:
    return math.exp(draw.uniform(math.log(low), math.log(high)))


def random_log(draw: random.Random, depth: float) -> tuple[str, float]:
    """With the least Vs near the top. N rises with depth, but any layer may be far softer than its neighbours."""
    base = draw.choice(["rigid", "rigid", "half_space"])
    text = (
        f'[ground]\nstiffness = "strain_dependent"\nbase = "{base}"\nfoundation_depth = {draw.uniform(0, 3):.2f}\n'
    )
    text += f"water_depth = {draw.uniform(1, 8):.2f}\n"
    count, typical, speeds = draw.randint(1, 9), spread(draw, 1.5, 35), []
    for k in range(count):
        blows, clay = min(typical * spread(draw, 0.3, 2 + k), 50), draw.random() < 0.5
        speeds.append((100 if clay else 80) * max(blows, 1) ** (1 / 3))
        poisson = draw.choice([0.45, 0.45, 0.49]) if clay else draw.choice([0.3, 0.35, 0.35, 0.48])
        text += (
            f"[[ground.layers]]\nthickness = {depth / count * draw.uniform(0.8, 1.4):.2f}\nvs = {speeds[-1]:.0f}\n"
        )
        text += f"poisson = {poisson}\nunit_weight = {16 if clay else 18}\nn_value = {blows:.1f}\n"
        text += f'soil = "clay"\nqu = {12.5 * blows:.0f}\n' if clay else 'soil = "sand"\n'
    return text, min(speeds[:2])


def random_sample(seed: int) -> Sample:
    draw, kind = random.Random(seed), KINDS[seed % len(KINDS)]
    depth = draw.uniform(15, 55)
    log, vs = random_log(draw, depth)
    pressure = vs * spread(draw, 0.25, 1.5)
    width = draw.uniform(1, 4) if kind.startswith("pad") else draw.uniform(8, 40)
    if kind == "pads":
        bay, rows, columns = width + draw.uniform(1.5, 5), draw.randint(1, 3), draw.randint(2, 4)
        text, even = 'analysis = "settlement"\n' + log, draw.random() < 0.5
        for n in range(rows * columns):
            x, y, share = bay * (n % columns), bay * (n // columns), 1 if even else draw.uniform(0.6, 1.2)
            text += (
                f"[[loads]]\nx = [{x}, {x + width}]\ny = [{y}, {y + width}]\npressure = {pressure * share:.1f}\n"
            )
        return Sample(kind, text)
    length = width * draw.uniform(1, 2)
    text = f'analysis = "raft"\n{log}[raft]\nx = [0, {width}]\ny = [0, {length}]\n'
    text += f"spacing = {width / draw.choice([6, 8, 12, 16])}\n"
    rigid = draw.random() < (0.7 if kind == "pad" else 0.1)
    text += "rigid = true\n" if rigid else f"thickness = {draw.uniform(0.4, 2):.2f}\nmodulus = 2.5e7\n"
    text += f"[[loads]]\npressure = {pressure:.1f}\n"
    if draw.random() < 0.5:
        x, y = width * draw.uniform(0.2, 0.8), length * draw.uniform(0.2, 0.8)
        text += f"[[loads]]\nx = {x}\ny = {y}\nforce = {pressure * width * length * draw.uniform(0.02, 0.2):.0f}\n"
    rows = draw.randint(2, 6) if kind == "piled raft" else 0
    pile = f"diameter = {min(draw.uniform(0.4, 1.2), width / 15):.2f}\n"
    pile += f"length = {depth * draw.uniform(0.2, 0.55):.1f}\n"
    for n in range(rows * rows):
        text += f"[[piles]]\nx = {width * (n % rows + 0.5) / rows}\ny = {length * (n // rows + 0.5) / rows}\n"
        text += pile + 'modulus = 3e7\ninstallation = "bored"\n'
    return Sample(kind, text)


def solved(path: Path, text: str, *flags: str) -> tuple[Any, float]:
    """The results, or the error's text, and the seconds."""
    path.write_text(text)
    start = time.perf_counter()
    done = subprocess.run([str(KISO), "solve", str(path), "--json", *flags], capture_output=True, text=True)
    return json.loads(done.stdout) if done.returncode == 0 else done.stderr, time.perf_counter() - start


def survey(folder: Path, seeds: range = range(500)) -> None:
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda seed: solved(folder / f"{seed}.toml", random_sample(seed).text), seeds))
    for kind in KINDS:
        own = [(seed, *one) for seed, one in zip(seeds, found) if KINDS[seed % len(KINDS)] == kind]
        unsolved = [seed for seed, results, _ in own if isinstance(results, str)]
        seconds = [one[2] for one in own]
        times = f"median {statistics.median(seconds):.2f} s, at most {max(seconds):.1f} s"
        show(f"{kind}, {len(own)} models, two at a time", f"{len(unsolved)} unsolved {unsolved or ''}; {times}")


def accuracy(folder: Path, seeds: range = range(1000, 1032)) -> None:
    """The limit is extrapolated from bricks of half the size, as if the error fell only in proportion to them."""
    ratios: dict[tuple[str, str], list[float]] = {}
    for seed in seeds:
        sample = random_sample(seed)
        automatic, finer = (
            solved(folder / "model.toml", f"{sample.text}[mesh]\nrefinement = {factor}\n")[0]["values"]
            for factor in (1, 2)
        )
        for name in ("max_settlement", "max_distortion"):
            if finer.get(name, 0) > 1e-5:
                limit = 2 * finer[name] - automatic[name]
                ratios.setdefault((sample.kind, name), []).append(automatic[name] / limit)
    for (kind, name), values in sorted(ratios.items()):
        show(
            f"{kind}, {name}, over its limit, {len(values)} models",
            f"median {statistics.median(values):.3f}, from {min(values):.3f} to {max(values):.3f}",
        )
