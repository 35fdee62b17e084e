"""How a piled raft's settlement falls as its piles lengthen: python3 pile_length_study.py"""
from pathlib import Path

import kiso
import matplotlib.pyplot as plt

raft = Path(__file__).with_name("piled-raft.toml")
lengths = [8, 12, 16, 20, 24]
for diameter in (0.6, 1.0):
    models = [{"extends": raft, "pile_defaults": {"length": n, "diameter": diameter}} for n in lengths]
    solved = [kiso.solve(model) for model in models]
    plt.plot(lengths, [1000 * one.values["max_settlement"] for one in solved], "o-", label=f"{diameter} m piles")
    print(*sorted({warning for one in solved for warning in one.warnings}), sep="\n")

plt.xlabel("length of the piles (m)")
plt.ylabel("largest settlement (mm)")
plt.legend()
plt.savefig("pile_length_study.png")
