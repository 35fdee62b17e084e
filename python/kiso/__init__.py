"""Foundation solvers, and the harness that shows how far they can be trusted. Numbers are in m, kN and kPa."""
from ._kiso import InputError, NoSolution
from ._kiso import version as __version__
from ._program import Dossier, Validation, check, validate
from ._results import Log, Results, read_log, solve

__all__ = [
    "Dossier",
    "InputError",
    "Log",
    "NoSolution",
    "Results",
    "Validation",
    "__version__",
    "check",
    "read_log",
    "solve",
    "validate",
]
