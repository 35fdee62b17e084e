"""Solving a model and reading a log, and what they give."""
import json
import os
from collections.abc import Mapping
from typing import Any

from numpy import ndarray

from . import _kiso

Path = str | os.PathLike[str]
Model = Path | Mapping[str, Any]


class Results:
    """What `kiso solve --json` prints, with each column of a table as a NumPy array."""

    def __init__(self, text: str, tables: "dict[str, dict[str, ndarray[Any, Any]]]") -> None:
        self._all = json.loads(text)
        self.analysis: str = self._all["analysis"]
        self.method: str = self._all["method"]
        self.values: dict[str, float] = self._all["values"]
        self.tables = tables
        self.units: dict[str, str] = self._all["units"]
        self.warnings: list[str] = self._all["warnings"]
        self.remarks: list[str] = self._all["remarks"]
        self.where: dict[str, str] = self._all["where"]
        self.defaults: dict[str, str] = self._all["defaults"]
        self.unused: list[str] = self._all["unused"]
        self.limit_states: list[dict[str, Any]] = self._all["limit_states"]
        self.schedule: list[dict[str, Any]] = self._all["schedule"]
        self.liquefaction: list[dict[str, Any]] = self._all["liquefaction"]
        self.sand_settlement: dict[str, Any] | None = self._all["sand_settlement"]

    def plot(self) -> Any:
        """A matplotlib Figure with the analysis's charts."""
        from ._plots import charts

        return charts(self._all, self.tables)

    def _rows(self) -> list[tuple[str, str]]:
        rows = [(name, f"{value:.4g} {self.units[name]}".removesuffix(" -")) for name, value in self.values.items()]
        rows += [(f"tables[{name!r}]", ", ".join(columns)) for name, columns in self.tables.items()]
        return rows + [("remark" if text in self.remarks else "warning", text) for text in self.warnings]

    def __repr__(self) -> str:
        return "\n".join(
            [f"{self.analysis} {self.method}".strip(), *(f"  {name}: {text}" for name, text in self._rows())]
        )

    def _repr_html_(self) -> str:
        from ._plots import for_notebook

        return for_notebook(self._rows(), self.plot)


class Log(Results):
    """What `kiso import --json` prints. A number that is not known is NaN."""

    def plot(self) -> Any:
        """A matplotlib Figure of the log, with N against depth and the estimates marked."""
        from ._plots import boring_log

        return boring_log(self.values, self.tables)


def solve(model: Model, method: str | None = None) -> Results:
    """Solves a model file, or a dict of the same shape, whose paths are relative to the working folder.

    Raises InputError for a model that is not valid, and NoSolution for one that has no answer.
    """
    return Results(*_kiso.solve(dict(model) if isinstance(model, Mapping) else os.fsencode(model), method))


def read_log(path: Path, hole: str | None = None) -> Log:
    """Reads one hole of a boring log. Raises InputError, which lists the holes if one must be chosen."""
    return Log(*_kiso.import_log(os.fsencode(path), hole or ""))
