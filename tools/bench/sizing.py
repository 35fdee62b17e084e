"""Buildings that kiso sizes: large ones for the time that it takes, and seeded ones for their verdicts."""
import json
import os
import random
import re
import subprocess
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from measure import KISO, show

BUILDINGS = 200
LIMITS = "limits = { settlement = 0.03, distortion = 0.002 }\n"


def forty_columns(supports: str) -> str:
    """On four boreholes, under ten combinations. For the piles the clay is soft, and the sand loose in one hole."""
    text = f'analysis = "optimise"\ncode.name = "japan"\nearthquake.acceleration = 2\n{LIMITS}'
    text += 'ground = { foundation_depth = 2, base = "half_space" }\n'
    if supports == "pads":
        text += 'optimise = { supports = "pads", width = [1, 5.5], types = 4 }\nraft_defaults.thickness = 0.8\n'
    else:
        text += 'optimise = { supports = "piles", diameter = [0.6, 0.8, 1], length = [10, 30], count = [1, 6], '
        text += "types = 4 }\nraft_defaults = { thickness = 1.2, contact = false }\n"
        text += (
            'pile_defaults = { modulus = 4e7, installation = "bored", moment_capacity = 1500, strength = 3e4 }\n'
        )
    for n in range(4):
        upper = [
            (6 + n, 52 + 5 * n, f'"sand", n_value = {22 + 3 * n}, fines = 10, alluvial = false'),
            (14 + 1.5 * n, 69, '"clay", qu = 300, mv = 3e-5'),
        ]
        if supports == "piles":
            upper = [
                (6, 29, f'"sand", n_value = {22 if n else 8}, fines = 10'),
                (14 + 1.5 * n, 25, '"clay", qu = 90, mv = 2e-4'),
            ]
        text += f"[[boreholes]]\nx = {56 * (n % 2) - 3}\ny = {35 * (n // 2) - 3}\nwater_depth = 3\nlevel = 0\n"
        text += "layers = [\n"
        for bottom, modulus, soil in (*upper, (45, 160, '"gravel", n_value = 50, fines = 5, alluvial = false')):
            text += f"{{ bottom = {bottom}, modulus = {modulus}e3, unit_weight = 18, poisson = 0.35, "
            text += f"soil = {soil} }},\n"
        text += "]\n"
    for n in range(40):
        text += f"[[loads]]\nx = {7 * (n % 8)}\ny = {7 * (n // 8)}\nsize = 0.7\n"
        text += f"dead = {900 + 400 * (n % 3) + 37 * (n % 11)}\nlive = 250\nsnow = 40\n"
        for part, shear in (("wind", 60), ("wind_y", 80), ("earthquake", 200), ("earthquake_y", 200)):
            text += f"{part} = {shear * (n % 5 - 2) / 2}\n{part}_shear = {shear}\n"
    return text + "[[loads]]\npressure = 30\n"


def holes_in(folder: Path) -> list[tuple[Path, str, float]]:
    """Each log that has penetration tests, with its hole and its depth, if that is 8 m or more."""
    found = []
    for path in sorted([*folder.glob("*.xml"), *folder.glob("*.ags")]):
        places = re.search(r'"GROUP","LOCA".*?(?="GROUP"|\Z)', path.read_text("utf-8", "replace"), re.S)
        for hole in re.findall(r'"DATA","([^"]+)"', places[0]) if places else [""]:
            command = [str(KISO), "import", str(path), "--json", *["--hole", hole] * bool(hole)]
            done = subprocess.run(command, capture_output=True, text=True)
            layers = json.loads(done.stdout)["tables"]["layers"] if done.returncode == 0 else {}
            if any(layers.get("n_value", [])) and layers["bottom"][-1] >= 8:
                found.append((path, hole, layers["bottom"][-1]))
    return found


def seeded(seed: int, holes: list[tuple[Path, str, float]], supports: str) -> str:
    """One to four storeys on four or six columns. An AGS log is British, and any other Japanese."""
    draw = random.Random(seed)
    log, hole, depth = holes[seed % len(holes)]
    storeys, span, bays = draw.randint(1, 4), draw.choice((5, 6, 7)), draw.randint(1, 2)
    text = f'analysis = "optimise"\n{LIMITS}'
    text += (
        'code = { name = "ec7", annex = "uk" }\n'
        if hole
        else 'code.name = "japan"\nearthquake.acceleration = 1.5\n'
    )
    text += f'[ground]\nlog = {json.dumps(str(log))}\nstiffness = "strain_dependent"\nbase = "half_space"\n'
    text += f"foundation_depth = {draw.choice((1, 1.5, 2))}\n" + f'hole = "{hole}"\n' * bool(hole)
    text += f'[optimise]\nsupports = "{supports}"\ntypes = 2\nmargin = 0.1\n'
    if supports == "pads":
        text += "width = [1, 3.4]\nstep = 0.3\n"
    else:
        text += (
            f"length = [4, {min(depth - 3, 24):.0f}]\nstep = 2\ncount = [2, 4]\n[raft_defaults]\ncontact = false\n"
        )
        text += "[pile_defaults]\ndiameter = 0.6\nmodulus = 3e7\nstrength = 3e4\nmoment_capacity = 900\n"
        text += 'installation = "cast_in_place"\n'
    for n in range(2 * bays + 2):
        dead = 10 * storeys * span**2 / (2 if 2 <= n < 2 * bays else 4)
        part, shear = ("wind", 5 * storeys) if hole else ("earthquake", 0.2 * dead)
        text += f"[[loads]]\nx = {span * (n // 2)}\ny = {span * (n % 2)}\nsize = 0.5\ndead = {dead}\n"
        text += f"live = {0.2 * dead}\n{part} = {shear * (n // 2 - bays / 2)}\n{part}_shear = {shear}\n"
    return text + "[[loads]]\npressure = 25\n"


def sized_and_checked(folder: Path, seed: int, holes: list[tuple[Path, str, float]]) -> dict[str, Any]:
    """On pads, or on piles where no pads hold."""
    for supports in ("pads", "piles"):
        model, out = folder / f"{seed}-{supports}.toml", folder / f"{seed}-{supports}"
        model.write_text(seeded(seed, holes, supports), encoding="utf-8")
        status = subprocess.run([KISO, "solve", model, "--out", out, "--json"], capture_output=True).returncode
        if status == 0:
            checked = subprocess.run([KISO, "check", out / "design.toml", "--json"], capture_output=True)
            return {"supports": supports, **json.loads(checked.stdout or '{"approval": "error"}')}
        if status != 3:
            break
    return {"supports": "none", "approval": "no design holds" if status == 3 else "refused"}


def verdicts(folder: Path) -> None:
    if "KISO_LOGS" not in os.environ:
        return show("skipped", "KISO_LOGS should name a folder of boring logs")
    holes = holes_in(Path(os.environ["KISO_LOGS"]).resolve())
    with ThreadPoolExecutor(2) as pool:
        found = list(pool.map(lambda seed: sized_and_checked(folder, seed, holes), range(BUILDINGS)))
    show("logs", len(holes))
    for (approval, supports), count in sorted(Counter((one["approval"], one["supports"]) for one in found).items()):
        show(f"{approval}, on {supports}", count)
    topics: Counter[str] = Counter()
    for one in found:
        ids = [reason["id"] for reason in one.get("reasons", []) if reason["effect"] == "open"]
        states = {state["name"] for state in one.get("limit_states", [])} | {"sand_settlement"}
        split = (name.partition(":") for name in ids)
        topics.update({what for kind, _, rest in split for what in (rest.split("+") if kind in states else [kind])})
    for topic, count in topics.most_common(10):
        show(f"open: {topic}", count)
