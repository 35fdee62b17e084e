"""Uses all that the Python package of commit 6780ccc offered. The numbers are those that it gave."""
import math

import kiso


def near(value, expected):
    assert math.isclose(value, expected, rel_tol=1e-5), (value, expected)


raft = kiso.solve("models/raft.toml", "layered")
near(raft.values["max_settlement"], 0.005172023)
near(raft.tables["piles"]["force"].sum() / raft.values["total_load"], 1 - raft.values["raft_share"])
assert (raft.analysis, raft.method, raft.units["max_settlement"]) == ("raft", "layered", "m")
assert set(raft.remarks) <= set(raft.warnings) and raft.where["max_settlement"].startswith("at x = ")
assert raft.defaults["piles.shaft"] == "nonlinear" and raft.limit_states[0]["name"] == "bearing"
assert raft.plot().axes and "max_settlement" in repr(raft)

footing = {"analysis": "contact", "footing": {"blocks": [[4, 2]]}, "load": {"vertical": 80, "x": 2}}
near(kiso.solve(footing).values["max_pressure"], 10)
overturning = footing | {"load": {"vertical": 8, "x": 9}}
for model, error in (({"analysis": "tunnel"}, kiso.InputError), (overturning, kiso.NoSolution)):
    try:
        kiso.solve(model)
    except error as raised:
        assert str(raised).startswith("model")
    else:
        raise AssertionError(model)

log = kiso.read_log("boring.ags", None)
assert isinstance(log, kiso.Log) and isinstance(log, kiso.Results)
near(log.values["water_depth"], 4)

dossier = kiso.check(footing | {"limits": {"pressure": 9}}, "out", "en")
assert isinstance(dossier, kiso.Dossier) and not dossier and dossier.approval == "rejected"
assert (dossier.folder / "report.pdf").exists() and "Rejected" in dossier.summary
assert dossier.limit_states == dossier.results["limit_states"]
near(dossier.limits[0]["utilisation"], 10 / 9)

run = kiso.validate("cases", "report", filter="footing", quick=True, baseline="baseline.json", plots=False)
assert isinstance(run, kiso.Validation) and run and run.passed and (run.folder / "index.html").exists()
assert run.checks[0]["verdict"] == "pass" and run.checks == run.results["checks"] and "passed" in run.summary
assert kiso.__version__
