"""kiso's finite elements beside PETSc's algebraic multigrid, on the same matrix and two processes.

PETSc is timed only while it sets up and solves, and kiso as a whole process. Run by MPI, this file is PETSc's side.
"""
import os
import sys
import time
from pathlib import Path
from typing import Any

import numpy as np
from measure import ROOT, measure, show, solve

sys.path.insert(0, str(ROOT / "tools/references"))
from second.bricks import Bricks  # noqa: E402
from second.ground import strain_law  # noqa: E402

# Four layers of 10 m, under a load that is off centre.
MODULI, POISSON, THICKNESS = np.array([1e5, 2e5, 3e5, 6e5]), np.array([0.35, 0.45, 0.35, 0.3]), 10
ENDS, AREA, PRESSURE, POINT = (-30, 60), (-6, 24, 6, 36), 250, (9, 21)
TOLERANCE, MISFIT = 1e-7, 1e-4  # kiso's own


def model(spacing: float, stiffness: str) -> str:
    layers = ", ".join(
        f"{{ thickness = {THICKNESS}, modulus = {e}, poisson = {nu} }}" for e, nu in zip(MODULI, POISSON)
    )
    return f"""analysis = "settlement"
method = "fem"
points = [{list(POINT)}]
ground = {{ layers = [{layers}], stiffness = "{stiffness}" }}
loads = [{{ x = {list(AREA[:2])}, y = {list(AREA[2:])}, pressure = {PRESSURE} }}]
mesh = {{ x = {list(ENDS)}, y = {list(ENDS)}, spacing = {spacing}, depth_spacing = 1 }}
"""


class Peer(Bricks):
    def __init__(self, spacing: float) -> None:
        # Debian keeps each build of PETSc in a folder of its own, which is not on Python's path.
        sys.path += map(str, Path("/usr/lib/petscdir").glob("*/*-real/lib/python3/dist-packages"))
        from petsc4py import PETSc

        plan = np.arange(ENDS[0], ENDS[1] + 1e-9, spacing)
        super().__init__([plan, plan, np.arange(THICKNESS * len(MODULI) + 1.0)])
        self.free[:, :, -1] = self.free[[0, -1], :, :, 0] = self.free[:, [0, -1], :, 1] = False
        self.layer = (self.middles[:, 2] // THICKNESS).astype(int)
        self.petsc, self.seconds = PETSc, 0.0
        self.loads = PETSc.Vec().createMPI(self.free.size, bsize=3)
        self.own = slice(*self.loads.getOwnershipRange())
        force = PRESSURE * (AREA[1] - AREA[0]) * (AREA[3] - AREA[2])
        self.loads.array = force * self.sampler(AREA)[self.own]
        self.found = self.loads.duplicate()
        PETSc.Options().insertString(
            "-ksp_type cg -pc_type gamg -pc_gamg_reuse_interpolation -ksp_norm_type unpreconditioned"
        )
        self.solver = PETSc.KSP().create()
        self.solver.setFromOptions()
        self.solver.setInitialGuessNonzero(True)
        self.assembled: Any = None

    def assemble(self, moduli: np.ndarray) -> None:
        from scipy import sparse

        nu, free = POISSON[self.layer], self.free.ravel()[self.unknowns]
        mu = moduli / (2 + 2 * nu)
        entries = np.multiply.outer(mu, self.shear) + np.multiply.outer(mu * 2 * nu / (1 - 2 * nu), self.bulk)
        entries *= (free[:, :, None] & free[:, None]) | np.eye(24, dtype=bool)
        places = np.repeat(self.unknowns, 24, axis=1).ravel(), np.tile(self.unknowns, 24).ravel()
        rows = sparse.csr_matrix((entries.ravel(), places))[self.own]
        compressed = rows.indptr, rows.indices, rows.data
        if self.assembled is None:
            self.assembled = self.petsc.Mat().createAIJ((self.loads.getSizes(),) * 2, 3, csr=compressed)
            nodes = self.loads.duplicate()
            nodes.array = np.stack(np.meshgrid(*self.lines, indexing="ij"), -1).ravel()[self.own]
            self.assembled.setNearNullSpace(self.petsc.NullSpace().createRigidBody(nodes))
            self.assembled.setOption(self.petsc.Mat.Option.SPD, True)
        self.assembled.setValuesCSR(*compressed)
        self.assembled.assemble()
        self.solver.setOperators(self.assembled)

    def displace(self, moduli: np.ndarray, tolerance: float) -> np.ndarray:
        self.assemble(moduli)
        self.solver.setTolerances(rtol=tolerance)
        self.petsc.COMM_WORLD.barrier()
        start = time.perf_counter()
        self.solver.solve(self.loads, self.found)
        self.seconds += time.perf_counter() - start
        if self.solver.getConvergedReason() < 0:
            raise SystemExit("PETSc did not converge")
        gather, whole = self.petsc.Scatter.toAll(self.found)
        gather.scatter(self.found, whole)
        return np.array(whole)

    def settlement(self, softens: bool) -> float:
        """As kiso does, it starts each pass from the last, and solves only as closely as the moduli are known."""
        initial, ratios, misfit = MODULI[self.layer], np.zeros(len(self.layer)), 0.1
        while softens and misfit > MISFIT:
            displacements = self.displace(initial * np.exp(ratios), 0.03 * min(misfit, 0.1))
            strains = -displacements[self.unknowns] @ self.centre[2, 2]
            change = np.log(strain_law(strains)) - ratios
            misfit = np.average(abs(change), weights=np.maximum(strains, 0))
            ratios = np.clip(ratios + 1.3 * change, np.log(0.2), 0)
        point = self.sampler((POINT[0], POINT[0], POINT[1], POINT[1]))
        return float(point @ self.displace(initial * np.exp(ratios), TOLERANCE))


def run(folder: Path) -> None:
    mpi = ["mpiexec", "-n", "2", "--oversubscribe"] + ["--allow-run-as-root"] * (os.geteuid() == 0)
    for spacing, stiffness in ((3, "linear"), (2, "linear"), (3, "strain_dependent")):
        ours = solve(folder, model(spacing, stiffness))
        peer = measure(
            [
                *mpi,
                "env",
                "OPENBLAS_NUM_THREADS=1",
                "OMP_NUM_THREADS=1",
                sys.executable,
                "-B",
                __file__,
                str(spacing),
                stiffness,
            ],
            1,
        )
        seconds, settlement = map(float, peer.output.split())
        results = ours.results()
        difference = results["tables"]["points"]["settlement"][0] / settlement - 1
        show(
            f"{results['values']['unknowns']:,.0f} unknowns, {stiffness}, settlement {difference:+.0e}",
            f"PETSc {seconds:.2f} s, kiso {ours.seconds:.3f} s, {seconds / ours.seconds:.0f} times faster",
        )


if __name__ == "__main__":
    side = Peer(float(sys.argv[1]))
    found = side.settlement(sys.argv[2] != "linear")
    side.petsc.Sys.Print(side.seconds, found)
